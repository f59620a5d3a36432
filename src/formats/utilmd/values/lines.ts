import type { Hole } from './pattern.js';

/** The most characters in one of the components over which a text continues (UTILMD MIG Strom S2.1). */
function widthOf(tag: string, { element }: Hole): number {
  if (tag === 'FTX') return 512;
  return element === 3 ? 70 : 35;
}

/**
 * Joins a text that continues over several components. Senders cut a firm's or a street's name between words as often
 * as at the end of the component. We assume that a part which does not fill its component ends with a word. Free text
 * is cut anywhere, as the MIG's examples show.
 */
export function joinLines(tag: string, hole: Hole, components: readonly string[]): string {
  const inWords = tag === 'NAD' && hole.element > 2;
  let text = '';
  for (const line of components.slice(hole.index, hole.index + hole.lines)) {
    const gap =
      inWords &&
      line !== '' &&
      text !== '' &&
      text.length < widthOf(tag, hole) &&
      !/[ -]$/.test(text) &&
      line[0] !== ' ';
    text += gap ? ` ${line}` : line;
  }
  return text;
}

/**
 * Splits a text over a hole's components. What does not fit stays in the last: a check against the AHB can then name
 * it, and nothing is cut off.
 */
export function splitLines(tag: string, hole: Hole, text: string): string[] {
  const width = widthOf(tag, hole);
  return Array.from({ length: hole.lines }, (_, line) =>
    text.slice(line * width, line + 1 < hole.lines ? (line + 1) * width : undefined),
  );
}
