import { Button, Group, Stack, Text } from '@mantine/core';
import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Vorgang } from '../hub/types.js';
import { Problems } from '../parts/problems.js';
import { describeStatus, StatusBadge } from '../parts/status.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { DecideLink } from './decide-link.js';
import { Message } from './message.js';

export function statusOf({ status, retractedAt }: Vorgang): Vorgang['status'] | 'RETRACTED' {
  return retractedAt ? 'RETRACTED' : status;
}

/** The index in a Vorgang of a position in its file. Only the header of a file's first message has known positions. */
function indexOf(segment: number, { position, headerSegments: { length } }: Vorgang): number[] {
  if (position && segment >= position) return [segment - position];
  return segment <= length ? [segment - 1 - length] : [];
}

/** A Vorgang as an entry of the journal: what became of it, and then its meaning. */
export function VorgangDetail({ vorgang, changeSetId }: { vorgang: Vorgang; changeSetId?: string }): ReactNode {
  const { retractedAt } = vorgang;
  const status = statusOf(vorgang);
  const problems = vorgang.problems ?? [];
  const faulty = problems.flatMap(({ segment }) => (segment ? indexOf(segment, vorgang) : []));
  return (
    <Stack>
      <Group gap="xs">
        <StatusBadge status={status} />
        <Text size="sm" c="dimmed">
          {describeStatus(status).meaning}
        </Text>
      </Group>
      <Problems problems={problems} />
      <Message vorgang={vorgang} marked={faulty} />
      <Facts
        facts={[
          [t('Eingang', 'Recorded'), formatDateTime(Date.parse(vorgang.recordedAt))],
          [t('Rücknahme', 'Retraction'), retractedAt && formatDateTime(Date.parse(retractedAt))],
          [t('Formatversion', 'Format version'), vorgang.formatversion],
        ]}
      />
      <Group gap="xs">
        <DecideLink vorgang={vorgang} />
        {changeSetId && (
          <Button
            component={Link}
            to={`/change-sets/${changeSetId}`}
            variant="default"
            leftSection={<History size={15} />}
          >
            {t('Wer und warum', 'Who and why')}
          </Button>
        )}
      </Group>
    </Stack>
  );
}
