// A hub behind HTTP, and the few questions that the scenarios ask of it, each with a party's own token.
import fc from 'fast-check';
import { afterAll, beforeAll, expect } from 'vitest';
import { edifact, freshIds, NB, ROLLEN, type Vorgang } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';

export const OPERATOR = 'operator';

export interface Push {
  id: string;
  /** One object field of a Zeitscheibe, such as `{ marktlokation: { lieferant } }`. */
  values: object;
  from: string;
  until?: string;
  /** The German date as of which it is true; today by default. */
  asOf?: string;
  /** Whose token is used; the NB's by default. */
  by?: string;
  /** For a push by the operator. */
  sender?: string;
}

export type Input = Vorgang | Push;
export type Ids = ReturnType<typeof freshIds>;

export interface Receipt {
  status: string;
  recordedAt: string;
  problems: { code: string; message: string }[];
}

/** What a scenario compares of each field that is no scalar. */
const SELECTIONS: Record<string, string> = {
  veranschlagteJahresmenge: 'wert',
  nennleistungAufnahme: 'wert',
  nennleistungAbgabe: 'wert',
  kundeDesLieferanten: 'nachname',
  anschrift: 'strasse',
  zaehler: 'geraetenummer',
  lokationsbuendel: 'strukturen { positionen { lokation { lokationId } } }',
};
const PARTIES = /^(lieferant|netzbetreiber|messstellenbetreiber|uebertragungsnetzbetreiber)$/;
const EDGES = /^(\w+(lokation(en)?|Ressourcen?)|tranchen|kundenanlage)$/;

function select(field: string) {
  const inner = SELECTIONS[field] ?? (PARTIES.test(field) ? 'id' : EDGES.test(field) && 'lokationId');
  return inner ? `${field} { ${inner} }` : field;
}

/** Unwraps objects of one field, so that `{ id }` is the ID. */
function plain(value: any): any {
  if (Array.isArray(value)) return value.map(plain);
  if (value === null || typeof value !== 'object') return value;
  const entries = Object.entries(value).map(([key, inner]) => [key, plain(inner)]);
  return entries.length === 1 ? entries[0]![1] : Object.fromEntries(entries);
}

function typeOf(id: string) {
  if (id.length === 33) return 'Messlokation';
  return (
    { 2: 'Tranche', C: 'SteuerbareRessource', D: 'TechnischeRessource', E: 'Netzlokation' }[id[0]!] ?? 'Marktlokation'
  );
}

/** A German midnight as its date. Anything else stays whole, and so fails the comparison. */
const asDate = (instant: string | null) => instant?.replace(/T00:00:00\+0[12]:00$/, '') ?? null;

export const codesOf = ({ problems }: Pick<Receipt, 'problems'>) => problems.map(({ code }) => code);

/** Starts one hub for the test file. */
export function useMarket(options?: Parameters<typeof startTestHub>[0]) {
  let hub: TestHub;
  const tokens = new Map<string, string>();
  let pushes = 0;

  beforeAll(async () => {
    hub = await startTestHub(options);
    for (const [party, rolle] of Object.entries(ROLLEN)) tokens.set(party, await hub.token(party, rolle));
  });
  afterAll(() => hub.close());

  const query = (party: string, text: string, variables?: object) => hub.query(text, variables, tokens.get(party));

  function push({ id, values, from, until, asOf, by = NB, sender }: Push): Promise<Receipt> {
    const input = { vorgangsnummer: `P${++pushes}`, lokationId: id, sender, nachrichtendatum: asOf };
    return hub.push({ ...input, zeitscheiben: [{ from, until, ...values }] }, tokens.get(by));
  }

  async function file(vorgaenge: readonly Vorgang[]): Promise<Receipt[]> {
    const { receipts, problems } = await hub.edifact(edifact(...vorgaenge));
    expect(problems).toEqual([]);
    return receipts;
  }

  /** One commit for each input. */
  async function submit(...inputs: Input[]) {
    const receipts: Receipt[] = [];
    for (const input of inputs) receipts.push(...('pid' in input ? await file([input]) : [await push(input)]));
    return receipts;
  }

  /** In as few files as the order allows. Nothing may be rejected. */
  async function send(...inputs: Input[]) {
    const receipts: Receipt[] = [];
    while (receipts.length < inputs.length) {
      const rest = inputs.slice(receipts.length);
      const firstPush = rest.findIndex((input) => !('pid' in input));
      const run = rest.slice(0, firstPush < 0 ? undefined : firstPush) as Vorgang[];
      receipts.push(...(run.length > 0 ? await file(run) : await submit(rest[0]!)));
    }
    expect(receipts.filter(({ status }) => status === 'REJECTED')).toEqual([]);
    return receipts;
  }

  /** Some fields of an object as a list, or null where the party does not see the object. */
  async function read(party: string, id: string, at: string, fields: string[], knownAt?: string) {
    const root = typeOf(id).replace(/^./, (first) => first.toLowerCase());
    const text = `query ($id: ID!, $at: Instant, $knownAt: Instant) {
      it: ${root}(id: $id, at: $at, knownAt: $knownAt) { ${fields.map(select).join(' ')} }
    }`;
    const { it } = await query(party, text, { id, at, knownAt });
    return it && Object.values(it).map(plain);
  }

  /** The party's Zeitstrahl as rows of from, until and these fields, cut only where one of them changes. */
  async function history(party: string, id: string, fields: string[], more: { from?: string; knownAt?: string } = {}) {
    const text = `query ($id: ID!, $from: Instant, $knownAt: Instant) {
      zeitstrahl(id: $id, from: $from, knownAt: $knownAt, first: 40) {
        nodes { validFrom validUntil ... on ${typeOf(id)} { ${fields.map(select).join(' ')} } }
      }
    }`;
    const rows: any[][] = [];
    for (const { validFrom, validUntil, ...rest } of (await query(party, text, { id, ...more })).zeitstrahl.nodes) {
      const from = more.from && validFrom < more.from ? more.from : asDate(validFrom);
      const row = [from, asDate(validUntil), ...Object.values(rest).map(plain)];
      const last = rows.at(-1);
      if (last?.[1] === from && JSON.stringify(last.slice(2)) === JSON.stringify(row.slice(2))) last[1] = row[1];
      else rows.push(row);
    }
    return rows;
  }

  /** The events about one object in a party's feed. */
  async function events(party: string, id: string, after?: string) {
    const text = `query ($after: Cursor) {
      events(after: $after) { cursor hasMore nodes { ... on StammdatenEvent { lokationId from stammdaten } } }
    }`;
    const found: { from: string; stammdaten: string[] }[] = [];
    for (let page = { cursor: after, hasMore: true, nodes: [] as any[] }; page.hasMore;) {
      page = (await query(party, text, { after: page.cursor })).events;
      for (const { lokationId, from, stammdaten } of page.nodes) {
        if (lokationId === id) found.push({ from: asDate(from)!, stammdaten });
      }
    }
    return found;
  }

  /** The supplies of a MaLo or Tranche as rows of supplier, from and until. */
  async function supplies(party: string, id: string) {
    const text = `query ($id: ID!) {
      zeitstrahl(id: $id, first: 1) { nodes { zuordnungen(rolle: LF) { marktpartner { id } from until } } }
    }`;
    const zuordnungen: any[] = (await query(party, text, { id })).zeitstrahl.nodes[0]?.zuordnungen ?? [];
    return zuordnungen.map(({ marktpartner, from, until }) => [marktpartner.id, asDate(from), asDate(until)]);
  }

  /**
   * Plays a story on fresh objects in order and backwards, with a commit for each input, and in two shuffled orders
   * as whole files. Its check must hold each time.
   */
  async function inAnyOrder(story: (ids: Ids) => { inputs: Input[]; check(): Promise<void> }) {
    const shuffle = (inputs: Input[], seed: number) =>
      fc.sample(fc.shuffledSubarray(inputs, { minLength: inputs.length }), { seed, numRuns: 1 })[0]!;
    const oneByOne = async (inputs: Input[]) => {
      for (const input of inputs) await send(input);
    };
    const orders: Record<string, (inputs: Input[]) => Promise<unknown>> = {
      'in order': oneByOne,
      backwards: (inputs) => oneByOne(inputs.toReversed()),
      'in shuffle 1': (inputs) => send(...shuffle(inputs, 1)),
      'in shuffle 2': (inputs) => send(...shuffle(inputs, 2)),
    };
    await Promise.all(
      Object.entries(orders).map(async ([order, play]) => {
        const { inputs, check } = story(freshIds());
        try {
          await play(inputs);
          await check();
        } catch (error) {
          throw Object.assign(error as Error, { message: `Arriving ${order}: ${(error as Error).message}` });
        }
      }),
    );
  }

  return {
    hub: () => hub,
    cursor: async (party: string): Promise<string> => (await query(party, '{ cursor }')).cursor,
    query,
    submit,
    send,
    read,
    history,
    events,
    supplies,
    inAnyOrder,
  };
}
