import type { Draft } from './draft.js';

// A form keeps only what the clerk has touched, as an edit: a draft in which a record lacks its untouched fields. All else is
// prefilled anew on each render, and so follows the form's date.

type DraftRecord = Readonly<Record<string, Draft>>;

export function isRecord(draft: Draft | undefined): draft is DraftRecord {
  return typeof draft === 'object' && !Array.isArray(draft);
}

/** What the form shows. */
export function edited(prefilled: Draft, edit: Draft | undefined): Draft {
  if (!isRecord(prefilled) || !isRecord(edit)) return edit ?? prefilled;
  return Object.fromEntries(Object.entries(prefilled).map(([name, part]) => [name, edited(part, edit[name])]));
}

/** The edit after a control has made `changed` of `shown`. */
export function withChange(edit: Draft | undefined, shown: Draft, changed: Draft): Draft {
  if (!isRecord(changed) || !isRecord(shown)) return changed;
  const earlier = isRecord(edit) ? edit : {};
  const touched = Object.entries(changed)
    .filter(([name, part]) => part !== shown[name])
    .map(([name, part]) => [name, withChange(earlier[name], shown[name]!, part)]);
  return { ...earlier, ...Object.fromEntries(touched) };
}

/** The part of a draft at these names and indexes. It is blank where a list has no such item. */
export function partOf(draft: Draft, names: readonly string[]): Draft {
  return names.reduce((outer, name) => (outer as DraftRecord)[name] ?? '', draft);
}

export function withPart(draft: Draft, [name, ...rest]: readonly string[], part: Draft): Draft {
  if (name === undefined) return part;
  const changed = withPart(partOf(draft, [name]), rest, part);
  return isRecord(draft) ? { ...draft, [name]: changed } : (draft as Draft[]).with(Number(name), changed);
}
