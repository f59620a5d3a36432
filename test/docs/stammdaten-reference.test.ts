import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { FUNKTIONEN, OBJEKTTYPEN, type Funktion } from '../../src/katalog/market.js';
import { CHANGE_PIDS, type ChangePid } from '../../src/katalog/pids/change-pids.js';
import { STAMMDATEN, stammdatenOf } from '../../src/katalog/stammdaten/index.js';
import type { Place, Stammdatum } from '../../src/katalog/stammdatum.js';
import type { EnumType, RecordType, ValueType } from '../../src/katalog/value-type.js';
import { codeOf, ZWECKE_BY_CODE } from '../../src/katalog/verwendung.js';

const INTRODUCTION = `# Stammdaten

This page lists every Stammdatum with its German label, type, rights and place in UTILMD. \`npm run docs:stammdaten\` generates it from
\`src/katalog\`, and the GraphQL schema describes each field and value.

- **V** is the Verantwortlicher, whose word alone counts, and **B** are the Berechtigte, who may read. A weiterer MSB is the meter
  operator of another object in the bundle. The NB states the Lokationsbündel, and suppliers and meter operators read it.
- A name with a dot is a field of a group (\`obisDaten.lf\`) or of a list's items (\`zaehler.fernschaltung\`). A list has up to 1,000 items.
- In a segment, \`{}\` is the value and \`{x}\` its field \`x\`, and \`>\` leads to a segment under another. A segment that has no place gives the warning \`UNMAPPED_SEGMENT\`.
- A Vorgang clears what its PID carries and it omits, unless the Stammdatum is marked _only on change_. The hub reads no ORDERS, so push what travels only there.
- A Stammdatum _per supply_ belongs to one supply, and no other supplier reads it. One _per order_ is kept for each recipient and order (RFF+Z42 and RFF+Z43).
- A _personal_ one names or locates a person, and portfolios can be filtered by a _searchable_ one.
- A format version that does not carry a Stammdatum leaves its value alone.`;

const VERWENDUNGSZWECKE = `## Verwendungszwecke

S2.1 tells each role its own use of an OBIS-Kennzahl, as a list of \`zwecke\`. S2.2 tells every recipient one \`code\` each for the NB,
the LF and the ÜNB; a Netzlokation has none for the ÜNB.

In \`obisDaten.nb\`, \`.lf\` and \`.uenb\`, \`verwendung\` is the use by the list's own role, and \`verwendungNb\`, \`verwendungLf\` and
\`verwendungUenb\` are the uses by the others. Give \`KEINE_DATENLIEFERUNG\` for a role that gets no values. A message takes nothing from
another role's list, and waits while a use is lacking.

The hub derives an absent \`code\` or \`zwecke\` by the list below. It refuses any other code in a push, and warns of it in UTILMD. V02 to V06
stand for the Netznutzungsabrechnung with further purposes, which the hub does not know. The second purpose of V07, V08, V11 and V17 is an assumption.`;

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

function roles(funktionen: readonly Funktion[]) {
  return ROLES.filter((_, index) => funktionen.includes(FUNKTIONEN[index]!))
    .join(', ')
    .replace('LF (verbrauchend), LF (erzeugend)', 'LF');
}

function typeName(type: ValueType): string {
  if (type.kind === 'list') return `list of ${typeName(type.item)}`;
  if (type.kind === 'lokation') return titleOf(type.objekttyp);
  if (type.kind === 'enum' || type.kind === 'record') return `[${type.name}](#${type.name.toLowerCase()})`;
  if (type.kind === 'text') return type.format ?? `String(${type.maxLength})`;
  if (type.codes) return `Boolean (yes ${type.codes.yes}, no ${type.codes.no})`;
  return SCALARS[type.kind] + (type.max === undefined ? '' : ` (${type.min} to ${type.max})`);
}

function entry(stammdatum: Stammdatum) {
  const { path, label, description, type, pids, orders, versions, utilmd } = stammdatum;
  const marks = [
    stammdatum.perSupply && 'per supply',
    stammdatum.perOrder && 'per order',
    stammdatum.onlyOnChange && 'only on change',
    stammdatum.personal && 'personal',
    stammdatum.searchBy && 'searchable',
    versions && `${versions.join(', ')} only`,
  ].filter(Boolean);
  const place = (each: Place) => code(each.template) + (each.versions ? ` (${each.versions.join(', ')})` : '');
  const carried = [
    pids.length > 0 && `PIDs ${pids.join(', ')}`,
    orders && `ORDERS ${orders.join(', ')}`,
    utilmd && `in ${code(utilmd.group)}: ${utilmd.places.map(place).join(', ')}`,
  ].filter(Boolean);
  return [
    `- **${code(path)}** (${label.de}): ${typeName(type)}. ${description}`,
    `  - V: ${roles(stammdatum.verantwortlich)}. B: ${roles(stammdatum.berechtigt)}.${marks.length > 0 ? ` _${marks.join(', ')}_` : ''}`,
    carried.length > 0 && `  - ${carried.join('; ')}`,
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
  const items =
    type.kind === 'enum'
      ? Object.entries(type.values).map(([name, value]) => code(name) + (value.code === name ? '' : ` ${value.code}`))
      : Object.entries(type.fields).map(
          ([name, field]) => `${code(name)} ${typeName(field.type)}${field.required ? ' (required)' : ''}`,
        );
  return `### ${type.name}\n\n${items.join(', ')}`;
}

function changePid({ pid, versions, name, kind, sender, weitererMsb, recipients, answerPid }: ChangePid) {
  const to = weitererMsb ? 'weiterer MSB' : recipients.join(', ').replace('UENB', 'ÜNB') || 'Umweltbundesamt';
  const notes = [answerPid, versions.length === 1 && `${versions[0]} only`, kind === 'recorded' && 'recorded only'];
  return `- ${pid} ${name}, ${sender} to ${to}${notes.some(Boolean) ? ` (${notes.filter(Boolean).join(', ')})` : ''}`;
}

function reference() {
  const types = new Map(STAMMDATEN.flatMap(({ type }) => namedTypes(type)).map((type) => [type.name, type]));
  const codes = [...ZWECKE_BY_CODE].flatMap(([key, zwecke]) =>
    zwecke
      ? `- ${key}: ${zwecke.map(code).join(', ')}${codeOf({ zwecke }) === key ? '' : '; state this code yourself'}`
      : [],
  );
  return [
    INTRODUCTION,
    ...OBJEKTTYPEN.flatMap((objekttyp) => [`## ${titleOf(objekttyp)}`, stammdatenOf(objekttyp).map(entry).join('\n')]),
    VERWENDUNGSZWECKE,
    codes.join('\n'),
    '## Change PIDs',
    'The PID of the Rückmeldung stands in brackets.',
    [...CHANGE_PIDS.values()].map(changePid).join('\n'),
    '## Types',
    'An enum value stands with its UTILMD code, a field with its type, and a String with its greatest length in characters.',
    ...[...types.keys()].toSorted().map((name) => definition(types.get(name)!)),
  ].join('\n\n');
}

test('docs/stammdaten.md is what the catalogue gives; `npm run docs:stammdaten` renews it', async () => {
  const filepath = fileURLToPath(new URL('../../docs/stammdaten.md', import.meta.url));
  await expect(await format(reference(), { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(
    filepath,
  );
});
