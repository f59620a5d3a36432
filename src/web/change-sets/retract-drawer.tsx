import { Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type RetractInput, type RetractMutation } from '../hub/gql.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { useForgetReadiness } from '../hub/use-readiness.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Failure } from '../parts/states.js';
import { StatusBadge } from '../parts/status.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { Effects, timeless } from './effects.js';
import { ProblemGroups, type ProblemGroup } from './problem-groups.js';
import { ProblemTable } from './problem-table.js';
import { ChangeSetLink, Confirm, Outdated, Stage, Working } from './stage.js';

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
  const step = usePreviewed<typeof target, Report>(
    target,
    async (input, dryRun) =>
      (await graphql(RETRACT, { input: { ...input, reason: dryRun ? 'Preview' : reason }, dryRun })).retract,
    useForgetReadiness(),
    { effectOf: timeless, atOnce: true },
  );
  const { sent } = step;
  const report = sent ?? step.preview;
  if (!report) {
    return step.error ? (
      <Failure error={step.error} retry={step.check} />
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
        {step.outdated && <Outdated />}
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
            pending={step.pending === 'send'}
            onConfirm={step.send}
          />
        )}
        <ChangeSetLink id={sent?.changeSet?.id} />
      </Stage>
      {step.error && <Failure error={step.error} />}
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
