import type { Segment } from '../../../edifact/segment.js';
import type { Pattern } from './pattern.js';

/** The few patterns that a segment can match. */
export type PatternIndex = (segment: Pick<Segment, 'tag' | 'elements'>) => readonly Pattern[];

/** Finds a segment's patterns by its tag, and by its first component that is not empty. */
export function indexPatterns(patterns: readonly Pattern[]): PatternIndex {
  return ({ tag, elements }) => {
    const code = elements.find((components) => components.some(Boolean))?.find(Boolean);
    return patterns.filter(
      (pattern) => pattern.tag === tag && (pattern.opensWith?.some((one) => one === code) ?? true),
    );
  };
}
