import type { Objekttyp } from '../../katalog/market.js';

/** Words that spelling rules cannot restore: abbreviations, units, and what German does not capitalise. */
const SPELLINGS = new Map(
  [
    ...'NB LF MSB BKV BIKO ID IP OBIS CLS EEG KWKG BDEW SLP SEP TLP TEP GSM DSL LTE EHZ EDL21 EDL40'.split(' '),
    ...'EoG iMS kME mME kW kWh'.split(' '),
    ...'des der die das dem und oder mit ohne von bis zu an am im in nach vor für über unter pro durch wegen früherer nicht erfüllt möglich'.split(
      ' ',
    ),
  ].map((word) => [word.toLowerCase(), word]),
)
  .set('ünb', 'ÜNB')
  .set('email', 'E-Mail')
  .set('from', 'ab')
  .set('until', 'bis');

/** German joins an abbreviation to its noun: OBIS-Daten, Paket-ID. */
const HYPHENATED = /^(OBIS|MSB|CLS|E) (?=[A-ZÄÖÜ])|(\S) (?=I[DP]\b)/;

/**
 * A label from a GraphQL name: `kundeDesLieferanten` is "Kunde des Lieferanten", HOECHSTSPANNUNG "Höchstspannung".
 * By rule and not by table, so that a new Stammdatum has a label without an edit here.
 */
export function labelOf(name: string): string {
  return name.split('.').map(labelOfPart).join(' · ');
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
    .replace('kME mME', 'kME/mME')
    .replace('SLP SEP', 'SLP/SEP')
    .replace('TLP TEP', 'TLP/TEP');
}

function withUmlauts(word: string): string {
  return word
    .replaceAll('ae', 'ä')
    .replaceAll('oe', 'ö')
    .replace(/(?<![aeqä])ue(?!ll(?:e[mnrs]?)?$)/g, 'ü')
    .replace(/(?<=stra|grö|äu)ss/g, 'ß');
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
