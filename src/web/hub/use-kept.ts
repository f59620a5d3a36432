import { useState, type Dispatch, type SetStateAction } from 'react';
import { KEPT_PREFIX } from './session.js';

/**
 * State that outlasts a reload and Back, such as a form's draft, as JSON. It ends with the session, as it may hold personal data.
 * Each key has a value of its own, and setting `undefined` goes back to `initial`.
 */
export function useKept<T>(key: string, initial: T): [T, Dispatch<SetStateAction<T> | undefined>] {
  const name = KEPT_PREFIX + key;
  const read = (): T | undefined => JSON.parse(sessionStorage.getItem(name) ?? '[]')[0] as T | undefined;
  const [state, setState] = useState(() => ({ name, value: read() }));
  const current = state.name === name ? state : { name, value: read() };
  if (current !== state) setState(current);
  return [
    current.value ?? initial,
    (change) => {
      const value = change instanceof Function ? change(read() ?? initial) : change;
      if (value === undefined) sessionStorage.removeItem(name);
      else sessionStorage.setItem(name, JSON.stringify([value]));
      setState({ name, value });
    },
  ];
}
