/** What a cell's format makes of its number: a date, a percentage, or at least so many digits. */
export type NumberFormat = 'date' | 'percent' | number;

const DAY_MS = 86_400_000;
const LAST_DAY = 2_958_465;

/** `code` is unset for the formats that Excel has built in (ECMA-376 part 1, 18.8.30). */
export function numberFormatOf(id: number, code: string | undefined): NumberFormat {
  if (code === undefined) {
    const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
    return isDate ? 'date' : id === 9 || id === 10 ? 'percent' : 0;
  }
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, '').split(';')[0]!;
  if (/[dmyhs]/i.test(symbols)) return 'date';
  return symbols.includes('%') ? 'percent' : /^0+$/.test(symbols) ? symbols.length : 0;
}

/** A number as the text that the readers of cells take for exactly that value. */
export function numberText(value: number, format: NumberFormat, is1904: boolean, mark: string): string {
  if (format === 'date' && value >= 0 && value < LAST_DAY + 1) return dateText(value, is1904);
  // Excel keeps 15 digits. In this form, a longer number is refused as one that has lost some.
  if (Math.abs(value) >= 1e15) return value.toExponential(5).toUpperCase();
  if (format === 'percent') return `${numberText(value * 100, 0, is1904, mark)}%`;
  if (Number.isInteger(value)) return String(value).padStart(format === 'date' || value < 0 ? 0 : format, '0');
  const digits = value.toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 15 });
  // Three decimals alone could be a group of thousands.
  return digits.replace(/\.\d{3}$/, '$&0').replace('.', mark);
}

function dateText(days: number, is1904: boolean): string {
  const epoch = is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const instant = Math.min(epoch + Math.round(days * 86_400) * 1000, Date.UTC(10_000, 0, 1) - DAY_MS);
  const [, year, month, day, time] = /^(\d+)-(\d+)-(\d+)T(.{8})/.exec(new Date(instant).toISOString())!;
  return `${day}.${month}.${year}${time === '00:00:00' ? '' : ` ${time}`}`;
}
