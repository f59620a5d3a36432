import { Button, Group, Paper, Stack, Text } from '@mantine/core';
import { useDidUpdate } from '@mantine/hooks';
import { useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import type { Previewed } from '../hub/use-previewed.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import type { DraftErrors, Marks } from './draft.js';
import './forms.css';

interface Props {
  step: Previewed<unknown, unknown>;
  /** What the form itself finds wrong. It is marked once a preview has been asked for. */
  faults: DraftErrors;
  /** What the hub has refused at a place. */
  refusedAt?(place: string): string | undefined;
  children(marks: Marks): ReactNode;
  /** The preview, or the reason why the sending failed. */
  outcome: ReactNode;
  /** The label of the button that sends. Unset where there is nothing that could be sent. */
  sendLabel?: string;
  onDiscard?(): void;
}

/** A form that is sent only from its preview. After each request it leads to the first marked field, or else to the outcome. */
export function PreviewForm({ step, faults, refusedAt, children, outcome, sendLabel, onDiscard }: Props): ReactNode {
  const [attempts, setAttempts] = useState(0);
  const [tried, setTried] = useState(false);
  const [form, result] = [useRef<HTMLFormElement>(null), useRef<HTMLDivElement>(null)];
  useDidUpdate(() => {
    if (step.pending) return;
    const marked = form.current!.querySelector<HTMLElement>('[aria-invalid=true], [data-marked]');
    (marked ?? result.current!).focus({ preventScroll: true });
    (marked ?? result.current!).scrollIntoView({ block: marked ? 'center' : 'start' });
  }, [step.pending, attempts]);

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    // React passes on the event of a form in a drawer that this one has opened.
    if (event.target !== event.currentTarget) return;
    setTried(faults.size > 0);
    if (faults.size > 0) setAttempts(attempts + 1);
    else step.check();
  }

  return (
    <Stack>
      <Paper component="form" ref={form} p="md" onSubmit={submit}>
        {/* An edit while the change is on its way would be lost with the draft. */}
        <Stack inert={step.pending === 'send'}>
          {children({ get: (place) => (tried ? faults.get(place) : undefined) ?? refusedAt?.(place) })}
          <Group justify="flex-end" gap="xs">
            {onDiscard && (
              <Button
                variant="subtle"
                color="gray"
                onClick={() => {
                  setTried(false);
                  step.reset();
                  onDiscard();
                }}
              >
                {t('Eingaben verwerfen', 'Discard the entries')}
              </Button>
            )}
            <Button type="submit" variant={sendLabel ? 'default' : 'filled'} loading={step.pending === 'preview'}>
              {t('Vorschau', 'Preview')}
            </Button>
          </Group>
        </Stack>
      </Paper>
      <Stack
        ref={result}
        gap="sm"
        className="outcome"
        tabIndex={-1}
        role="region"
        aria-label={t('Ergebnis', 'Outcome')}
      >
        {step.error && <Failure error={step.error} />}
        {outcome}
        {sendLabel && (
          <Paper className="send-bar" p="xs">
            <Text size="sm" c="dimmed">
              {t('Noch ist nichts gespeichert.', 'Nothing is stored yet.')}
            </Text>
            <Button loading={step.pending === 'send'} onClick={step.send}>
              {sendLabel}
            </Button>
          </Paper>
        )}
      </Stack>
    </Stack>
  );
}
