import type { GraphQLInputType } from 'graphql';
import { equal } from '../../domain/equal.js';
import { coalesce, during } from '../../domain/timeline.js';
import type { Kind } from '../hub/catalogue.js';
import type { ZeitscheibeInput } from '../hub/gql.js';
import { itemTypeOf, type Fields } from '../hub/values.js';
import { draftOf, inputOf, restated, type Draft, type DraftErrors } from '../push/draft.js';
import { edited } from '../push/edits.js';
import { inputTypeAt, readPeriod, type Read } from '../push/form.js';
import { sliceAt, startOf, type Subject } from '../push/subject.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';

export interface Zaehlerwechsel {
  sender: string;
  from: string;
  /** The Gerätenummer of the meter that is taken out. */
  old: string;
  /** How the new meter differs from the old one. */
  edit?: Draft;
  /** The digits of the new meter's Zählwerke. Empty: as they were. */
  vorkommastellen: string;
  nachkommastellen: string;
}

/** The Stammdaten of a MeLo whose items name the meters that they serve, in a field `zaehler`. */
const SERVING = ['wandler', 'kommunikationseinrichtungen', 'steuereinrichtungen'];

export const DIGITS = ['vorkommastellen', 'nachkommastellen'] as const;

export function zaehlerType(kind: Kind): GraphQLInputType {
  return itemTypeOf(inputTypeAt(kind, 'zaehler')) as GraphQLInputType;
}

export function zaehlerIn(values: Fields | undefined): Fields[] {
  return (values?.zaehler ?? []) as Fields[];
}

/** The new meter as the form shows it: like the old one, but for its number and what the clerk has changed. */
export function newZaehler(kind: Kind, values: Fields | undefined, { old, edit }: Zaehlerwechsel): Draft {
  const before = zaehlerIn(values).find(({ geraetenummer }) => geraetenummer === old);
  return edited(draftOf(zaehlerType(kind), { ...before, geraetenummer: null }), edit);
}

/**
 * Puts the new meter in the old one's place, in all that names it: at the MeLo, and in the orders of the MaLos that it serves.
 * It does so slice by slice, so what is planned for the old meter passes to the new one, and a planned exchange stays.
 */
export function readZaehlerwechsel(form: Zaehlerwechsel, melo: Subject, malos: readonly Subject[]): Read {
  const { kind } = melo;
  const { sender, old } = form;
  const faults: DraftErrors = new Map();
  const { from } = readPeriod(form, faults);
  const today = sliceAt(melo, from)?.values;
  const zaehlerAt = (values: Fields | undefined): Fields | undefined =>
    inputOf(zaehlerType(kind), newZaehler(kind, values, form), 'zaehler', faults) as Fields | undefined;
  const fresh = String(zaehlerAt(today)?.geraetenummer ?? '');
  const numbers = zaehlerIn(today).map(({ geraetenummer }) => String(geraetenummer));
  if (from && !numbers.includes(old))
    faults.set('old', t('An diesem Tag ist kein Zähler erfasst.', 'There is no meter on this day.'));
  if (numbers.some((number) => number.toUpperCase() === fresh.toUpperCase())) {
    faults.set(
      'zaehler.geraetenummer',
      t('Dieser Zähler ist hier schon eingebaut.', 'This meter is installed here already.'),
    );
  }
  const digits = DIGITS.filter((name) => form[name].trim() !== '').map((name) => [
    name,
    inputOf(inputTypeAt(kind, `zaehlwerke.${name}`), form[name], name, faults),
  ]);
  if (faults.size > 0) return { pushes: [], faults };

  const renamed = (number: unknown): unknown => (number === old ? fresh : number);
  const atMelo = zeitscheibenOf(melo, form, (values, listAt) => ({
    zaehler: listAt('zaehler').map((one) => (one.geraetenummer === old ? zaehlerAt(values) : one)),
    zaehlwerke: listAt('zaehlwerke').map((one) =>
      one.zaehler === old ? { ...one, ...Object.fromEntries(digits), zaehler: fresh } : one,
    ),
    ...Object.fromEntries(
      SERVING.map((path) => [
        path,
        listAt(path).map((one) => ({ ...one, zaehler: (one.zaehler as string[] | null)?.map(renamed) ?? null })),
      ]),
    ),
  }));
  const atMalos = malos.map((malo) => ({
    lokationId: malo.id,
    zeitscheiben: zeitscheibenOf(malo, form, (_, listAt) => ({
      bestellteZaehler: listAt('bestellteZaehler').map((order) => ({
        ...order,
        daten: (order.daten as Fields[]).map((one) => ({ ...one, geraetenummer: renamed(one.geraetenummer) })),
      })),
    })),
  }));
  const pushes = [
    { lokationId: melo.id, zeitscheiben: atMelo },
    ...atMalos.filter(({ zeitscheiben }) => zeitscheiben[0]),
  ];
  return { pushes: pushes.map((push) => ({ ...push, sender, mustExist: true })), faults };
}

/** The lists that `rewrite` changes, for each slice from the day of the exchange on in which the sender is the MSB. */
function zeitscheibenOf(
  { kind, slices }: Subject,
  { from, sender }: Zaehlerwechsel,
  rewrite: (values: Fields, listAt: (path: string) => Fields[]) => Fields,
): ZeitscheibeInput[] {
  const own = slices.filter(({ values }) => (values.messstellenbetreiber as Fields | null)?.id === sender);
  const periods = during(own, { from: startOf(from), until: Infinity }).map(({ values, ...period }) => {
    const listAt = (path: string): Fields[] => (restated(inputTypeAt(kind, path), values[path]) ?? []) as Fields[];
    const changed = Object.entries(rewrite(values, listAt)).filter(([path, list]) => !equal(list, listAt(path)));
    return { ...period, changed };
  });
  return coalesce(periods, (a, b) => equal(a.changed, b.changed))
    .filter(({ changed }) => changed.length > 0)
    .map(({ changed, ...period }) => ({
      from: isoDate(period.from),
      until: period.until === Infinity ? null : isoDate(period.until),
      [kind.field]: Object.fromEntries(changed),
    }));
}
