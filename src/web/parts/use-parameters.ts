import { useSearchParams } from 'react-router';

export type SetParameters = (changes: Readonly<Record<string, string | null | undefined>>) => void;

/** A page's state lives in its address, so that every view can be linked to. A change adds no step to the history. */
export function useParameters(): [Readonly<Record<string, string | undefined>>, SetParameters] {
  const [search, setSearch] = useSearchParams();
  const set: SetParameters = (changes) => {
    // The address itself is read, as `search` lags behind when one change follows another within a render.
    const next = new URLSearchParams(location.hash.split('?')[1]);
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, value);
      else next.delete(name);
    }
    setSearch(next, { replace: true });
  };
  return [Object.fromEntries(search), set];
}
