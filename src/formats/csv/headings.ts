import { OBJEKTTYPEN, SHORT_NAMES, type Objekttyp } from '../../katalog/market.js';
import { namesOf } from '../../katalog/stammdaten/names.js';
import { BUNDLE_HEADINGS } from './bundle-columns.js';
import { END_COLUMN, findColumn, OWN_COLUMNS, spellingKey, type Column } from './columns.js';

/** What a heading means, whichever table it stands in. */
export interface Meaning {
  /** The heading as the hub spells it. */
  name: string;
  /** The column that the heading means, for each object type that has such a Stammdatum. */
  columns: ReadonlyMap<Objekttyp, Column>;
  /** The one type that the heading speaks of, as in "MeLo Straße" and "MeLo-ID". */
  only?: Objekttyp;
  /** The heading is a German name, and not the hub's own spelling. */
  isGerman?: boolean;
}

const TYPE_WORDS: Readonly<Record<Objekttyp, readonly string[]>> = {
  MARKTLOKATION: ['Marktlokation', 'MaLo'],
  MESSLOKATION: ['Messlokation', 'MeLo', 'Zählpunkt', 'Zählpunktbezeichnung'],
  NETZLOKATION: ['Netzlokation', 'NeLo'],
  TECHNISCHE_RESSOURCE: ['Technische Ressource', 'TR'],
  STEUERBARE_RESSOURCE: ['Steuerbare Ressource', 'SR'],
  TRANCHE: ['Tranche'],
};
const TYPES = new Map(
  OBJEKTTYPEN.flatMap((type) => TYPE_WORDS[type].map((word) => [spellingKey(word), type] as const)),
);
const ID_OF_TYPE = /^(?:idder)?(.+?)(?:s?(?:id|nr|nummer)|nid)?$/;
const ANY_ID = /^lokations?id$/;

const OWN_HEADINGS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(OWN_COLUMNS.map((name) => [name, []])),
  from: ['gültig ab', 'gültig von', 'gültig seit', 'Gültigkeitsbeginn', 'ab', 'von'],
  [END_COLUMN]: ['gültig bis', 'Gültigkeitsende'],
  ...BUNDLE_HEADINGS,
};
const OWN_NAMES = new Map(
  Object.entries(OWN_HEADINGS).flatMap(([name, others]) => [name, ...others].map((text) => [spellingKey(text), name])),
);

/** For each object type, the path that each German name stands for. */
const GERMAN = new Map(
  OBJEKTTYPEN.map((objekttyp) => [
    objekttyp,
    new Map(
      [...namesOf(objekttyp)].flatMap(([path, { label, headings }]) =>
        [label.de, ...headings].map((text) => [spellingKey(text), path] as const),
      ),
    ),
  ]),
);

const TYPE_FIRST = /^(\p{L}+(?: Ressource)?)[\s._:-]+(.+)$/u;
const TYPE_LAST = /^(.+?)[\s._(-]+(?:der )?(\p{L}+)\)?$/u;
const WITH_UNIT = /^(.+?)[\s_]*(?:[([]|[\s_])(?:in )?(kWh|kW)(?:\/a)?[)\]]?$/i;

/** The column of IDs that a heading names. `only` is unset for `lokationId`, which holds those of any type. */
export function idsMeantBy(text: string): Meaning | undefined {
  const key = spellingKey(text);
  const only = TYPES.get(ID_OF_TYPE.exec(key)?.[1] ?? '');
  return only || ANY_ID.test(key) ? { name: 'lokationId', columns: new Map(), only } : undefined;
}

/** The meaning of a heading that names no column of IDs. The hub's own spelling goes before any German name. */
export function meaningOf(text: string): Meaning | undefined {
  const own = OWN_NAMES.get(spellingKey(text));
  const spelled = columnsBy((objekttyp) => findColumn(objekttyp, text));
  if (own) return { name: own, columns: spelled?.columns ?? new Map() };
  const plain = spelled ?? columnsBy((objekttyp) => germanColumn(objekttyp, text));
  if (plain) return { ...plain, isGerman: !spelled };
  const [first, last] = [TYPE_FIRST.exec(text), TYPE_LAST.exec(text)];
  return ofType(first?.[1], first?.[2]) ?? ofType(last?.[2], last?.[1]);
}

/** The German heading of a column, which `meaningOf` reads as the same. */
export function germanHeadingOf(objekttyp: Objekttyp, name: string): string {
  return namesOf(objekttyp).get(name.replace('.1.', '.'))?.label.de ?? name;
}

/** The key of a column in a header's `indexOf`: its name, and before it the type if it is for one type only. */
export function keyOf(name: string, only?: Objekttyp): string {
  return only ? `${SHORT_NAMES[only]} ${name}` : name;
}

function ofType(word = '', text = ''): Meaning | undefined {
  const only = TYPES.get(spellingKey(word));
  const column = only && (findColumn(only, text) ?? germanColumn(only, text));
  return column && { name: column.name, columns: new Map([[only, column]]), only, isGerman: true };
}

function columnsBy(find: (objekttyp: Objekttyp) => Column | undefined): Meaning | undefined {
  const columns = new Map<Objekttyp, Column>();
  for (const objekttyp of OBJEKTTYPEN) {
    const column = find(objekttyp);
    if (column) columns.set(objekttyp, column);
  }
  const [first] = columns.values();
  return first && { name: first.name, columns };
}

/** Beside a plain name, this reads "Zählernummer 2" as that of the second meter, and a quantity's name with its unit. */
function germanColumn(objekttyp: Objekttyp, text: string): Column | undefined {
  const named = (name: string): Column | undefined => {
    const path = GERMAN.get(objekttyp)!.get(spellingKey(name));
    return path === undefined ? undefined : findColumn(objekttyp, path);
  };
  const whole = named(text);
  if (whole) return whole;
  const [, quantity, unit] = WITH_UNIT.exec(text) ?? [];
  const measured = quantity ? named(quantity) : undefined;
  if (measured && measured.einheit === unit!.toUpperCase()) return measured;
  const [, field, item] = /^(.*\D)(\d\d?)$/.exec(text) ?? [];
  const first = field ? named(field) : undefined;
  return first?.path.includes(0) ? findColumn(objekttyp, first.name.replace('.1.', `.${item}.`)) : undefined;
}
