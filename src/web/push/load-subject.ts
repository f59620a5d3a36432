import { type UseQueryOptions } from '@tanstack/react-query';
import type { Catalogue } from '../hub/catalogue.js';
import { loadHistory, loadOutline } from '../hub/history.js';
import type { Subject } from './subject.js';

/** Null where the reader has never had a role on the object. */
export async function loadSubject(catalogue: Catalogue, id: string): Promise<Subject | null> {
  const outline = await loadOutline(id);
  if (!outline) return null;
  const kind = catalogue.get(outline.objekttyp)!;
  const { slices } = await loadHistory({ ...kind, fragment: `funktionen ${kind.fragment}` }, id, undefined);
  return { id, kind, slices };
}

export function subjectQuery(catalogue: Catalogue, id: string): UseQueryOptions<Subject | null> {
  return { queryKey: ['lokation', id, 'to change'], queryFn: () => loadSubject(catalogue, id) };
}
