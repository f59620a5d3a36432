import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Effects } from '../change-sets/effects.js';
import { ProblemTable } from '../change-sets/problem-table.js';
import { ChangeSetLink, Stage } from '../change-sets/stage.js';
import { StatusBadge } from '../parts/status.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { MAX_RECEIPTS, type Outcome } from './send.js';

interface PreviewProps {
  outcome: Outcome;
  hits: number | undefined;
  /** Gets the objects that the hub would accept. */
  onLeaveOut(accepted: string[]): void;
  /** The way to send it, which is shown only if the hub would take it. */
  children: ReactNode;
}

export function MassPreview({ outcome, hits = 0, onLeaveOut, children }: PreviewProps): ReactNode {
  const { applied, rejected, problems, receipts } = outcome;
  const accepted = receipts.flatMap(({ status, lokationIds }) => (status === 'REJECTED' ? [] : lokationIds[0]!));
  const [some, all] = [formatCount(applied), formatCount(hits)];
  return (
    <>
      <Stage title={t('Vorschau', 'Preview')} badges={<Counts {...outcome} preview />}>
        {applied > 0 && applied < hits && (
          <Text size="sm">
            {t(`Nur ${some} der ${all} Treffer werden geändert.`, `Only ${some} of the ${all} hits are changed.`)}
          </Text>
        )}
        {applied > 0 ? (
          children
        ) : (
          <Text size="sm">
            {rejected > 0
              ? t(
                  'Solange eine Änderung abgelehnt wird, speichert der Hub keine.',
                  'While one change is rejected, the hub stores none.',
                )
              : t('Es gibt nichts zu ändern.', 'There is nothing to change.')}
          </Text>
        )}
        {rejected > 0 && accepted.length > 0 && receipts.length < MAX_RECEIPTS && (
          <Group>
            <Button variant="default" onClick={() => onLeaveOut(accepted)}>
              {t('Vorschau ohne die abgelehnten', 'Preview without the rejected ones')}
            </Button>
          </Group>
        )}
      </Stage>
      <ProblemTable groups={problems} place="Lokation" />
      {applied > 0 && <Effects receipts={receipts} total={applied} />}
    </>
  );
}

export function MassResult({ outcome }: { outcome: Outcome }): ReactNode {
  return (
    <>
      <Stage title={t('Ergebnis', 'Result')} badges={<Counts {...outcome} />}>
        {outcome.applied === 0 && (
          <Text size="sm">
            {t(
              'Nichts ist gespeichert. Eine neue Vorschau zeigt den jetzigen Stand.',
              'Nothing is stored. A new preview shows how things stand now.',
            )}
          </Text>
        )}
        <ChangeSetLink id={outcome.changeSetId} />
      </Stage>
      <ProblemTable groups={outcome.problems} place="Lokation" />
    </>
  );
}

function Counts({ applied, rejected, preview }: Outcome & { preview?: boolean }): ReactNode {
  return (
    <>
      {applied > 0 && <StatusBadge status="APPLIED" preview={preview} count={applied} />}
      {rejected > 0 && <StatusBadge status="REJECTED" preview={preview} count={rejected} />}
    </>
  );
}
