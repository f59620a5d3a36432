import type { User, UserManager } from 'oidc-client-ts';
import { session, signIn, signOut } from './session.js';

/** src/api/console.ts writes the identity provider's settings into the page. */
const settings = new URLSearchParams(document.querySelector<HTMLMetaElement>('meta[name=provider]')?.content);

export const hasProvider = settings.has('clientId');

/** A token with less time left is renewed first, so that it does not expire on its way to the hub. */
const RENEW_SECONDS = 30;

let loaded: Promise<UserManager> | undefined;

function manager(): Promise<UserManager> {
  return (loaded ??= import('oidc-client-ts').then(({ UserManager, WebStorageStateStore }) => {
    const page = location.origin + location.pathname;
    return new UserManager({
      authority: settings.get('issuer')!,
      client_id: settings.get('clientId')!,
      scope: settings.get('scope')!,
      // Some providers choose the token's audience by this parameter, and OAuth has the others ignore it.
      extraQueryParams: { audience: settings.get('audience')! },
      redirect_uri: page,
      post_logout_redirect_uri: page,
      stateStore: new WebStorageStateStore({ store: sessionStorage }),
      automaticSilentRenew: false,
      requestTimeoutInSeconds: 10,
    });
  }));
}

/** Leaves for the provider, by the code flow with PKCE. The user comes back to the page that is open. */
export async function signInAtProvider(): Promise<void> {
  await (await manager()).signinRedirect({ state: location.hash });
}

/** Completes a sign-in, if the provider has just sent the user back, and removes its answer from the address bar. */
export async function returnFromProvider(): Promise<void> {
  const { href, pathname, search } = location;
  if (!hasProvider || !new URLSearchParams(search).has('state')) return;
  history.replaceState(null, '', pathname);
  try {
    const user = await (await manager()).signinRedirectCallback(href);
    history.replaceState(null, '', pathname + String(user.state));
    signIn({ subject: user.profile.sub });
  } catch (cause) {
    // The Back button can bring an answer that has been used, which is no reason to end its session.
    if (!session.get()) signOut(cause as Error);
  }
}

/** A refresh token may be good for one use only, so all requests wait for the same renewal. */
let renewal: Promise<User | null> | undefined;

/** The user's access token. If it cannot be renewed it is the old one, and the hub's refusal of that ends the session. */
export async function providerToken(): Promise<string> {
  const users = await manager();
  const user = await users.getUser();
  if (!user?.refresh_token || (user.expires_in ?? Infinity) > RENEW_SECONDS) return user?.access_token ?? '';
  renewal ??= users
    .signinSilent()
    .catch(() => null)
    .finally(() => (renewal = undefined));
  return ((await renewal) ?? user).access_token;
}

/** Ends the session at the provider too, or the next person at this browser would be signed in with one click. */
export async function signOutAtProvider(): Promise<void> {
  const users = await manager();
  const user = await users.getUser();
  signOut();
  // A provider may be down, or have no page for signing out. The console's session has ended all the same.
  await users.signoutRedirect({ id_token_hint: user?.id_token }).catch(() => {});
}

/** Forgets the provider's tokens once their session has ended, however it has. */
export function forgetTokensWithSession(): void {
  session.subscribe(() => {
    const current = session.get();
    if (hasProvider && !(current && 'subject' in current)) void manager().then((users) => users.removeUser());
  });
}
