import type { Cell, CellValue } from 'hucre';

const OLD_ERRORS = /^#(?:N\/A|NAME\?|(?:VALUE|REF|NUM|NULL|DIV\/0)!)$/;

/** A cell as the text that the readers of a table's cells take for exactly its value. `mark` is the decimal mark. */
export function cellText(value: CellValue, cell: Cell | undefined, mark: string): string {
  if (value === null) return '';
  if (value instanceof Date) return dateText(value);
  if (typeof value === 'boolean') return value ? 'WAHR' : 'FALSCH';
  // Newer errors, such as #SPILL!, must not pass for text.
  if (typeof value === 'string') return cell?.type === 'error' && !OLD_ERRORS.test(value) ? '#VALUE!' : value;
  const symbols = (cell?.style?.numFmt ?? '').replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '').split(';')[0]!;
  if (symbols.includes('%')) return `${numberText(value * 100, mark)}%`;
  const isPadded = /^0+$/.test(symbols) && Number.isInteger(value) && value >= 0;
  return numberText(value, mark).padStart(isPadded ? symbols.length : 0, '0');
}

function numberText(value: number, mark: string): string {
  // Excel keeps 15 digits. In this form, a longer number is refused as one that has lost some.
  if (Math.abs(value) >= 1e15) return value.toExponential(5).toUpperCase();
  if (Number.isInteger(value)) return String(value);
  const digits = value.toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 15 });
  // Three decimals alone could be a group of thousands.
  return digits.replace(/\.\d{3}$/, '$&0').replace('.', mark);
}

function dateText(date: Date): string {
  const iso = new Date(Math.round(date.getTime() / 1000) * 1000).toJSON() ?? '';
  const [, year, month, day, time] = /^(\d{4})-(\d+)-(\d+)T(.{8})/.exec(iso) ?? [];
  // A number beyond the year 9999 is no date, whatever its format says.
  return year ? `${day}.${month}.${year}${time === '00:00:00' ? '' : ` ${time}`}` : '#VALUE!';
}
