import { HOUR, utc } from '../../../../domain/time.js';
import { component, type Segment } from '../../../../edifact/segment.js';

/** Checks a data element's value, and says what it should be if it is wrong. */
export type ElementFormat = (value: string, segment: Segment, decimalMark: string) => string | undefined;

/** The most characters that the UTILMD MIG Strom S2.1 allows in any use of each data element. */
const MAX_LENGTHS: Readonly<Record<string, number>> = {
  '0062': 14,
  '1004': 35,
  '1131': 17,
  '1154': 70,
  '3036': 70,
  '3042': 35,
  '3124': 35,
  '3148': 512,
  '3164': 35,
  '3225': 35,
  '3251': 17,
  '3412': 256,
  '4440': 512,
  '7036': 35,
  '7037': 17,
  '7110': 35,
  '7111': 3,
  '7140': 35,
  '7402': 35,
  '9013': 3,
};

const isDay = (year: string, month: string, day: string): boolean =>
  utc(Number(year), Number(month), Number(day)) !== undefined;
const isDayOfYear = (mmdd: string): boolean => /^\d{4}$/.test(mmdd) && isDay('2000', mmdd.slice(0, 2), mmdd.slice(2));

/** The forms of a date, by their code in DE2379. */
const DATE_FORMS = new Map<string, readonly [form: string, test: (value: string) => boolean]>([
  ['102', ['CCYYMMDD', (v) => /^\d{8}$/.test(v) && isDay(v.slice(0, 4), v.slice(4, 6), v.slice(6))]],
  ['104', ['MMWWMMWW', (v) => /^((0[1-9]|1[0-2])0[1-5]){2}$/.test(v)]],
  ['106', ['MMDD', isDayOfYear]],
  ['303', ['CCYYMMDDHHMM with a zone such as +00', (v) => instantOf(v) !== undefined]],
  ['602', ['CCYY', (v) => /^\d{4}$/.test(v)]],
  ['610', ['CCYYMM', (v) => /^\d{4}(0[1-9]|1[0-2])$/.test(v)]],
  ['Z01', ['ZZRB, a period of notice such as 03MQ', (v) => /^\d\d[TWM][MQHJTR]$/.test(v)]],
  ['802', ['a number of months', (v) => /^\d+$/.test(v)]],
]);

/** Reads a time in format 303. */
export function instantOf(value: string): number | undefined {
  if (!/^\d{12}[+-]\d\d$/.test(value)) return undefined;
  const two = (at: number): number => (value.charCodeAt(at) - 48) * 10 + value.charCodeAt(at + 1) - 48;
  const wallClock = utc(two(0) * 100 + two(2), two(4), two(6), two(8), two(10));
  return wallClock === undefined ? undefined : wallClock - (value[12] === '-' ? -1 : 1) * two(13) * HOUR;
}

/** Reads a number with the interchange's decimal mark, and gives NaN for any other text. */
export function numberOf(value: string, decimalMark: string): number {
  if (decimalMark === '.') return /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : NaN;
  return /^-?\d+(,\d+)?$/.test(value) ? Number(value.replace(',', '.')) : NaN;
}

const FORMATS: Readonly<Record<string, ElementFormat>> = {
  '2380': (value, segment) => {
    const form = DATE_FORMS.get(component(segment, 0, 2));
    return form && !form[1](value) ? `${form[0]}, as DE2379 announces` : undefined;
  },
  '3039': (value) => (/^\d{13}$/.test(value) ? undefined : 'an MP-ID of 13 digits'),
  '3207': (value) => (/^[A-Z]{2}$/.test(value) ? undefined : 'a country code of two capitals'),
  '6060': (value, _, mark) =>
    Number.isNaN(numberOf(value, mark)) ? `a number with the decimal mark "${mark}"` : undefined,
};

/** The format that a data element has in every use case, and that the tables therefore leave out. */
export function formatOf(dataElement: string): ElementFormat | undefined {
  const max = MAX_LENGTHS[dataElement];
  return max ? (value) => (value.length > max ? `at most ${max} characters` : undefined) : FORMATS[dataElement];
}
