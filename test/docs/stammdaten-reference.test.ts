import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { FUNKTIONEN, OBJEKTTYPEN, type Funktion } from '../../src/katalog/market.js';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { STAMMDATEN, stammdatenOf } from '../../src/katalog/stammdaten/index.js';
import type { Names, Place, Stammdatum } from '../../src/katalog/stammdatum.js';
import type { EnumType, RecordType, ValueType } from '../../src/katalog/value-type.js';
import { codeOf, ZWECKE_BY_CODE } from '../../src/katalog/verwendung.js';

const INTRODUCTION = `# Stammdaten

Every Stammdatum that the hub keeps, with its type, its rights and its place in UTILMD. This page is generated from
\`src/katalog\` by \`npm run docs:stammdaten\`. The Lokationsbündel is no entry here: the NB states it, and suppliers
and meter operators read it.

- **V** is the Verantwortlicher, whose word alone counts. **B** are the Berechtigte, who may read. MSB is the object's
  own meter operator, and weiterer MSB that of another object in its bundle.
- A name with a dot is a field of a group (\`obisDaten.lf\`) or of a list's items (\`zaehler.fernschaltung\`).
- The German and the English label follow each name, and then the other headings that a [table](formats.md#columns) may have for it.
  A field's heading follows that of its Stammdatum ("Hausverwalter PLZ").
- Segments are shown with holes: \`{}\` is the value and \`{x}\` its field \`x\`; \`>\` leads to a segment under another.
  A Vorgang clears what its PID carries and it omits.
- The hub reads no ORDERS. What travels only there is pushed.
- A segment, code or component that has no place gives the warning \`UNMAPPED_SEGMENT\`. A number, ID or date that
  cannot be read, or a group without its key, rejects the Vorgang with \`INVALID_VALUE\` or \`INVALID_ID\`; a group that
  names a period which the Vorgang lacks does so with \`UNKNOWN_ZEITRAUM\`, and a list of more than 1000 items with
  \`TOO_MANY_ITEMS\`.

| Mark | Meaning |
|---|---|
| per supply | It belongs to one supply. No other supplier reads it. |
| per order | It is kept for each recipient and order (RFF+Z42 and RFF+Z43), and a recipient reads its own only. |
| only on change | A Vorgang that omits it does not clear it. |
| plain fields | A field's heading alone means this Stammdatum's field: "PLZ". |
| personal | It names or locates a person. |
| searchable | Portfolios can be filtered by it. |
| S2.1 only, S2.2 only | The other format version does not carry it, and leaves its value alone. |`;

const VERWENDUNGSZWECKE = `## Verwendungszwecke

S2.1 tells each role its own use of an OBIS-Kennzahl, as a list of purposes. S2.2 tells every recipient one code each for the NB,
the LF and the ÜNB, in the third, fourth and fifth element of the PIA; a Netzlokation has none for the ÜNB.

- In \`obisDaten.nb\`, \`.lf\` and \`.uenb\`, \`verwendung\` is the use by the list's own role. The uses by the other roles stand
  beside it, in \`verwendungNb\`, \`verwendungLf\` and \`verwendungUenb\`. Give \`KEINE_DATENLIEFERUNG\` for a role that gets no values.
- A message takes nothing from another role's list, which its recipient may not read. Where a use is lacking, the Vorgang
  is listed in \`unsentVorgaenge\`.
- The hub stores \`zwecke\` and \`code\` as they were stated. GraphQL fields and UTILMD derive the absent one by the table below.
  Where the table has no single code for the purposes, state the code.
- A code outside the table is refused in a push or CSV file. In received UTILMD it is kept, with the warning \`INVALID_SPELLING\`.
  The hub does not check which role or object may use a code.
- V02 to V06 stand for the Netznutzungsabrechnung with further purposes, which the hub does not know. The second purpose of V07,
  V08, V11 and V17 is inferred from the combinations that S2.1 allows.`;

const TITLES = [
  'Marktlokation',
  'Messlokation',
  'Netzlokation',
  'Technische Ressource',
  'Steuerbare Ressource',
  'Tranche',
];
const ROLES = ['NB', 'LF (verbrauchend)', 'LF (erzeugend)', 'MSB', 'weiterer MSB', 'ÜNB'];
const SCALARS = {
  text: 'String',
  decimal: 'Decimal',
  int: 'Int',
  boolean: 'Boolean',
  instant: 'Instant',
  marktpartner: 'Marktpartner',
};

const code = (text: string) => `\`${text}\``;
const titleOf = (objekttyp: (typeof OBJEKTTYPEN)[number]) => TITLES[OBJEKTTYPEN.indexOf(objekttyp)]!;
const table = (head: string[], rows: string[][]) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

function roles(funktionen: readonly Funktion[]) {
  return ROLES.filter((_, index) => funktionen.includes(FUNKTIONEN[index]!))
    .join(', ')
    .replace('LF (verbrauchend), LF (erzeugend)', 'LF');
}

function typeName(type: ValueType): string {
  if (type.kind === 'list') return `list of ${typeName(type.item)}`;
  if (type.kind === 'lokation') return titleOf(type.objekttyp);
  if (type.kind === 'enum' || type.kind === 'record') return `[${type.name}](#${type.name.toLowerCase()})`;
  if (type.kind === 'text') return type.format ?? `String (${type.maxLength})`;
  if (type.codes) return `Boolean (yes ${type.codes.yes}, no ${type.codes.no})`;
  return SCALARS[type.kind] + (type.max === undefined ? '' : ` (${type.min} to ${type.max})`);
}

function names({ label, headings }: Names) {
  return `(${label.de} / ${label.en}${headings.length > 0 ? `; also ${headings.join(', ')}` : ''})`;
}

function entry(stammdatum: Stammdatum) {
  const { path, description, type, pids, orders, versions, utilmd } = stammdatum;
  const marks = [
    stammdatum.perSupply && 'per supply',
    stammdatum.perOrder && 'per order',
    stammdatum.onlyOnChange && 'only on change',
    stammdatum.plainFields && 'plain fields',
    stammdatum.personal && 'personal',
    stammdatum.searchBy && 'searchable',
    versions && `${versions.join(', ')} only`,
  ].filter(Boolean);
  const place = (each: Place) => code(each.template) + (each.versions ? ` (${each.versions.join(', ')})` : '');
  const sent = [pids.length > 0 && `PIDs ${pids.join(', ')}`, orders && `ORDERS ${orders.join(', ')}`].filter(Boolean);
  return [
    `- **${code(path)}** ${names(stammdatum)}: ${typeName(type)}. ${description}`,
    `  - V: ${roles(stammdatum.verantwortlich)}. B: ${roles(stammdatum.berechtigt)}.${marks.length > 0 ? ` _${marks.join(', ')}_` : ''}`,
    sent.length > 0 && `  - ${sent.join('; ')}`,
    utilmd && `  - In ${code(utilmd.group)}: ${utilmd.places.map(place).join(', ')}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function namedTypes(type: ValueType): (EnumType | RecordType)[] {
  if (type.kind === 'list') return namedTypes(type.item);
  if (type.kind === 'record') return [type, ...Object.values(type.fields).flatMap((field) => namedTypes(field.type))];
  return type.kind === 'enum' ? [type] : [];
}

function definition(type: EnumType | RecordType) {
  const note = (text?: string) => (text ? `. ${text}` : '');
  const items =
    type.kind === 'enum'
      ? Object.entries(type.values).map(
          ([name, value]) => `- ${code(name)}${value.code === name ? '' : `: ${value.code}`}${note(value.description)}`,
        )
      : Object.entries(type.fields).map(
          ([name, field]) =>
            `- ${code(name)} ${names(field as typeof field & Names)}: ${typeName(field.type)}${field.required ? ', required' : ''}${note(field.description)}`,
        );
  return [`### ${type.name}`, type.kind === 'record' ? type.description : '', items.join('\n')].join('\n\n');
}

function reference() {
  const types = new Map(STAMMDATEN.flatMap(({ type }) => namedTypes(type)).map((type) => [type.name, type]));
  const pids = [...CHANGE_PIDS.values()].map((change) => [
    change.pid + (change.versions.length === 1 ? ` (${change.versions[0]})` : ''),
    change.name + (change.kind === 'recorded' ? ' (recorded only)' : ''),
    change.sender,
    change.weitererMsb ? 'weiterer MSB' : change.recipients.join(', ').replace('UENB', 'ÜNB') || 'Umweltbundesamt',
    change.answerPid ?? '',
  ]);
  return [
    INTRODUCTION,
    ...OBJEKTTYPEN.flatMap((objekttyp) => [`## ${titleOf(objekttyp)}`, stammdatenOf(objekttyp).map(entry).join('\n')]),
    VERWENDUNGSZWECKE,
    table(
      ['Code', 'Gives these `zwecke`', 'Is derived from them'],
      [...ZWECKE_BY_CODE].map(([key, zwecke]) => [
        key,
        zwecke?.map(code).join(', ') ?? '',
        codeOf({ zwecke }) === key ? 'yes' : 'no',
      ]),
    ),
    '## Change PIDs',
    table(['PID', 'Subject', 'From', 'To', 'Rückmeldung'], pids),
    '## Types',
    'An enum value stands with its UTILMD code, and a String with its greatest length.',
    ...[...types.keys()].toSorted().map((name) => definition(types.get(name)!)),
  ].join('\n\n');
}

test('docs/stammdaten.md is what the catalogue gives; `npm run docs:stammdaten` renews it', async () => {
  const filepath = fileURLToPath(new URL('../../docs/stammdaten.md', import.meta.url));
  await expect(await format(reference(), { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(
    filepath,
  );
});
