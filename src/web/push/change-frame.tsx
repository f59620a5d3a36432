import { Alert, Button, Group, Paper, Stack, TextInput } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { Link } from 'react-router';
import { MAX_REASON_LENGTH } from '../change-sets/stage.js';
import { useKept } from '../hub/use-kept.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { Deliveries } from '../parts/deliveries.js';
import { lokationPath } from '../parts/links.js';
import { Problems } from '../parts/problems.js';
import { Receipts } from '../parts/receipts.js';
import { language, t } from '../text/language.js';
import { problemsAt } from '../text/problems.js';
import type { Marks } from './draft.js';
import type { Read } from './form.js';
import { PreviewForm } from './preview-form.js';
import { sendChange, type Outcome } from './send.js';

interface Props {
  /** What the change is called. */
  name: string;
  /** The key under which the form keeps its draft. */
  draftKey: string;
  read: Read;
  /** For the control at a place: the index of its push, and its dotted path in that push's first Zeitscheibe. */
  locate(place: string): readonly [push: number, path: string] | undefined;
  /** Drops the draft, once it is stored or discarded. */
  onClear(): void;
  children(marks: Marks): ReactNode;
}

/** What the change form and the short forms share: the reason, the preview, the sending, and the marks of the hub's problems. */
export function ChangeFrame({ name, draftKey, read, locate, onClear, children }: Props): ReactNode {
  const [reason, setReason] = useKept(`${draftKey} reason`, '');
  const { pushes, faults, main = 0 } = read;
  const change = faults.size > 0 ? undefined : { name, reason, pushes, main, language: language.get() };
  const step = usePreviewed(change, sendChange, ({ refused }: Outcome) => refused || clear());
  const { preview, sent } = step;
  const outcome = preview ?? sent;

  function clear(): void {
    setReason(undefined);
    onClear();
  }

  function refusedAt(place: string): string | undefined {
    const [index, path] = (preview && locate(place)) ?? [];
    if (path === undefined) return undefined;
    const { vorgangsnummer } = preview!.request.changes[index!] ?? {};
    const receipt = preview!.receipts.find((one) => one.vorgangsnummer === vorgangsnummer);
    return problemsAt(receipt?.problems, `zeitscheiben[0].${path.replace(/\.(\d+)/g, '[$1]')}`);
  }

  if (sent && !sent.refused) return <Stored outcome={sent} main={step.sentInput!.main} onAgain={step.reset} />;
  return (
    <PreviewForm
      {...{ step, faults, refusedAt }}
      sendLabel={preview && !preview.refused ? t('Änderung senden', 'Send the change') : undefined}
      onDiscard={clear}
      outcome={outcome && <Effects outcome={outcome} preview={outcome === preview} />}
    >
      {(marks) => (
        <>
          {children(marks)}
          <TextInput
            label={t('Grund', 'Reason')}
            placeholder={t(
              'Freiwillig. Er steht im Verlauf, und geht an keinen Partner.',
              'Optional. It stands in the history, and goes to no partner.',
            )}
            maxLength={MAX_REASON_LENGTH}
            value={reason}
            onChange={(event) => setReason(event.currentTarget.value)}
          />
        </>
      )}
    </PreviewForm>
  );
}

function Stored({ outcome, main, onAgain }: { outcome: Outcome; main: number; onAgain(): void }): ReactNode {
  const { lokationId, zeitscheiben } = outcome.request.changes[main]!;
  // The link takes the focus from the button that is gone, and only once. A Link calls a ref's function at each render.
  const link = useRef<HTMLAnchorElement>(null);
  useLayoutEffect(() => {
    link.current?.focus({ preventScroll: true });
    link.current?.scrollIntoView({ block: 'center' });
  }, []);
  return (
    <Stack gap="sm">
      <Alert color="teal" icon={<CircleCheck />} title={t('Die Änderung ist gespeichert', 'The change is stored')}>
        <Group gap="xs">
          <Button component={Link} to={lokationPath(lokationId, { at: zeitscheiben[0]!.from })} ref={link}>
            {t('Zum Zeitstrahl', 'To the Zeitstrahl')}
          </Button>
          <Button variant="default" onClick={onAgain}>
            {t('Weitere Änderung', 'Another change')}
          </Button>
        </Group>
      </Alert>
      <Effects outcome={outcome} preview={false} />
    </Stack>
  );
}

/** The hub lists a message on any one receipt about its bundle, so several receipts tell only together who is informed. */
function Effects({
  outcome: { problems, receipts, refused },
  preview,
}: {
  outcome: Outcome;
  preview: boolean;
}): ReactNode {
  const together = !refused && receipts.length > 1 && receipts.every(({ deliveries }) => deliveries);
  return (
    <>
      <Problems problems={problems} />
      {together && (
        <Paper p="md">
          <Deliveries deliveries={receipts.flatMap(({ deliveries }) => deliveries!)} />
        </Paper>
      )}
      <Receipts
        receipts={together ? receipts.map((one) => ({ ...one, deliveries: null })) : receipts}
        preview={preview}
      />
    </>
  );
}
