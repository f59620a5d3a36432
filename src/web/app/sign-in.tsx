import { Alert, Button, Center, Divider, Paper, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { CURSOR, graphql, RequestError } from '../hub/client.js';
import { hasProvider, signInAtProvider } from '../hub/provider.js';
import { refusal, signIn } from '../hub/session.js';
import { ErrorText } from '../parts/problems.js';
import { t } from '../text/language.js';
import logo from './logo.svg';
import { Preferences } from './preferences.js';

export function SignIn(): ReactNode {
  useDocumentTitle(`${t('Anmelden', 'Sign in')} · Stammdaten-Hub`);
  const [text, setText] = useState('');
  const [error, setError] = useState(refusal.get());
  const [busy, setBusy] = useState<'token' | 'provider'>();

  async function attempt(way: typeof busy, run: () => Promise<void>): Promise<void> {
    if (busy) return;
    setBusy(way);
    await run().catch(setError);
    setBusy(undefined);
  }

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    const token = text.trim().replace(/^Bearer\s+/i, '');
    // A token travels in an HTTP header, which carries printable ASCII only.
    if (!/^[ -~]+$/.test(token)) return setError(new RequestError('UNAUTHENTICATED', 'This is no token.'));
    void attempt('token', () => graphql(CURSOR, undefined, { token }).then(() => signIn({ token })));
  }

  return (
    <Center component="main" mih="100vh" p="md">
      <Stack w={400}>
        <Paper component="form" p="xl" shadow="sm" onSubmit={submit}>
          <Stack>
            <img src={logo} width={44} height={44} alt="" />
            <div>
              <Title size="h3">Stammdaten-Hub</Title>
              <Text c="dimmed" size="sm">
                {t('Jede Lokation, zu jedem Stichtag.', 'Every Lokation, at any date.')}
              </Text>
            </div>
            {error && (
              <Alert color="red">
                {error instanceof RequestError ? <ErrorText error={error} /> : <ProviderFailure error={error} />}
              </Alert>
            )}
            {hasProvider && (
              <>
                <Button autoFocus loading={busy === 'provider'} onClick={() => attempt('provider', signInAtProvider)}>
                  {t('Mit dem Firmenkonto anmelden', 'Sign in with your company account')}
                </Button>
                <Divider label={t('oder', 'or')} />
              </>
            )}
            <PasswordInput
              label="Token"
              description={t('Sie erhalten es vom Betreiber des Hubs.', "You get it from the hub's operator.")}
              autoFocus={!hasProvider}
              autoComplete="off"
              value={text}
              error={text !== '' && error instanceof RequestError}
              onChange={(event) => setText(event.currentTarget.value)}
            />
            <Button type="submit" variant={hasProvider ? 'default' : undefined} loading={busy === 'token'}>
              {t('Anmelden', 'Sign in')}
            </Button>
          </Stack>
        </Paper>
        <Preferences />
      </Stack>
    </Center>
  );
}

function ProviderFailure({ error }: { error: Error }): ReactNode {
  return (
    <>
      <Text size="sm">
        {t(
          'Die Anmeldung mit dem Firmenkonto ist nicht gelungen. Versuchen Sie es noch einmal, oder nennen Sie dem Betreiber diesen Grund:',
          'Signing in with the company account failed. Try again, or give the operator this reason:',
        )}
      </Text>
      <Text size="xs" mt={4} lang="en">
        {error.message}
      </Text>
    </>
  );
}
