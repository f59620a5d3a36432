/** Zero-width blanks, soft hyphens and marks of direction, which come along when text is copied from a page or a PDF. */
const INVISIBLE = /\p{Cf}/gu;
const BREAK = /[\t\n\v\f\r\u0085\u2028\u2029]/;

/** What a person sees in a cell: no invisible characters, no blanks around it, and composed umlauts. */
export function cleanCell(cell: string): string {
  return cell.replace(INVISIBLE, '').trim().normalize();
}

/** A line break in a cell (Alt+Enter) only lays its text out, so it counts as one blank. */
export function oneLine(text: string): string {
  return BREAK.test(text) ? linesOf(text).join(' ') : text;
}

/** The lines of a text that are not blank, trimmed. */
export function linesOf(text: string): string[] {
  return text
    .split(BREAK)
    .map((line) => line.trim())
    .filter(Boolean);
}
