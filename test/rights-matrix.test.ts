import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkDigit } from '../src/domain/ids.js';
import { ROLLE_OF, type Funktion, type Objekttyp } from '../src/katalog/market.js';
import { findStammdatum } from '../src/katalog/stammdaten/index.js';
import type { ValueType } from '../src/katalog/value-type.js';
import { EXPECTED_RIGHTS } from './support/expected-rights.js';
import { startTestHub, type TestHub } from './support/server.js';
import { describeWithShared } from './support/shared.js';
import { readVbTable } from './support/vb-table.js';

// Who may do what comes from `EXPECTED_RIGHTS` alone. The catalogue gives only the shape of a sample value.

const PARTIES: Record<Funktion, string> = {
  NB: '9900000000011',
  LF_VERBRAUCHEND: '9900000000028',
  LF_ERZEUGEND: '9900000000035',
  MSB: '9900000000042',
  WEITERER_MSB: '9900000000059',
  UENB: '9900000000066',
};

const FIELD: Record<Objekttyp, string> = {
  MARKTLOKATION: 'marktlokation',
  MESSLOKATION: 'messlokation',
  NETZLOKATION: 'netzlokation',
  TECHNISCHE_RESSOURCE: 'technischeRessource',
  STEUERBARE_RESSOURCE: 'steuerbareRessource',
  TRANCHE: 'tranche',
};

/** A party always sees its own assignment. */
const OWN_ZUORDNUNG: Record<string, Funktion[]> = {
  lieferant: ['LF_VERBRAUCHEND', 'LF_ERZEUGEND'],
  uebertragungsnetzbetreiber: ['UENB'],
};

const FROM = '2026-01-01';
const AT = '2026-06-01';
const checked = (ten: string) => ten + checkDigit(ten);

/** One bundle with an object of each type. A second MeLo makes its MSB the weiterer MSB of all the others. */
function site(digit: number, supplier: Funktion, inTranchen = false) {
  const ids: Record<Objekttyp, string> = {
    MARKTLOKATION: checked(`510000000${digit}`),
    MESSLOKATION: `DE${String(digit).padStart(31, '0')}`,
    NETZLOKATION: checked(`E00000000${digit}`),
    TECHNISCHE_RESSOURCE: checked(`D00000000${digit}`),
    STEUERBARE_RESSOURCE: checked(`C00000000${digit}`),
    TRANCHE: checked(`520000000${digit}`),
  };
  return { ids, otherMelo: `DE1${String(digit).padStart(30, '0')}`, supplier, inTranchen };
}
type Site = ReturnType<typeof site>;

const CONSUMING = site(1, 'LF_VERBRAUCHEND');
const GENERATING = site(2, 'LF_ERZEUGEND');
const IN_TRANCHEN = site(3, 'LF_ERZEUGEND', true);

function siteFor(objekttyp: Objekttyp, funktion: Funktion) {
  if (objekttyp === 'TRANCHE') return IN_TRANCHEN;
  return funktion === 'LF_ERZEUGEND' ? GENERATING : CONSUMING;
}

function sample(type: ValueType, where: Site): unknown {
  switch (type.kind) {
    case 'text':
      return { EIC: '11XBEISPIEL----A', OBIS: '1-1:1.9.0', none: type.spelling?.example ?? 'DE' }[
        type.format ?? 'none'
      ];
    case 'decimal':
      return '12.5';
    case 'int':
      return Math.max(type.min ?? 0, 1);
    case 'boolean':
      return true;
    case 'instant':
      return '2025-01-01';
    case 'marktpartner':
      return PARTIES.NB;
    case 'lokation':
      return where.ids[type.objekttyp];
    case 'enum':
      return type.allowed?.[0] ?? Object.keys(type.values)[0];
    case 'list':
      return [sample(type.item, where)];
    case 'record': {
      if (type.name === 'Termin') return { monat: 3, tag: 1 };
      const fields = Object.entries(type.fields).filter(([, field], index) => field.required || index === 0);
      return Object.fromEntries(fields.map(([name, field]) => [name, sample(field.type, where)]));
    }
  }
}

/** The object's input that sets one Stammdatum. */
function inputOf(objekttyp: Objekttyp, path: string, where: Site) {
  const { type, within, perOrder } = findStammdatum(objekttyp, path)!;
  const holders: Record<string, string> = {
    lieferant: PARTIES[where.supplier],
    messstellenbetreiber: PARTIES.MSB,
    uebertragungsnetzbetreiber: PARTIES.UENB,
  };
  const daten = holders[path] ?? sample(type, where);
  const value = perOrder
    ? Object.values(PARTIES).map((empfaenger) => ({ empfaenger, bestellung: 'M1/V1', daten }))
    : daten;
  const [outer, inner] = path.split('.') as [string, string?];
  if (!inner) return { [outer]: value };
  return { [outer]: within ? [{ geraetenummer: 'DE', [inner]: value }] : { [inner]: value } };
}

function selectionOf(objekttyp: Objekttyp, path: string) {
  const { type, perOrder } = findStammdatum(objekttyp, path)!;
  const item = type.kind === 'list' ? type.item : type;
  const isObject = perOrder || ['record', 'marktpartner', 'lokation'].includes(item.kind);
  const [outer, inner] = path.split('.');
  const leaf = (inner ?? outer) + (isObject ? ' { __typename }' : '');
  return inner ? `${outer} { ${leaf} }` : leaf!;
}

describeWithShared('vb-table.tsv', 'the V/B table', (table) => {
  test('gives the rights that are expected here', () => {
    const fields = readVbTable(table).flatMap(({ objekttyp, fields: ofRow }) =>
      ofRow.map((field) => ({ objekttyp, ...field })),
    );
    const lines = (all: typeof fields) =>
      all
        .map(
          ({ objekttyp, path, verantwortlich, berechtigt }) =>
            `${objekttyp} ${path} V ${verantwortlich} B ${berechtigt}`,
        )
        .toSorted();
    expect(lines(EXPECTED_RIGHTS)).toEqual(lines(fields));
  });
});

describe('the rights of each Funktion, through HTTP', () => {
  const fieldsOf = (objekttyp: Objekttyp) => EXPECTED_RIGHTS.filter((field) => field.objekttyp === objekttyp);
  const tokens = {} as Record<Funktion, string>;
  let hub: TestHub;
  let count = 0;

  const change = (objekttyp: Objekttyp, lokationId: string, values: object) => ({
    vorgangsnummer: `V${++count}`,
    lokationId,
    zeitscheiben: [{ from: FROM, [FIELD[objekttyp]]: values }],
  });

  async function push(funktion: Funktion, objekttyp: Objekttyp, id: string, values: object) {
    const { status, problems } = await hub.push(change(objekttyp, id, values), tokens[funktion]);
    expect(status, JSON.stringify(problems)).toBe('APPLIED');
  }

  /** Assigns every role, and has each Verantwortlicher state all that it is responsible for. */
  async function build(where: Site) {
    const { ids, otherMelo, supplier, inTranchen } = where;
    const members = (Object.keys(FIELD) as Objekttyp[]).filter((objekttyp) => objekttyp !== 'TRANCHE');
    const positionen = [...members.map((objekttyp) => ids[objekttyp]), otherMelo].map((lokationId) => ({
      lokationId,
      ...(lokationId === ids.MARKTLOKATION ? { objekttyp: 'MARKTLOKATION' } : { marktlokationen: [ids.MARKTLOKATION] }),
    }));
    await push('NB', 'MARKTLOKATION', ids.MARKTLOKATION, {
      energierichtung: supplier === 'LF_ERZEUGEND' ? 'ERZEUGUNG' : 'VERBRAUCH',
      messstellenbetreiber: PARTIES.MSB,
      uebertragungsnetzbetreiber: PARTIES.UENB,
      prognosegrundlage: 'WERTE',
      lokationsbuendel: { strukturen: [{ positionen }] },
    });
    await push('NB', 'MESSLOKATION', otherMelo, { messstellenbetreiber: PARTIES.WEITERER_MSB });
    if (inTranchen) await push('NB', 'TRANCHE', ids.TRANCHE, { marktlokation: ids.MARKTLOKATION });
    for (const funktion of ['NB', 'MSB', supplier] as const) {
      for (const objekttyp of inTranchen ? (['TRANCHE'] as const) : members) {
        const values: Record<string, any> = {};
        for (const { path } of fieldsOf(objekttyp).filter(({ verantwortlich }) => verantwortlich.includes(funktion))) {
          const [[name, value]] = Object.entries<any>(inputOf(objekttyp, path, where)) as [[string, any]];
          if (!values[name]) values[name] = value;
          else Object.assign(values[name][0] ?? values[name], value[0] ?? value);
        }
        if (Object.keys(values).length > 0) await push(funktion, objekttyp, ids[objekttyp], values);
      }
    }
  }

  beforeAll(async () => {
    hub = await startTestHub();
    for (const [funktion, id] of Object.entries(PARTIES) as [Funktion, string][])
      tokens[funktion] = await hub.token(id, ROLLE_OF[funktion]);
    for (const where of [CONSUMING, GENERATING, IN_TRANCHEN]) await build(where);
  });
  afterAll(() => hub.close());

  const cases = (Object.keys(FIELD) as Objekttyp[]).flatMap((objekttyp) =>
    (Object.keys(PARTIES) as Funktion[]).map((funktion) => ({ objekttyp, funktion })),
  );

  describe.each(cases)('$funktion at a $objekttyp', ({ objekttyp, funktion }) => {
    const own = fieldsOf(objekttyp);

    /** The paths that show a value, and those named as withheld; undefined where the object is not seen at all. */
    async function read(where: Site, token?: string) {
      const selection = own.map(({ path }) => selectionOf(objekttyp, path)).join(' ');
      const query = `{ object: ${FIELD[objekttyp]}(id: "${where.ids[objekttyp]}", at: "${AT}") { withheld ${selection} } }`;
      const { object } = await hub.query(query, {}, token);
      const valueAt = (path: string) =>
        path.split('.').reduce((value, key) => (value?.[0] ?? value)?.[key], object) ?? null;
      return {
        shown: own.map(({ path }) => path).filter((path) => valueAt(path) !== null),
        withheld: object?.withheld as string[] | undefined,
      };
    }

    test('reads what it is V or B for, and nothing else', async () => {
      const readable = own
        .filter(({ path, verantwortlich, berechtigt }) =>
          [...verantwortlich, ...berechtigt, ...(OWN_ZUORDNUNG[path] ?? [])].includes(funktion),
        )
        // A Tranche generates, so the supplier of a consuming MaLo has no assignment there.
        .filter(() => objekttyp !== 'TRANCHE' || funktion !== 'LF_VERBRAUCHEND')
        .map(({ path }) => path);
      // Suppliers' own data exists only at one kind of MaLo each, so the others look at both.
      const sites =
        objekttyp === 'TRANCHE' || ROLLE_OF[funktion] === 'LF'
          ? [siteFor(objekttyp, funktion)]
          : [CONSUMING, GENERATING];
      const seen = new Set<string>();
      for (const where of sites) {
        const { shown, withheld } = await read(where, tokens[funktion]);
        for (const path of shown) seen.add(path);
        if (!withheld) continue;
        expect(own.map(({ path }) => path).filter((path) => !withheld.includes(path))).toEqual(readable);
      }
      expect([...seen].toSorted()).toEqual(readable.toSorted());
    });

    test('pushes what it is V for, and nothing else', async () => {
      const where = siteFor(objekttyp, funktion);
      const inputs = own.map(({ path }) => change(objekttyp, where.ids[objekttyp], inputOf(objekttyp, path, where)));
      const mutation = `mutation (${inputs.map((_, index) => `$i${index}: StammdatenaenderungInput!`).join(' ')}) {
        ${inputs.map((_, index) => `r${index}: pushStammdatenaenderung(input: $i${index}, dryRun: true) { status problems { code severity } }`).join('\n')}
      }`;
      const receipts = await hub.query(
        mutation,
        Object.fromEntries(inputs.map((input, index) => [`i${index}`, input])),
        tokens[funktion],
      );
      const outcomes = own.map(({ path }, index) => {
        const { status, problems } = receipts[`r${index}`];
        return `${path}: ${problems.find(({ severity }: any) => severity === 'ERROR')?.code ?? status}`;
      });
      expect(outcomes).toEqual(
        own.map(
          ({ path, verantwortlich }) => `${path}: ${verantwortlich.includes(funktion) ? 'APPLIED' : 'NOT_RESPONSIBLE'}`,
        ),
      );
    });
  });
});
