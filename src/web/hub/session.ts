import { createStore } from '../store/store.js';

export interface Session {
  token: string;
  /** The MP-ID as which the operator reads. */
  viewAs?: string;
}

const KEY = 'stammdaten-hub.session';

/** The session is kept in sessionStorage: it survives a reload, and ends with the tab. */
export const session = createStore<Session | null>(JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as Session | null);

/** Begins the keys of what pages keep for one reader. */
export const KEPT_PREFIX = 'stammdaten-hub.kept.';

session.subscribe(() => {
  sessionStorage.setItem(KEY, JSON.stringify(session.get()));
  for (const key of Object.keys(sessionStorage)) if (key.startsWith(KEPT_PREFIX)) sessionStorage.removeItem(key);
});

/** Whether the last session ended because the hub no longer took its token. */
export const sessionRefused = createStore(false);

export function signIn(token: string): void {
  sessionRefused.set(false);
  session.set({ token });
}

export function signOut({ refused = false } = {}): void {
  sessionRefused.set(refused);
  session.set(null);
}

export function viewAs(marktpartner: string | undefined): void {
  session.set({ token: session.get()!.token, viewAs: marktpartner });
}

/** Takes the token from `#token=…`, which a browser sends to no server, and removes it from the address bar. */
export function signInFromLink(): void {
  const token = /^#token=([!-~]+)$/.exec(location.hash)?.[1];
  if (!token) return;
  history.replaceState(null, '', '#/');
  signIn(token);
}
