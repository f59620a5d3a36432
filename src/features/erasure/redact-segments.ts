import { parseFragment } from '../../edifact/fragment.js';
import { component, type Segment } from '../../edifact/segment.js';
import { parseServiceString } from '../../edifact/service-string.js';
import { holdsWord } from './details.js';

const ERASED_TEXT = 'ERASED';

/**
 * What is left of an erased segment: its tag and its qualifier. It keeps its place, as problems and the UNT count
 * segments, and as the Zeitraum-ID after a NAD belongs to it.
 */
export function emptied(segment: Segment, una: string): string {
  const { element, terminator } = parseServiceString(una)!;
  const qualifier = component(segment, 0);
  const isCode = segment.tag !== 'COM' && /^[A-Z0-9]{1,3}$/.test(qualifier);
  const kept = isCode ? [qualifier, ...(segment.tag === 'FTX' ? ['', '', ERASED_TEXT] : [])] : [];
  return [segment.tag, ...kept].join(element) + terminator;
}

export function givesAway({ elements }: Segment, words: ReadonlySet<string>): boolean {
  return holdsWord(elements.flat().join(' '), words);
}

/** A header names the sender's contact, who may be the customer. Its other segments identify the message, and stay. */
export function redactHeader(header: string, una: string, words: ReadonlySet<string>): string {
  const { element, component: separator, terminator } = parseServiceString(una)!;
  let erasing = false;
  const texts = parseFragment(header, una).map((segment) => {
    const { tag } = segment;
    // How to reach a person goes with the name before it.
    erasing =
      (erasing && (tag === 'CTA' || tag === 'COM')) ||
      (['NAD', 'CTA', 'COM', 'FTX'].includes(tag) && givesAway(segment, words));
    if (!erasing) return segment.text;
    const party = segment.elements.slice(0, 2).map((components) => components.join(separator));
    const isMarktpartner = tag === 'NAD' && /^\d+$/.test(component(segment, 1));
    return isMarktpartner ? [tag, ...party].join(element) + terminator : emptied(segment, una);
  });
  return texts.join('');
}
