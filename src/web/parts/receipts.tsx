import { Group, Paper, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { Change, Receipt } from '../hub/types.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { describePid } from '../text/pids.js';
import { Deliveries } from './deliveries.js';
import { Deltas } from './deltas.js';
import { LokationLink, ObjekttypBadge } from './links.js';
import { More } from './more.js';
import { Problems } from './problems.js';
import { StatusBadge } from './status.js';

interface Props {
  receipts: readonly Receipt[];
  preview: boolean;
  segments?: ReadonlyMap<number, string>;
}

const STEP = 25;

const urgencyOf = ({ status, problems }: Receipt): number => (status === 'REJECTED' ? 2 : Math.sign(problems.length));

/** A list of receipts. Rejections and problems come first, as a file may hold thousands of Vorgänge. */
export function Receipts({ receipts, preview, segments }: Props): ReactNode {
  const [shown, setShown] = useState(STEP);
  const ordered = receipts.toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
  return (
    <>
      {ordered.slice(0, shown).map((receipt, index) => (
        <Paper key={index} component="article" p="md">
          <Stack gap="sm">
            <Group gap="sm" fz="sm">
              <StatusBadge status={receipt.status} preview={preview} />
              <Text inherit fw={600} className="breakable">
                {receipt.vorgangsnummer}
              </Text>
              {receipt.pruefidentifikator && (
                <Text inherit c="dimmed">
                  {describePid(receipt.pruefidentifikator)} ({receipt.pruefidentifikator})
                </Text>
              )}
              {receipt.lokationIds.slice(0, 6).map((id) => (
                <LokationLink key={id} id={id} />
              ))}
              {receipt.lokationIds.length > 6 && `+${receipt.lokationIds.length - 6}`}
            </Group>
            <Problems problems={receipt.problems} segments={segments} />
            {receipt.changes?.map((change) => (
              <ChangeTable key={change.lokationId} change={change} />
            ))}
            {preview && receipt.status === 'APPLIED' && !receipt.changes?.length && (
              <Text size="sm" c="dimmed">
                {t('Ändert keinen Wert, den Sie sehen.', 'It changes no value that you see.')}
              </Text>
            )}
            {receipt.status === 'APPLIED' && <Deliveries deliveries={receipt.deliveries} />}
          </Stack>
        </Paper>
      ))}
      {shown < receipts.length && <More onClick={() => setShown(shown + 4 * STEP)} />}
    </>
  );
}

function ChangeTable({ change: { lokationId, objekttyp, stammdaten, deltas } }: { change: Change }): ReactNode {
  const untold = stammdaten.filter((path) => !deltas.some(({ stammdatum }) => stammdatum === path));
  return (
    <Stack gap={6}>
      <Group gap="xs" fz="sm">
        <ObjekttypBadge objekttyp={objekttyp} />
        {lokationId}
      </Group>
      {deltas.length > 0 && <Deltas deltas={deltas} objekttyp={objekttyp} />}
      {untold.length > 0 && (
        <Text size="sm" c="dimmed">
          {t('Ändert sich außerdem', 'Also changes')}: {untold.map((path) => labelOf(path)).join(', ')}
        </Text>
      )}
    </Stack>
  );
}
