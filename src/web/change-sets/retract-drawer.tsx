import { Alert, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useId, useState, type ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type RetractInput, type RetractMutation } from '../hub/gql.js';
import { useAction } from '../hub/use-action.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Failure } from '../parts/states.js';
import { StatusBadge } from '../parts/status.js';
import { useForgetReadiness } from '../readiness/use-readiness.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { Effects } from './effects.js';
import { ProblemGroups, type ProblemGroup } from './problem-groups.js';
import { ProblemTable } from './problem-table.js';
import { ChangeSetLink, Confirm, Stage, Working } from './stage.js';

const RETRACT = gql(`mutation Retract($input: RetractInput!, $dryRun: Boolean) {
  retract(input: $input, dryRun: $dryRun) {
    applied rejected problems { ...Problem } changeSet { id } receipts(first: 1000) { ...Effect }
  }
}`);

type Report = RetractMutation['retract'];

/** A change set or one Vorgang, with what the page calls it. */
export type Retracted = Omit<RetractInput, 'reason'> & { title: string };

export function RetractDrawer({ retracted, onClose }: { retracted?: Retracted; onClose(): void }): ReactNode {
  return (
    <SideDrawer
      size={860}
      opened={Boolean(retracted)}
      onClose={onClose}
      title={`${t('Zurücknehmen', 'Take back')}: ${retracted?.title ?? ''}`}
    >
      {retracted && <Retraction {...retracted} />}
    </SideDrawer>
  );
}

function Retraction({ title: _title, ...target }: Retracted): ReactNode {
  const [reason, setReason] = useState('');
  const retract = async (dryRun: boolean): Promise<Report> =>
    (await graphql(RETRACT, { input: { ...target, reason: dryRun ? 'Preview' : reason }, dryRun })).retract;
  const preview = useQuery({
    queryKey: ['retraction', useId()],
    queryFn: () => retract(true),
    staleTime: 'static',
    gcTime: 0,
  });
  // A retraction has no `ifUnchangedSince`, so it is tried once more, and made only if it would still do what was shown.
  const sending = useAction(
    async (shown: Report) => {
      const { data } = await preview.refetch({ throwOnError: true });
      return effectOf(data!) === effectOf(shown) ? retract(false) : 'outdated';
    },
    { onSuccess: useForgetReadiness() },
  );
  const sent = sending.data === 'outdated' ? undefined : sending.data;
  const report = sent ?? preview.data;
  if (!report) {
    return preview.error ? (
      <Failure error={preview.error} />
    ) : (
      <Working label={t('Die Folgen werden geprüft', 'Checking what follows')} />
    );
  }
  const count = formatCount(report.applied);
  const vorgaenge = `${count} ${report.applied === 1 ? 'Vorgang' : 'Vorgänge'}`;

  return (
    <Stack gap="sm">
      <Stage
        title={sent ? t('Ergebnis', 'Result') : t('Vorschau', 'Preview')}
        badges={report.applied > 0 && <StatusBadge status="RETRACTED" preview={!sent} count={report.applied} />}
      >
        {sending.data === 'outdated' && (
          <Alert color="orange">
            {t(
              'Die Folgen sind inzwischen andere, und nichts ist zurückgenommen. Prüfen Sie die neue Vorschau.',
              'What follows has changed meanwhile, and nothing is taken back. Check the new preview.',
            )}
          </Alert>
        )}
        {report.applied === 0 && <Text size="sm">{t('Es wird nichts zurückgenommen.', 'Nothing is taken back.')}</Text>}
        {report.applied > 0 && (
          <Text size="sm">
            {t(
              'Der Hub berichtigt nur, was er selbst gesendet hat. Wen Sie auf anderem Weg informiert haben, dem teilen Sie die Rücknahme bitte selbst mit.',
              'The hub corrects only what it has sent. If you have told anybody by another way, please tell them of the retraction yourself.',
            )}
          </Text>
        )}
        {!sent && report.applied > 0 && (
          <Confirm
            label={t(`${vorgaenge} zurücknehmen`, `Take back ${vorgaenge}`)}
            color="red.9"
            needsReason
            reason={reason}
            onReason={setReason}
            pending={sending.isPending}
            onConfirm={() => sending.mutate(report)}
          />
        )}
        <ChangeSetLink id={sent?.changeSet?.id} />
      </Stage>
      {sending.error && <Failure error={sending.error} />}
      <ProblemTable groups={problemsOf(report)} place="Lokation" />
      {!sent && report.applied > 0 && (
        <Effects receipts={report.receipts} total={report.applied} sides={[t('Jetzt', 'Now'), t('Danach', 'After')]} />
      )}
    </Stack>
  );
}

function problemsOf({ problems, receipts }: Report): ProblemGroup[] {
  const placed = receipts.flatMap(({ lokationIds: [lokationId], problems: own }) =>
    own.map((each) => ({ ...each, lokationId })),
  );
  return new ProblemGroups().add(problems).add(placed).all();
}

/** All that a preview shows, but for the times until which messages are kept back: those move with the clock. */
function effectOf(report: Report): string {
  return JSON.stringify(report, (key, value: unknown) => (key === 'keptBackUntil' ? undefined : value));
}
