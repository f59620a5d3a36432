import '@fontsource-variable/inter/wght.css';
import '@mantine/core/styles.css';
import '@mantine/dates/styles.css';
import '@mantine/dropzone/styles.css';
import './styles.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.js';
import { keepFocus } from './app/keep-focus.js';
import { forgetTokensWithSession, returnFromProvider } from './hub/provider.js';
import { signInFromLink } from './hub/session.js';
import { ignoreSecondClicks } from './hub/use-action.js';

forgetTokensWithSession();
signInFromLink();
// This listener is added before the router's own, so that the token never becomes a route.
addEventListener('popstate', signInFromLink);
ignoreSecondClicks();
keepFocus();

void returnFromProvider().then(() =>
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <App />
    </StrictMode>,
  ),
);
