import { Anchor, Badge, Group, Table, Text } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { addDays, formatInstant } from '../../domain/time.js';
import { dueAfter } from '../../domain/werktage.js';
import { useChoice } from '../clearing/choice.js';
import { Detail } from '../clearing/list.js';
import { Filtered, LokationFilter } from '../clearing/lokation-filter.js';
import { REQUESTS, useLiveRequests } from '../feed/use-refresh.js';
import type { RequestFilter } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { usePages } from '../hub/use-pages.js';
import { describeEnd, Due } from '../parts/due.js';
import { decisionPath, LokationLink } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Partner } from '../parts/partner.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { t } from '../text/language.js';
import { describeNeed, describeStatus, kindLabels, WORK_LIST, type Request } from './requests.js';

const STATUSES = {
  decide: ['NEEDS_PERSON'],
  waiting: ['NEW', 'WAITING'],
  done: ['ANSWERED', 'WITHDRAWN', 'LAPSED'],
} satisfies Record<string, Request['status'][]>;

function filterOfFrist(choice: 'overdue' | 'today' | 'next' | undefined): RequestFilter {
  if (choice === undefined) return {};
  if (choice === 'overdue') return { overdue: true };
  // A Frist that ends at 24:00 belongs to the day that ends then.
  const end = choice === 'today' ? addDays(Date.now(), 1) : dueAfter(Date.now(), 1);
  return { dueBefore: formatInstant(end + 1000) };
}

export function RequestsPage(): ReactNode {
  const live = useLiveRequests();
  const status = useChoice(
    'status',
    { label: 'Status', unset: t('Alle offenen', 'All open') },
    { decide: t('Zu entscheiden', 'To decide'), waiting: t('Wartet', 'Waiting'), done: t('Erledigt', 'Settled') },
  );
  const kind = useChoice('kind', { label: t('Art', 'Kind'), unset: t('Jede Art', 'Any kind') }, kindLabels());
  const frist = useChoice(
    'frist',
    { label: 'Frist', unset: t('Jede Frist', 'Any Frist') },
    {
      overdue: t('Überfällig', 'Overdue'),
      today: t('Bis heute', 'By today'),
      next: t('Bis nächsten Werktag', 'By the next Werktag'),
    },
  );
  const isDone = status.value === 'done';
  const filter: RequestFilter = {
    status: status.value && STATUSES[status.value],
    kind: kind.value && [kind.value],
    ...(!isDone && filterOfFrist(frist.value)),
  };
  return (
    <Page
      title={t('Arbeitsliste', 'Work list')}
      lead={t(
        'Anmeldungen, Abmeldungen und Kündigungen an Sie, die nächste Frist zuerst.',
        'Anmeldungen, Abmeldungen and Kündigungen to you, the soonest Frist first.',
      )}
      actions={
        <Badge variant="dot" color={live ? 'teal' : 'red'}>
          {live ? 'Live' : t('Verbindung unterbrochen', 'Connection lost')}
        </Badge>
      }
    >
      <Group justify="space-between" align="flex-start" gap="xs">
        <Group gap="xs">
          {status.control}
          {kind.control}
          {!isDone && frist.control}
        </Group>
        <LokationFilter />
      </Group>
      <Filtered>{(lokationId) => <WorkList filter={{ ...filter, lokationId }} />}</Filtered>
    </Page>
  );
}

function WorkList({ filter }: { filter: RequestFilter }): ReactNode {
  const { viewer } = useHub();
  return (
    <PagedTable
      query={usePages([REQUESTS], WORK_LIST, { filter })}
      alignTop
      columns={['Frist', t('Anfrage', 'Request'), t('Von', 'From'), 'Lokation', t('Stand', 'State')]}
      empty={
        <Empty icon={CircleCheck} title={t('Keine Anfragen', 'No requests')}>
          {t(
            'Zu dieser Auswahl liegt nichts vor. Neues erscheint von selbst.',
            'There is none for this choice. New ones appear by themselves.',
          )}
        </Empty>
      }
      cells={(request) => {
        const { label, color, open } = describeStatus(request.status);
        return (
          <>
            <Table.Td>{open ? <Due dueAt={request.dueAt} /> : describeEnd(request.dueAt)}</Table.Td>
            <Table.Td className="breakable" miw={130}>
              <Anchor component={Link} to={decisionPath(request)} inherit fw={500}>
                {kindLabels()[request.kind]}
              </Anchor>
              <Detail>{request.vorgangsnummer}</Detail>
            </Table.Td>
            <Table.Td>
              <Partner id={request.sender.id} stacked />
              {viewer.senders.length > 1 && (
                <Detail>
                  {t('an', 'to')} <Partner id={request.recipient.id} />
                </Detail>
              )}
            </Table.Td>
            <Table.Td>{request.lokationId ? <LokationLink id={request.lokationId} /> : '–'}</Table.Td>
            <Table.Td w="38%">
              <Badge variant="dot" color={color}>
                {label}
              </Badge>
              <Text size="sm" className="breakable">
                {describeNeed(request)}
              </Text>
            </Table.Td>
          </>
        );
      }}
    />
  );
}
