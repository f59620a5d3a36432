import { Group, Paper, Stack, Table, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { describeDifference } from '../hub/difference.js';
import { useHub } from '../hub/hub-context.js';
import type { Change, Receipt } from '../hub/types.js';
import { formatPeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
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
                  PID {receipt.pruefidentifikator}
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
          </Stack>
        </Paper>
      ))}
      {shown < receipts.length && <More onClick={() => setShown(shown + 4 * STEP)} />}
    </>
  );
}

function ChangeTable({
  change: { lokationId, objekttyp, from, stammdaten, differences },
}: {
  change: Change;
}): ReactNode {
  const kind = useHub().catalogue.get(objekttyp)!;
  const atOnce = differences.filter(({ before, after }) => before !== after);
  const later = stammdaten.filter((path) => !atOnce.some(({ stammdatum }) => stammdatum === path));
  return (
    <div>
      <Group gap="xs" fz="sm" mb={6}>
        <ObjekttypBadge objekttyp={objekttyp} />
        {lokationId}
        <Text inherit c="dimmed">
          {formatPeriod(Date.parse(from), Infinity)}
        </Text>
      </Group>
      <Table layout="fixed" withTableBorder verticalSpacing={4} horizontalSpacing="sm" className="breakable">
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Stammdatum</Table.Th>
            <Table.Th>{t('Bisher', 'Before')}</Table.Th>
            <Table.Th>{t('Danach', 'After')}</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {atOnce.map(({ stammdatum, before, after }) => (
            <Table.Tr key={stammdatum}>
              <Table.Td>{labelOf(stammdatum)}</Table.Td>
              <Table.Td c="dimmed">{describeDifference(kind, stammdatum, before)}</Table.Td>
              <Table.Td bg="var(--mantine-color-teal-light)">{describeDifference(kind, stammdatum, after)}</Table.Td>
            </Table.Tr>
          ))}
          {later.length > 0 && (
            <Table.Tr>
              <Table.Td colSpan={3} c="dimmed">
                {t('Ändert sich außerdem', 'Also changes')}: {later.map(labelOf).join(', ')}
              </Table.Td>
            </Table.Tr>
          )}
        </Table.Tbody>
      </Table>
    </div>
  );
}
