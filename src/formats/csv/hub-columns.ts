import { groupBy } from '../../domain/groups.js';
import type { HubColumn } from '../mapping/write-mapping.js';
import { OBJEKTTYPEN, SHORT_NAMES, type Objekttyp } from '../../katalog/market.js';
import { namesOf } from '../../katalog/stammdaten/names.js';
import { END_COLUMN, findColumn } from './columns.js';
import { keyOf } from './headings.js';
import { noMapping } from './mapping.js';
import { firstColumnOf, headingsOf, type Heading } from './read-header.js';

/** The columns that are no Stammdatum. Each German label is a heading that the hub reads as that column. */
const OF_THE_ROW: Readonly<Record<string, [de: string, en: string, kind: HubColumn['kind']]>> = {
  from: ['gültig ab', 'Valid from', 'date'],
  [END_COLUMN]: ['gültig bis', 'Valid to', 'date'],
  stichtag: ['Stichtag', 'Stichtag', 'date'],
  objekttyp: ['Objekttyp', 'Object type', 'other'],
  struktur: ['Bündelstruktur', 'Structure of the bundle', 'other'],
  rolle: ['Bündelrolle', 'Role in the bundle', 'other'],
  buendel: ['Anschluss', 'Connection', 'other'],
  vorgelagert: ['vorgelagerte Lokation', 'Upstream object', 'other'],
  messlokationen: ['Messlokationen', 'Messlokationen', 'other'],
};

let offered: HubColumn[] | undefined;

/** The columns to which a table's own can be mapped, by their German headings. Those that hold JSON are left out. */
export function hubColumns(): HubColumn[] {
  if (offered) return offered;
  const names = [
    ...OBJEKTTYPEN.map((objekttyp) => `${SHORT_NAMES[objekttyp]}-ID`),
    'Lokations-ID',
    ...Object.values(OF_THE_ROW).map(([de]) => de),
    ...OBJEKTTYPEN.flatMap(headingsOfType),
  ];
  const columns = names.map((name) => hubColumnOf(name));
  return (offered = [...groupBy(columns, ({ label }) => label.de).values()].map(([first]) => first!));
}

/** Describes the column of that name. `heading` is what the name means in its table, where there is one. */
export function hubColumnOf(name: string, heading = alone(name)): HubColumn {
  if (heading.name === 'lokationId') {
    const label = heading.only ? `${SHORT_NAMES[heading.only]}-ID` : 'Lokations-ID';
    return { name, label: { de: label, en: label }, kind: 'id' };
  }
  const column = firstColumnOf(heading);
  if (!column) {
    const [de, en, kind] = OF_THE_ROW[heading.name ?? ''] ?? [name, name, 'other'];
    return { name, label: { de, en }, kind };
  }
  const [objekttyp] = [...heading.columns].find(([, each]) => each === column)!;
  const [, item = '1'] = /\.(\d+)\./.exec(column.name) ?? [];
  const { de, en } = namesOf(objekttyp).get(column.name.replace(/\.\d+\./, '.'))?.label ?? { de: name, en: name };
  const placed = (label: string): string => keyOf(item === '1' ? label : `${label} ${item}`, heading.only);
  const described = { name, label: { de: placed(de), en: placed(en) }, objekttyp };
  const type = column.type.kind === 'list' ? column.type.item : column.type;
  if (type.kind === 'enum')
    return { ...described, kind: 'enum', values: [...(type.allowed ?? Object.keys(type.values))] };
  return { ...described, kind: type.kind === 'boolean' || type.kind === 'marktpartner' ? type.kind : 'other' };
}

/** A label that an earlier type has too gets the type before it, as in "MeLo Straße". */
function headingsOfType(objekttyp: Objekttyp): string[] {
  return [...namesOf(objekttyp)].flatMap(([path, { label }]) => {
    const column = findColumn(objekttyp, path);
    if (!column || (column.type.kind === 'list' && column.type.item.kind === 'record')) return [];
    const meansIt = (name: string): boolean => {
      const [first] = alone(name).columns;
      return first?.[0] === objekttyp && first[1].name === column.name;
    };
    return [label.de, keyOf(label.de, objekttyp), keyOf(path, objekttyp)].find(meansIt) ?? [];
  });
}

function alone(name: string): Heading {
  return headingsOf([name], noMapping()).headings[0]!;
}
