import type { Segment } from './segment.js';
import type { ServiceCharacters } from './service-string.js';

// This parser, the splitter and the matching of UTILMD's patterns run for every segment, and are tuned by hand. Written
// plainly, they make the benchmark's `check` take 13% more CPU time.

// Arrays that grow by push reserve room for 17 items. Collecting here and copying out gives arrays of exact size.
const components: string[] = [];
const elements: string[][] = [];

/**
 * Cuts the text of one segment, which ends in its terminator, into tag, elements and components. Where it was cut out of
 * `whole` at `offset`, the characters are read there, which is quicker.
 */
export function parseSegment(
  text: string,
  service: ServiceCharacters,
  position: number,
  whole = text,
  offset = 0,
): Segment {
  const componentSeparator = service.component.charCodeAt(0);
  const elementSeparator = service.element.charCodeAt(0);
  const release = service.release === '' ? -1 : service.release.charCodeAt(0);
  const end = offset + text.length - 1;
  let componentCount = 0;
  let elementCount = 0;
  let released = '';
  let start = offset + 4;
  for (let i = start; i <= end; i++) {
    const code = i === end ? elementSeparator : whole.charCodeAt(i);
    if (code === elementSeparator) {
      const value = released === '' ? partOf(whole, start, i) : released + whole.slice(start, i);
      components[componentCount] = value;
      elements[elementCount++] = componentCount === 0 ? [value] : components.slice(0, componentCount + 1);
      componentCount = 0;
      released = '';
      start = i + 1;
    } else if (code === componentSeparator) {
      components[componentCount++] = released === '' ? partOf(whole, start, i) : released + whole.slice(start, i);
      released = '';
      start = i + 1;
    } else if (code === release) {
      released += whole.slice(start, i);
      start = ++i;
    }
  }
  return { tag: partOf(whole, offset, offset + 3), elements: elements.slice(0, elementCount), position, text };
}

const CODE_SLOTS = 4096;
const codeKeys = new Int32Array(CODE_SLOTS);
const codes = Array<string>(CODE_SLOTS).fill('');

/**
 * A substring, interned if it has two or three characters, as most codes do. Interned strings take no memory, compare
 * at once with the program's literals and have their hash ready.
 */
function partOf(text: string, start: number, end: number): string {
  if (end - start !== 3 && end - start !== 2) return text.slice(start, end);
  const a = text.charCodeAt(start);
  const b = text.charCodeAt(start + 1);
  const c = text.charCodeAt(end - 1);
  if ((a | b | c) > 0xff) return text.slice(start, end);
  const key = ((end - start) << 24) | (a << 16) | (b << 8) | c;
  const slot = Math.imul(key, 0x9e3779b1) >>> 20;
  if (codeKeys[slot] !== key) {
    codeKeys[slot] = key;
    // V8 interns the names of properties.
    codes[slot] = Object.keys({ [text.slice(start, end)]: 0 })[0]!;
  }
  return codes[slot]!;
}
