import { Button, Center, Code, Paper, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { CURSOR, graphql, refusedToken } from '../hub/client.js';
import { sessionRefused, signIn } from '../hub/session.js';
import { t } from '../text/language.js';
import logo from './logo.svg';
import { Preferences } from './preferences.js';

export function SignIn(): ReactNode {
  useDocumentTitle(`${t('Anmelden', 'Sign in')} · Stammdaten-Hub`);
  const [text, setText] = useState('');
  const [error, setError] = useState(sessionRefused.get() ? refusedToken() : undefined);
  const [busy, setBusy] = useState(false);

  async function submit(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    const token = text.trim().replace(/^Bearer\s+/i, '');
    // A token travels in an HTTP header, which carries printable ASCII only.
    if (!/^[ -~]+$/.test(token)) return setError(refusedToken());
    setBusy(true);
    try {
      await graphql(CURSOR, undefined, { token });
      signIn(token);
    } catch (cause) {
      setError((cause as Error).message);
      setBusy(false);
    }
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
            <PasswordInput
              label="Token"
              autoFocus
              autoComplete="off"
              value={text}
              error={error}
              errorProps={{ role: 'alert' }}
              onChange={(event) => setText(event.currentTarget.value)}
            />
            <Button type="submit" loading={busy}>
              {t('Anmelden', 'Sign in')}
            </Button>
            <Text c="dimmed" size="xs">
              {t(
                'Ihr Token erhalten Sie vom Betreiber des Hubs. Dessen eigenes nennt der erste Start, oder es steht in ',
                "You get your token from the hub's operator, whose own is shown at the first start, or set in ",
              )}
              <Code fz="inherit">HUB_OPERATOR_TOKEN</Code>.
            </Text>
          </Stack>
        </Paper>
        <Preferences />
      </Stack>
    </Center>
  );
}
