import { groupBy } from '../../../domain/groups.js';
import type { Form, Section } from '../../../katalog/mabis/form.js';
import type { ListType } from '../../../katalog/value-type.js';
import { patternsOf } from '../values/layout.js';
import { indexPatterns, type PatternIndex } from '../values/pattern-index.js';
import { compilePattern, type Pattern } from '../values/pattern.js';

export interface SectionLayout extends Section {
  patterns: readonly Pattern[];
  patternsFor: PatternIndex;
}

/** A form as look-up tables. The record, or the item of a section that repeats, is in slot 0. */
export interface FormLayout {
  /** The sections in their order, for writing. */
  sections: readonly SectionLayout[];
  /** The sections of each SEQ merged into one, for reading. The segments before the first SEQ are under ''. */
  bySeq: ReadonlyMap<string, SectionLayout>;
}

const layouts = new Map<Form, FormLayout>();

export function layoutOfForm(form: Form): FormLayout {
  let layout = layouts.get(form);
  if (!layout) {
    const merged = [...groupBy(form.sections, ({ seq = '' }) => seq)].map(([seq, own]) => {
      const places = [...new Set(own.flatMap((section) => section.places ?? []))];
      return [seq, compile(form, { ...own[0], places })] as const;
    });
    layout = { sections: form.sections.map((section) => compile(form, section)), bySeq: new Map(merged) };
    layouts.set(form, layout);
  }
  return layout;
}

function compile({ type }: Form, section: Section): SectionLayout {
  const { each, places = [] } = section;
  const target = each
    ? { slot: 0, name: each, type: (type.fields[each]!.type as ListType).item }
    : { slot: 0, name: type.name, type };
  const patterns = places.map((template) => compilePattern({ template }, target));
  return { ...section, patterns, patternsFor: indexPatterns(patternsOf([{ patterns }])) };
}
