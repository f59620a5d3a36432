import { MantineProvider } from '@mantine/core';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import 'dayjs/locale/de.js';
import { useEffect, useState, useSyncExternalStore, type ReactNode } from 'react';
import { HashRouter } from 'react-router';
import { FeedProvider } from '../feed/feed-context.js';
import { session } from '../hub/session.js';
import { language } from '../text/language.js';
import { Shell } from './shell.js';
import { SignIn } from './sign-in.js';
import { cssVariablesResolver, theme } from './theme.js';

const LANGUAGE_KEY = 'stammdaten-hub.language';
language.set((localStorage.getItem(LANGUAGE_KEY) ?? navigator.language).startsWith('de') ? 'de' : 'en');
language.subscribe(() => localStorage.setItem(LANGUAGE_KEY, language.get()));

const nonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';
// The scroll lock behind dialogs looks for the nonce under webpack's name, whatever the bundler.
Object.assign(globalThis, { __webpack_nonce__: nonce });

export function App(): ReactNode {
  const lang = useSyncExternalStore(language.subscribe, language.get);
  const current = useSyncExternalStore(session.subscribe, session.get);
  useEffect(() => void (document.documentElement.lang = lang), [lang]);
  return (
    <MantineProvider
      theme={theme()}
      cssVariablesResolver={cssVariablesResolver}
      defaultColorScheme="auto"
      getStyleNonce={() => nonce}
    >
      <HashRouter useTransitions={false}>
        {current ? <SignedIn key={JSON.stringify(current)} /> : <SignIn />}
      </HashRouter>
    </MantineProvider>
  );
}

/** Each reader gets a cache and pages of its own, so nothing that one has seen is ever shown to the next. */
function SignedIn(): ReactNode {
  const [client] = useState(
    () =>
      new QueryClient({
        // A hub on this machine answers even where the browser calls itself offline.
        defaultOptions: {
          queries: { retry: false, networkMode: 'always', refetchOnReconnect: true },
          mutations: { networkMode: 'always' },
        },
      }),
  );
  return (
    <QueryClientProvider client={client}>
      <FeedProvider>
        <Shell />
      </FeedProvider>
    </QueryClientProvider>
  );
}
