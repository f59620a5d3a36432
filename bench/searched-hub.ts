// A hub for the row `search`, with names and addresses that are as skewed as real ones.
import { checkDigit } from '../src/domain/ids.js';
import { keysOf, SEARCHED, TAG, tokensOf, wordOf } from '../src/domain/search-keys.js';
import * as m from '../test/support/messages/index.js';
import { indexed } from './filled-hub.js';
import { BLOCK_SIZE, HISTORY, messagesOf, prefixOf, randomOf, START, SUPPLIERS, writeMessages } from './market.js';
import { whole } from './report.js';
import type { Stage } from './stage.js';

const WORDS = ['nachname', 'vorname', 'strasse', 'ort'] as const;
const NUMBERS = ['id', 'supplier', 'hausnummer', 'postleitzahl'] as const;
export type Resident = Record<(typeof WORDS)[number] | (typeof NUMBERS)[number], string>;

export const COMMON_NAMES = 'Müller Schmidt Schneider Fischer Weber Meyer Wagner Becker Schulz Hoffmann'.split(' ');
const COMMON_STREETS = 'Hauptstraße Schulstraße Gartenstraße Bahnhofstraße Dorfstraße Bergstraße Birkenweg'.split(' ');
const SYLLABLES = 'al ber chen dor el fen gar hol in kes lin mar nor ost pel ran sel tor ul wen bü schö rit zan'.split(
  ' ',
);

function coined(rank: number, ending: string): string {
  const word = [1, 24, 24 ** 2, 24 ** 3].filter((unit) => unit <= Math.max(rank, 24));
  const text = word.map((unit) => SYLLABLES[Math.floor(rank / unit) % 24]).join('') + ending;
  return text[0]!.toUpperCase() + text.slice(1);
}

/** The commonest surname has 1.2% of all, the commonest street 2.2%, the largest of 200 towns 7%, and the first supplier half. */
export function residentOf(seed: number, n: number): Resident {
  const random = randomOf(seed * 1_000_003 + n);
  // Zipf's law: the share of a rank falls with rank + offset.
  const rank = (ranks: number, offset: number): number =>
    Math.floor(offset * (ranks / offset + 1) ** random()) - offset;
  const [name, street, town] = [rank(30_000, 10), rank(20_000, 5), rank(200, 3)];
  const digits = `${prefixOf(Math.floor(n / BLOCK_SIZE))}${String(n % BLOCK_SIZE).padStart(4, '0')}`;
  return {
    id: digits + checkDigit(digits),
    // The last supplier has 50 MaLos in a hub of any size.
    supplier: n < 50 ? SUPPLIERS.at(-1)! : SUPPLIERS[random() < 0.5 ? 0 : 1 + rank(SUPPLIERS.length - 2, 3)]!,
    nachname: COMMON_NAMES[n < 50 ? n % 10 : name] ?? coined(name, 'mann'),
    vorname: coined(rank(500, 20), 'a'),
    strasse: COMMON_STREETS[street] ?? coined(street, street % 3 ? 'straße' : 'weg'),
    hausnummer: String(1 + rank(150, 8)),
    postleitzahl: String(10_000 + town * 400 + (street % 5)),
    ort: coined(town, 'hausen'),
  };
}

const keyOf = (word: string): string => wordOf(tokensOf(word));
const ANSCHRIFT = SEARCHED.MARKTLOKATION.find(({ freeText }) => freeText === 'address')!;
/** As they stand in the text of a `tsvector`, within an SQL literal. */
const startKeysOf = (hausnummer: string): string =>
  keysOf(ANSCHRIFT, { hausnummer })
    .flatMap((key) => (key[0] === TAG.startOfHausnummer ? `''${key}''` : []))
    .join(' ');
const valuesOf = (one: Resident): string[] => [
  startKeysOf(one.hausnummer),
  ...NUMBERS.map((field) => one[field]),
  ...WORDS.flatMap((field) => [one[field], keyOf(one[field])]),
];

/**
 * The hub ingests one MaLo with its MeLo, and SQL repeats the rows that a search reads with each resident's values: the
 * newest states, `search`, and `access` for the NB and the supplier.
 */
export function searchedHub(stage: Stage, malos: number): Promise<string> {
  return stage.once(`a hub of ${whole(malos)} MaLos to search`, async () => {
    const database = await stage.database();
    const query = (text: string): Promise<Record<string, string>[]> => stage.cluster.query(text, database);
    const marks = valuesOf(await ingestPattern(stage, database));
    const columns = marks.map((_, at) => `v${at}`).join();
    await query(`create unlogged table resident (${columns.replaceAll(/v\d+/g, '$& text')})`);
    for (let first = 0; first < malos; first += 10_000) {
      const rows = Array.from({ length: 10_000 }, (_, n) => valuesOf(residentOf(stage.seed, first + n)).join());
      const parts = marks.map((_, at) => `split_part(line, ',', ${at + 1})`).join();
      await query(`insert into resident select ${parts} from string_to_table('${rows.join(';')}', ';') line`);
    }
    const asFormat = (column: string): string =>
      marks.reduce(
        (text, mark, at) => `replace(${text}, '${mark}', '%${at + 1}$s')`,
        `replace(${column}::text, '%', '%%')`,
      );

    async function repeat(table: string, fixed: string, varied: Record<string, string>, where: string): Promise<void> {
      const names = Object.keys(varied);
      const indexes = await query(`select indexname, indexdef from pg_indexes where tablename = '${table}'`);
      await query(`
        create temporary table pattern as
          select ${fixed}, ${names.map((name) => `${asFormat(name)} as ${name}`).join()} from ${table} own where ${where};
        truncate ${table};
        alter table ${table} set unlogged, drop constraint ${table}_pkey;
        ${indexes.map(({ indexname }) => `drop index if exists ${indexname}`).join(';')};
        insert into ${table} (${fixed}, ${names.join()})
          select ${fixed}, ${names.map((name) => `format(${name}, ${columns})::${varied[name]}`).join()} from resident, pattern;
        ${indexes.map(({ indexdef }) => indexdef).join(';')};
        alter table ${table} add primary key using index ${table}_pkey`);
      await query(`vacuum analyze ${table}`);
    }

    const newest = 'known = (select max(known) from state where object = own.object)';
    const asked = `party in ('${m.NB}', '${SUPPLIERS[0]}')`;
    await Promise.all([
      repeat('state', 'known', { object: 'text', body: 'text' }, newest),
      repeat('search', 'objekttyp', { object: 'text', keys: 'tsvector' }, 'true'),
      repeat('access', 'objekttyp, valid_from, valid_until, held_until', { party: 'text', object: 'text' }, asked),
    ]);
    return database;
  });
}

/** Ingests a MaLo whose values stand nowhere else in its rows, and gives them. */
async function ingestPattern(stage: Stage, database: string): Promise<Resident> {
  const first = stage.market.resident(0, 2);
  const supply = { ...first.supplies[0]!, supplier: SUPPLIERS[0]! };
  const anschrift = { strasse: 'Xgasse', hausnummer: '987654', postleitzahl: '98989', ort: 'Xstadt' };
  const kunde = { nachname: 'Xnach', vorname: 'Xvor' };
  const malo = { ...first, anschrift, supplies: [supply], late: false };
  const header = { recipient: m.NB, sent: '2025-06-26T10:00' };
  const geraetenummer = `1DEM${malo.id}`;
  const steps: typeof HISTORY = [
    ...HISTORY.slice(0, 5),
    (_, nr) =>
      m.zaehlerAnNb({
        ...header,
        sender: m.MSB,
        nr,
        id: malo.melo,
        timeline: [[START, { geraetenummer, anschrift, kunde }]],
      }),
    (_, nr) =>
      m.kundenDaten({ ...header, sender: supply.supplier, nr, id: malo.id, timeline: [[START, { anschrift, kunde }]] }),
  ];
  const hub = await stage.hub(database, { profiled: false });
  await hub.ingest(await writeMessages(stage.path('pattern.edi'), messagesOf([malo], steps)));
  await indexed(stage, database);
  await hub.stop();
  return { id: malo.id, supplier: supply.supplier, ...anschrift, ...kunde };
}
