import { Alert, Anchor, Button, Group, Paper, Progress, Stack, Text, TextInput } from '@mantine/core';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';

// The steps that a load, a file, a mass change and a retraction share on their way into a change set.

export const MAX_REASON_LENGTH = 1_000;

/** The head of a preview or a result. It comes into view and takes the focus, as it appears below a long form. */
export function Stage(props: { title: string; badges?: ReactNode; children?: ReactNode }): ReactNode {
  const paper = useRef<HTMLDivElement>(null);
  useEffect(() => {
    paper.current!.focus({ preventScroll: true });
    paper.current!.scrollIntoView();
  }, [props.title]);
  return (
    <Paper
      ref={paper}
      p="md"
      tabIndex={-1}
      role="region"
      aria-label={props.title}
      style={{ scrollMarginTop: 72, outline: 'none' }}
    >
      <Stack gap="sm">
        <Group gap="xs" role="status">
          <Text fw={600} mr="xs" className="breakable">
            {props.title}
          </Text>
          {props.badges}
        </Group>
        {props.children}
      </Stack>
    </Paper>
  );
}

/** Stands above a preview that has replaced the one which the clerk confirmed. It takes the focus from the button that stores. */
export function Outdated(): ReactNode {
  const alert = useRef<HTMLDivElement>(null);
  useEffect(() => alert.current!.focus(), []);
  return (
    <Alert ref={alert} color="orange" tabIndex={-1} className="scrolled-to">
      {t(
        'Die Folgen sind inzwischen andere, darum hat der Hub angehalten. Prüfen Sie diese neue Vorschau.',
        'What follows has changed meanwhile, so the hub has held back. Check this new preview.',
      )}
    </Alert>
  );
}

interface ConfirmProps {
  label: string;
  reason: string;
  onReason(reason: string): void;
  needsReason?: boolean;
  color?: string;
  pending: boolean;
  onConfirm(): void;
}

/** The reason, and the button that stores. A reason changes no value, so typing it leaves the preview standing. */
export function Confirm({ label, reason, onReason, needsReason, color, pending, onConfirm }: ConfirmProps): ReactNode {
  const [tried, setTried] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  const lacksReason = needsReason && reason.trim() === '';

  function confirm(): void {
    setTried(true);
    if (lacksReason) field.current!.focus();
    else onConfirm();
  }

  return (
    <Group align="flex-start">
      <TextInput
        ref={field}
        className="grow"
        miw={240}
        label={t('Grund', 'Reason')}
        placeholder={t('Steht später im Änderungsverlauf', 'Shown later in the history of changes')}
        withAsterisk={needsReason}
        maxLength={MAX_REASON_LENGTH}
        readOnly={pending}
        error={tried && lacksReason && t('Bitte nennen Sie einen Grund.', 'Please give a reason.')}
        value={reason}
        onChange={({ target }) => onReason(target.value)}
      />
      <Button mt={25} color={color} loading={pending} onClick={confirm}>
        {label}
      </Button>
    </Group>
  );
}

/** How far a long piece of work has come. `share` runs from 0 to 1, and is unset where nobody can tell. */
export function Working({ label, share }: { label: string; share?: number }): ReactNode {
  const percent = share === undefined ? undefined : Math.floor(100 * share);
  return (
    <Stack gap={4}>
      <Text size="sm" c="dimmed">
        {label} {percent === undefined ? '…' : `${formatCount(percent)} %`}
      </Text>
      <Progress value={percent ?? 100} animated={percent === undefined} aria-label={label} />
    </Stack>
  );
}

export function ChangeSetLink({ id }: { id: string | null | undefined }): ReactNode {
  if (!id) return null;
  return (
    <Anchor component={Link} to={`/change-sets/${id}`} size="sm">
      {t('Im Änderungsverlauf ansehen', 'See it in the history of changes')}
    </Anchor>
  );
}

/** Brings the first marked field of a form into view, once the marks are drawn. */
export function focusFirstFault(form: HTMLElement): void {
  setTimeout(() => {
    const marked = form.querySelector<HTMLElement>('[aria-invalid=true]:not([data-advice]), [data-fault]');
    marked?.focus({ preventScroll: true });
    marked?.scrollIntoView({ block: 'center' });
  });
}
