const DECIMAL = /^(-?)0*(\d+)(?:([.,])(\d+))?$/;
const MAX_LENGTH = 37;

/** The one spelling of a decimal: a point, and no zero that says nothing. Undefined where the text is no decimal. */
export function canonicalDecimal(text: string, mark = '.'): string | undefined {
  const match = text.length > MAX_LENGTH ? null : DECIMAL.exec(text);
  if (!match || (match[3] ?? mark) !== mark) return undefined;
  const fraction = match[4]?.replace(/0+$/, '');
  const digits = fraction ? `${match[2]}.${fraction}` : (match[2] as string);
  return digits === '0' ? digits : match[1] + digits;
}

/** The most digits that a decimal can have behind its point. */
const PLACES = MAX_LENGTH - 2;

/** A canonical decimal as a whole number of its smallest possible unit, in which sums are exact. */
export function exactUnits(decimal: string): bigint {
  const [whole, fraction = ''] = decimal.split('.');
  return BigInt(whole + fraction.padEnd(PLACES, '0'));
}

/** The inverse of `exactUnits`, for a sum, which may have more digits than a single decimal. */
export function canonicalSum(units: bigint): string {
  const digits = String(units < 0n ? -units : units).padStart(PLACES + 1, '0');
  const fraction = digits.slice(-PLACES).replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${digits.slice(0, -PLACES)}${fraction && `.${fraction}`}`;
}
