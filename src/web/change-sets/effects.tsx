import { Group, Paper, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { gql, type EffectFragment } from '../hub/gql.js';
import { Deliveries } from '../parts/deliveries.js';
import { Deltas } from '../parts/deltas.js';
import { LokationLink, ObjekttypBadge } from '../parts/links.js';
import { More } from '../parts/more.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';

gql(`fragment Effect on Receipt {
  status lokationIds problems { ...Problem }
  changes { lokationId objekttyp stammdaten deltas { ...Delta } } deliveries { ...Delivery }
}`);

interface Props {
  receipts: readonly EffectFragment[];
  /** The number of all Vorgänge, of which a dry run has the receipts of only the first. */
  total: number;
  sides?: readonly [string, string];
}

/** What a dry run would change of one object. That of a table has the row which does it. */
export type Change = NonNullable<EffectFragment['changes']>[number] & { row?: number };

/** All that a dry run shows, but for the times until which messages are kept back: those move with the clock. */
export function timeless(shown: unknown): string {
  return JSON.stringify(shown, (key, value: unknown) => (key === 'keptBackUntil' ? undefined : value));
}

const FIRST_SHOWN = 3;

/** What a dry run of many Vorgänge would do: who is told, and the periods that change, object by object. */
export function Effects({ receipts, total, sides }: Props): ReactNode {
  const isPlanned = receipts.some(({ deliveries }) => deliveries);
  const [some, all] = [formatCount(receipts.length), formatCount(total)];
  return (
    <Paper p="md">
      <Stack gap="md">
        {receipts.length < total && (
          <Text size="sm" c="dimmed">
            {t(
              `Hier stehen die ersten ${some} von ${all} Vorgängen.`,
              `These are the first ${some} of ${all} Vorgänge.`,
            )}
          </Text>
        )}
        <Deliveries deliveries={isPlanned ? receipts.flatMap(({ deliveries }) => deliveries ?? []) : null} />
        <Changes changes={receipts.flatMap(({ changes }) => changes ?? [])} sides={sides} />
      </Stack>
    </Paper>
  );
}

interface ChangesProps extends Pick<Props, 'sides'> {
  changes: readonly Change[];
  /** What a change's `row` is called. */
  place?: string;
}

export function Changes({ changes, sides, place }: ChangesProps): ReactNode {
  const [shown, setShown] = useState(FIRST_SHOWN);
  return (
    <Stack gap="xs">
      <p className="caption">
        {t('Was sich ändert', 'What changes')} ({formatCount(changes.length)})
      </p>
      {changes.length === 0 && <Text size="sm">{t('Kein Wert, den Sie sehen.', 'No value that you see.')}</Text>}
      {changes.slice(0, shown).map(({ lokationId, objekttyp, stammdaten, deltas, row }, index) => (
        <Stack key={index} gap={6} component="article">
          <Group gap="xs" fz="sm">
            <ObjekttypBadge objekttyp={objekttyp} />
            <LokationLink id={lokationId} />
            {row && place && (
              <Text inherit c="dimmed">
                {place} {row}
              </Text>
            )}
            {deltas.length === 0 && stammdaten.map(labelOf).join(', ')}
          </Group>
          {deltas.length > 0 && <Deltas deltas={deltas} objekttyp={objekttyp} sides={sides} />}
        </Stack>
      ))}
      {shown < changes.length && <More onClick={() => setShown(shown + 25)} />}
    </Stack>
  );
}
