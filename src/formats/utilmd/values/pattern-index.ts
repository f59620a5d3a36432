import type { Segment } from '../../../edifact/segment.js';
import type { Pattern } from './pattern.js';

/** The few patterns that a segment can match. */
export type PatternIndex = (segment: Pick<Segment, 'tag' | 'elements'>) => readonly Pattern[];

const NONE: readonly Pattern[] = [];

/** An index that finds a segment's patterns by its tag, and by its first component that is not empty. */
export function indexPatterns(patterns: readonly Pattern[]): PatternIndex {
  const byTag = new Map(
    [...new Set(patterns.map(({ tag }) => tag))].map((tag) => {
      const own = patterns.filter((pattern) => pattern.tag === tag);
      const opening = (code?: string): Pattern[] =>
        own.filter(({ opensWith }) => !opensWith || (code !== undefined && opensWith.includes(code)));
      const codes = own.flatMap(({ opensWith = [] }) => opensWith);
      return [tag, { byCode: new Map(codes.map((code) => [code, opening(code)])), open: opening() }];
    }),
  );
  return ({ tag, elements }) => {
    const ofTag = byTag.get(tag);
    if (!ofTag) return NONE;
    for (const components of elements) {
      for (const text of components) if (text !== '') return ofTag.byCode.get(text) ?? ofTag.open;
    }
    return ofTag.open;
  };
}
