import { canonicalDecimal } from '../../domain/decimal.js';
import { quote } from '../../edifact/problem.js';
import { Unreadable } from './problem.js';

export type DecimalMark = ',' | '.';

/** `1.234` and `1,234` are a thousand and more in one country, and one and a bit in the other. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const FORMS: Record<DecimalMark, RegExp> = {
  ',': /^([+-]?)(\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,(\d+))?$/,
  '.': /^([+-]?)(\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)(?:\.(\d+))?$/,
};

const SCIENTIFIC = /^(-?\d)(?:[.,](\d+))?E([+-]\d\d?)$/i;

/** `3,5005E+03` without its exponent. Undefined for `3,50E+03`, which has lost a digit, and for any other text. */
export function exactlyScientific(text: string): string | undefined {
  const [, whole, fraction = '', exponent] = SCIENTIFIC.exec(text) ?? [];
  if (whole === undefined || Number(exponent) > fraction.length || fraction.length > 14) return undefined;
  return canonicalDecimal(Number(`${whole}.${fraction}0e${exponent}`).toString());
}

/** The one mark with which the text is a number, if there is just one. */
export function markShownBy(text: string): DecimalMark | undefined {
  const [comma, point] = [FORMS[','].test(text), FORMS['.'].test(text)];
  return comma === point ? undefined : comma ? ',' : '.';
}

export interface NumberStyle {
  /** The mark that the user has named. No other is then read. */
  stated?: DecimalMark;
  /** The marks that the file's other numbers show. */
  shown: ReadonlySet<DecimalMark>;
  delimiter: string;
}

/**
 * The style for one column. A year's consumption has no three decimals, so there even semicolons as delimiters do not
 * show that the comma in `3,500` is a decimal mark.
 */
export function styleFor(column: string, style: NumberStyle): NumberStyle {
  return column.startsWith('veranschlagteJahresmenge') ? { ...style, delimiter: '' } : style;
}

/** The number as the hub keeps it. */
export function readNumber(text: string, style: NumberStyle): string {
  const scientific = exactlyScientific(text);
  if (scientific !== undefined) return scientific;
  const mark = style.stated ?? markShownBy(text) ?? markFor(text, style);
  const [, sign, whole, fraction] = FORMS[mark].exec(text) ?? [];
  const digits = `${sign === '-' ? '-' : ''}${whole?.replace(/\D/g, '') || 0}${fraction ? `.${fraction}` : ''}`;
  const decimal = whole || fraction ? canonicalDecimal(digits) : undefined;
  if (decimal !== undefined) return decimal;
  throw new Unreadable('INVALID_VALUE', `${quote(text)} is no number. Write it as 3500 or 11${mark}5, without a unit.`);
}

function markFor(text: string, { shown, delimiter }: NumberStyle): DecimalMark {
  const separator = AMBIGUOUS.exec(text)?.[1];
  if (!separator) return ',';
  if (shown.size === 1) return [...shown][0]!;
  // Semicolons are what a spreadsheet takes where the comma is the decimal mark.
  if (shown.size === 0 && separator === ',' && delimiter === ';') return ',';
  const readings = `${text.replace(/[.,]/, '')}, or ${text.slice(0, -4)} and a fraction`;
  const message = `${quote(text)} may be ${readings}. Say which mark the file has before decimals, with "decimal" as comma or point.`;
  throw new Unreadable('AMBIGUOUS_NUMBER', message);
}
