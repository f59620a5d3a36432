import { Badge, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { groupBy } from '../../domain/groups.js';
import { gql, type DeliveryFragment } from '../hub/gql.js';
import { formatCount, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { Partner } from './partner.js';
import { Problems } from './problems.js';

gql(`fragment Delivery on Delivery {
  lokationId pruefidentifikator recipient { id } sendable keptBackUntil problems { ...Problem }
}`);

/** The codes with which the hub says that a message is not its to write. They are no fault. */
const NOT_OWED = ['NOT_SENT_FOR', 'ALREADY_COMMUNICATED'];

const MAX_PROBLEMS = 5;

/** Who is told of a change, or what keeps that from happening. It shows nothing where the hub has not worked that out. */
export function Deliveries({ deliveries }: { deliveries: readonly DeliveryFragment[] | null | undefined }): ReactNode {
  if (!deliveries) return null;
  const alike = groupBy(deliveries, (one) => `${one.recipient.id} ${fateOf(one).label}`);
  return (
    <Stack gap={6} role="group" aria-label={t('Wer informiert wird', 'Who is told')}>
      <p className="caption">{t('Wer informiert wird', 'Who is told')}</p>
      {deliveries.length === 0 && (
        <Text size="sm" c="dimmed">
          {t('Niemand: Es entsteht keine Nachricht.', 'Nobody: no message comes of it.')}
        </Text>
      )}
      {[...alike].map(([key, some]) => (
        <Recipient key={key} deliveries={some} />
      ))}
    </Stack>
  );
}

/** The messages to one recipient that share their fate. */
function Recipient({ deliveries }: { deliveries: readonly DeliveryFragment[] }): ReactNode {
  const { color, label } = fateOf(deliveries[0]!);
  const pids = [...new Set(deliveries.map(({ pruefidentifikator }) => pruefidentifikator))].sort();
  const faults = deliveries.flatMap(({ problems }) => problems).filter(({ code }) => !NOT_OWED.includes(code));
  const distinct = [...new Map(faults.map((one) => [one.message, one])).values()];
  return (
    <>
      <Group gap="xs" fz="sm">
        <Partner id={deliveries[0]!.recipient.id} />
        <Badge color={color} variant="dot">
          {label}
        </Badge>
        <Text inherit c="dimmed">
          {formatCount(deliveries.length)} {deliveries.length === 1 ? 'Vorgang' : 'Vorgänge'} (PID {pids.join(', ')})
        </Text>
      </Group>
      <Problems problems={distinct.slice(0, MAX_PROBLEMS)} />
      {distinct.length > MAX_PROBLEMS && (
        <Text size="sm" c="dimmed">
          {t('Weitere Fehler', 'Further errors')}: {formatCount(distinct.length - MAX_PROBLEMS)}
        </Text>
      )}
    </>
  );
}

function fateOf({ sendable, keptBackUntil, problems }: DeliveryFragment): { color: string; label: string } {
  const has = (code: string): boolean => problems.some((problem) => problem.code === code);
  if (has('ALREADY_COMMUNICATED')) return { color: 'gray', label: t('Weiß es schon', 'Knows already') };
  if (has('NOT_SENT_FOR')) {
    return { color: 'gray', label: t('Nicht vom Hub: bitte selbst informieren', 'Not by the hub: tell it yourself') };
  }
  if (!sendable) return { color: 'red', label: t('Kann nicht gesendet werden', 'Cannot be sent') };
  if (!keptBackUntil) return { color: 'teal', label: t('In den Postausgang', 'Into the outbox') };
  const time = formatDateTime(Date.parse(keptBackUntil));
  return { color: 'teal', label: t(`In den Postausgang ab ${time}`, `Into the outbox from ${time}`) };
}
