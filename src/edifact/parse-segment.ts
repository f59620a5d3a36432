import type { Segment } from './segment.js';
import type { ServiceCharacters } from './service-string.js';

// Arrays that grow by push reserve room for 17 items. Collecting here and copying out gives arrays of exact size.
const components: string[] = [];
const elements: string[][] = [];

/** Cuts the text of one segment, which ends in its terminator, into tag, elements and components. */
export function parseSegment(text: string, service: ServiceCharacters, position: number): Segment {
  const componentSeparator = service.component.charCodeAt(0);
  const elementSeparator = service.element.charCodeAt(0);
  const release = service.release === '' ? -1 : service.release.charCodeAt(0);
  const end = text.length - 1;
  let componentCount = 0;
  let elementCount = 0;
  let released = '';
  let start = 4;
  for (let i = start; i <= end; i++) {
    const code = i === end ? elementSeparator : text.charCodeAt(i);
    if (code === elementSeparator) {
      const value = released + text.slice(start, i);
      components[componentCount] = value;
      elements[elementCount++] = componentCount === 0 ? [value] : components.slice(0, componentCount + 1);
      componentCount = 0;
      released = '';
      start = i + 1;
    } else if (code === componentSeparator) {
      components[componentCount++] = released + text.slice(start, i);
      released = '';
      start = i + 1;
    } else if (code === release) {
      released += text.slice(start, i);
      start = ++i;
    }
  }
  return { tag: text.slice(0, 3), elements: elements.slice(0, elementCount), position, text };
}
