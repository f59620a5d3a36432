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
