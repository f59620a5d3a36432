import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { STAMMDATEN } from '../../katalog/stammdaten/index.js';
import { namesOf } from '../../katalog/stammdaten/names.js';
import type { Names, RuledType } from '../../katalog/stammdatum.js';
import { language } from './language.js';

/** The names of the catalogue's record fields, by `Record.field`. */
const FIELDS = new Map(STAMMDATEN.flatMap(({ type }) => fieldsIn(type)));

function fieldsIn(type: RuledType): [string, Names][] {
  if (type.kind === 'list') return fieldsIn(type.item);
  if (type.kind !== 'record') return [];
  return Object.entries(type.fields).flatMap(([name, field]) => [
    [`${type.name}.${name}`, field],
    ...fieldsIn(field.type),
  ]);
}

/** Words that spelling rules cannot restore: abbreviations, units, and what German does not capitalise. */
const SPELLINGS = new Map(
  [
    ...'NB LF MSB BKV BIKO ID EEG KWKG BDEW SLP SEP TLP TEP GSM DSL LTE EHZ EDL21 EDL40'.split(' '),
    ...'EnWG EoG iMS kME mME kW kWh'.split(' '),
    ...'des der die das dem und oder mit ohne von bis zu an am auf im in nach vor für über unter pro durch wegen'.split(
      ' ',
    ),
    ...'früherer nicht erfüllt möglich entsperren entsperrbar gesetzliche fernsteuerbar offen einmalig'.split(' '),
    ...'durchgeführt stromkostenintensivem verbrauchend erzeugend'.split(' '),
  ].map((word) => [word.toLowerCase(), word]),
)
  .set('ünb', 'ÜNB')
  .set('from', 'ab')
  .set('until', 'bis');

/** Words that German joins: E-Mobilität, Lokation-ID, Kraft/Licht. */
const HYPHENATED = /^(E|KWKG|Tagesparameter) (?=[A-ZÄÖÜ])|(\S) (?=ID\b)/;
const SLASHED = /^(kME|SLP|TLP|Kraft|Wärme) (?=\w+$|Kälte)/;

/** The catalogue's names of a Stammdatum or of a field within it, such as `anschrift.postleitzahl`. */
export function namesAt(path: string): Names | undefined {
  return OBJEKTTYPEN.map((each) => namesOf(each).get(path)).find(Boolean);
}

/**
 * The label of a Stammdatum or of a field within it, in the chosen language. Any other name, such as an enum's value or
 * an edge, is a German market term, and is spelt by rule: HOECHSTSPANNUNG is "Höchstspannung".
 */
export function labelOf(path: string): string {
  return namesAt(path)?.label[language.get()] ?? path.split('.').map(labelOfPart).join(' · ');
}

/** The label of a field within its record, which is given by the name of its GraphQL output or input type. */
export function fieldLabelOf(record: string, field: string): string {
  return FIELDS.get(`${record.replace(/Input$/, '')}.${field}`)?.label[language.get()] ?? labelOf(field);
}

export interface Option {
  value: string;
  label: string;
}

/** The choices of a select, each under its `labelOf`. */
export function optionsOf(values: readonly string[]): Option[] {
  return values.map((value) => ({ value, label: labelOf(value) }));
}

export function sortedOptionsOf(values: readonly string[]): Option[] {
  return optionsOf(values).sort((a, b) => a.label.localeCompare(b.label, language.get()));
}

function labelOfPart(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z\d])/g, '$1 $2')
    .toLowerCase()
    .split(/[ _]/)
    .map(withUmlauts);
  return words
    .map((word, index) => {
      const spelling = SPELLINGS.get(word);
      if (spelling && (index > 0 || spelling !== spelling.toLowerCase())) return spelling;
      return capitalised(spelling ?? word);
    })
    .join(' ')
    .replace(HYPHENATED, '$1$2-')
    .replace('Ein Auszug', 'Ein-/Auszug')
    .replace('An Aus', 'An/Aus')
    .replace(SLASHED, '$1/');
}

function withUmlauts(word: string): string {
  return word
    .replaceAll('ae', 'ä')
    .replaceAll('oe', 'ö')
    .replace(/(?<![aeqä])ue(?!ll(?:e[mnrs]?)?$)/g, 'ü')
    .replace(/(?<=stra|grö|äu|schlie)ss/g, 'ß');
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export const COLORS: Readonly<Record<Objekttyp, string>> = {
  MARKTLOKATION: 'indigo',
  MESSLOKATION: 'teal',
  NETZLOKATION: 'grape',
  TECHNISCHE_RESSOURCE: 'cyan',
  STEUERBARE_RESSOURCE: 'pink',
  TRANCHE: 'violet',
};
