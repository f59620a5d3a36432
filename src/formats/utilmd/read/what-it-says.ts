import { nest, type Nested } from '../../../domain/nest.js';
import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import type { BuendelClaim, LokationRef, StatementDraft, Word } from '../../../domain/statement.js';
import { formatInstant } from '../../../domain/time.js';

type InputValues = Record<string, Nested>;

export interface ShownStatement {
  lokationId: string;
  /** `values` has the fields of the object's GraphQL input type, and is null for "Keine Daten". */
  zeitscheiben: { from: string; until: string | null; values: InputValues | null }[];
}

/** A step in the Zuordnung of a supplier or meter operator. */
export interface ShownZuordnung extends Pick<Word, 'effect' | 'rolle' | 'party'> {
  lokationId: string;
  date: string;
  until: string | null;
  /** False for a request, which needs the other side's consent. */
  firm: boolean;
}

export interface Said {
  statements: ShownStatement[];
  zuordnungen: ShownZuordnung[];
}

/** The claims of a Vorgang in the API's terms. */
export function whatItSays(statement: StatementDraft | undefined): Said {
  const said: Said = { statements: [], zuordnungen: [] };
  if (!statement) return said;
  for (const claim of statement.claims) {
    if (claim.kind === 'values') {
      for (const zeitscheibe of claim.zeitscheiben) {
        const { values, supplier } = zeitscheibe;
        const nested = values && nest(claim.lokation.objekttyp, values);
        // A supplier that is neither side of the message is one that it names.
        if (nested && supplier && supplier !== statement.sender && supplier !== statement.recipient) {
          nested.lieferant = supplier;
        }
        add(said, claim.lokation, zeitscheibe, nested);
      }
    } else if (claim.kind === 'handover') {
      add(said, claim.lokation, claim, { netzbetreiber: claim.to });
    } else if (claim.kind === 'buendel') {
      const subject = claim.around[0] ?? statement.lokationen[0];
      if (subject) add(said, subject, claim, { lokationsbuendel: asInput(claim) });
    } else if (claim.kind === 'word' || claim.kind === 'request') {
      const { effect, rolle, party, date, until = FOREVER } = claim.word;
      const when = { date: formatInstant(date), until: endOf(until) };
      said.zuordnungen.push({
        lokationId: claim.lokation.id,
        effect,
        rolle,
        party,
        ...when,
        firm: claim.kind === 'word',
      });
    }
  }
  return said;
}

/** Adds values to the entry of their object and period, of which there is one however many claims speak of it. */
function add({ statements }: Said, { id }: LokationRef, period: Period, values: InputValues | null): void {
  let statement = statements.find(({ lokationId }) => lokationId === id);
  if (!statement) statements.push((statement = { lokationId: id, zeitscheiben: [] }));
  const from = formatInstant(period.from);
  const until = endOf(period.until);
  const same = statement.zeitscheiben.find((other) => other.from === from && other.until === until);
  if (same) same.values = values && { ...same.values, ...values };
  else statement.zeitscheiben.push({ from, until, values });
}

function asInput({ strukturen }: BuendelClaim): Nested {
  return {
    strukturen: strukturen.map(({ code = null, positionen }) => ({
      code,
      positionen: positionen.map(({ id, objekttyp, objektcode = null, vorgelagert = null, serves }) => ({
        lokationId: id,
        objekttyp,
        objektcode,
        vorgelagert,
        marktlokationen: serves,
      })),
    })),
  };
}

const endOf = (until: Instant): string | null => (until === FOREVER ? null : formatInstant(until));
