import { createStore } from '../store/store.js';

/** A token that was pasted or linked, or the user at the identity provider, whose token is renewed. */
type Credential = { token: string } | { subject: string };

export type Session = Credential & {
  /** The MP-ID as which the operator reads, or the one in use of a token's several. */
  viewAs?: string;
  /** The MP-IDs of a token that has several. */
  parties?: readonly string[];
};

const KEY = 'stammdaten-hub.session';
/** The session to which the kept state belongs. */
const OWNER_KEY = 'stammdaten-hub.owner';
/** Begins the keys of what pages keep for one reader. */
export const KEPT_PREFIX = 'stammdaten-hub.kept.';

const stored = (key: string): Session | null => JSON.parse(sessionStorage.getItem(key) ?? 'null') as Session | null;

/** The session is kept in sessionStorage: it survives a reload, and ends with the tab. */
export const session = createStore<Session | null>(stored(KEY));
session.subscribe(() => sessionStorage.setItem(KEY, JSON.stringify(session.get())));

/** Why the hub or the provider has ended the last session, or refused the last sign-in. */
export const refusal = createStore<Error | undefined>(undefined);

/** Begins another reader's session, which must find nothing of the last one's. */
function begin(next: Session | null): void {
  for (const key of Object.keys(sessionStorage)) if (key.startsWith(KEPT_PREFIX)) sessionStorage.removeItem(key);
  sessionStorage.setItem(OWNER_KEY, JSON.stringify(next && 'subject' in next ? next : null));
  session.set(next);
}

export function signIn(credential: Credential): void {
  refusal.set(undefined);
  const owner = stored(OWNER_KEY);
  // A user whose time at the provider ran out goes on with the forms that were open.
  if (owner && 'subject' in owner && 'subject' in credential && owner.subject === credential.subject)
    session.set(owner);
  else begin(credential);
}

/** Ends the session: on the user's wish, or because of a refusal. */
export function signOut(cause?: Error): void {
  refusal.set(cause);
  if (cause && stored(OWNER_KEY)) session.set(null);
  else begin(null);
}

export function viewAs(marktpartner: string | undefined, parties = session.get()!.parties): void {
  begin({ ...session.get()!, viewAs: marktpartner, parties });
}

/** Takes the token from `#token=…`, which a browser sends to no server, and removes it from the address bar. */
export function signInFromLink(): void {
  const token = /^#token=([!-~]+)$/.exec(location.hash)?.[1];
  if (!token) return;
  history.replaceState(null, '', '#/');
  signIn({ token });
}
