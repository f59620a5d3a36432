import { Badge, Button, Code, Group, Paper, Text } from '@mantine/core';
import { useThrottledCallback } from '@mantine/hooks';
import type { SubscribePayload } from 'graphql-ws';
import { useEffect, useState, type ReactNode } from 'react';
import { openSocket } from '../hub/client.js';
import { session } from '../hub/session.js';
import { t } from '../text/language.js';

const MAX_RESULTS = 50;
const DRAW_MS = 150;

interface Shown {
  state: 'connecting' | 'running' | 'ended';
  /** The latest results as JSON, newest first. */
  results: readonly string[];
}

export interface Subscription {
  /** Unset while none has been started. */
  shown?: Shown;
  /** Starts one in the place of the last. */
  start(request: SubscribePayload): void;
  stop(): void;
}

/** GraphiQL silently ends a subscription when its tab is left, so the page runs it. It ends with the page. */
export function useSubscription(): Subscription {
  const [request, start] = useState<SubscribePayload>();
  const [shown, setShown] = useState<Shown>();
  const draw = useThrottledCallback(setShown, DRAW_MS);

  useEffect(() => {
    if (!request) return;
    const socket = openSocket(session.get()!);
    let results: string[] = [];
    let isCurrent = true;
    function show(state: Shown['state'], ...more: unknown[]): void {
      results = [...more.map((result) => JSON.stringify(result)), ...results].slice(0, MAX_RESULTS);
      if (isCurrent) draw({ state, results });
    }
    show('connecting');
    socket.on('connected', () => show('running'));
    socket.subscribe(request, {
      next: (result) => show('running', result),
      error: (cause) => show('ended', { errors: Array.isArray(cause) ? cause : [{ message: reasonOf(cause) }] }),
      complete: () => show('ended'),
    });
    return () => {
      isCurrent = false;
      void Promise.resolve(socket.dispose()).catch(() => {});
    };
  }, [request, draw]);

  return { shown: request && shown, start, stop: () => start(undefined) };
}

function reasonOf(cause: unknown): string {
  return (cause instanceof CloseEvent && cause.reason) || t('Die Verbindung brach ab.', 'The connection broke off.');
}

export function SubscriptionPanel({ subscription: { shown, stop } }: { subscription: Subscription }): ReactNode {
  if (!shown) return null;
  const states = {
    connecting: ['gray', t('Verbindet', 'Connecting')],
    running: ['teal', t('Läuft', 'Running')],
    ended: ['red', t('Beendet', 'Ended')],
  } as const;
  const [color, label] = states[shown.state];
  return (
    <Paper component="section" p="xs" aria-label="Subscription">
      <Group gap="xs" mb={6} wrap="nowrap">
        <Badge variant="dot" color={color} role="status" flex="none">
          {label}
        </Badge>
        <Text size="xs" c="dimmed" flex={1}>
          {t(
            `Die letzten ${MAX_RESULTS} Ereignisse. Die Subscription endet, wenn Sie diese Seite verlassen.`,
            `The latest ${MAX_RESULTS} events. The subscription ends when you leave this page.`,
          )}
        </Text>
        <Button size="compact-sm" variant="default" onClick={stop}>
          {t('Schließen', 'Close')}
        </Button>
      </Group>
      <Code block h={96} tabIndex={0} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
        {shown.results.join('\n')}
      </Code>
    </Paper>
  );
}
