// A spreadsheet in another language splits at another separator, so a cell may begin after any of them.
const FORMULA = /(?<=^|[,;\t\r\n])(?='*[\p{Zs}"]*[=+\-@＝＋－＠])/gu;
const GUARD = /(?<=^|[,;\t\r\n])'(?='*[\p{Zs}"]*[=+\-@＝＋－＠])/gu;
const NEGATIVE_NUMBER = /^-\d+(?:[.,]\d+)?$/;

/** Puts an apostrophe before all that a spreadsheet could take for a formula. A negative number stays one. */
export function guard(text: string): string {
  return NEGATIVE_NUMBER.test(text) ? text : text.replace(FORMULA, "'");
}

/** Removes the apostrophes that `guard` has put in: `unguard(guard(text))` is `text`. */
export function unguard(text: string): string {
  return text.replace(GUARD, '');
}
