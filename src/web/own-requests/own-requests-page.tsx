import { Alert, Badge, Button, Group, Table, Text } from '@mantine/core';
import { CircleCheck, Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { useChoice } from '../clearing/choice.js';
import { Detail, VorgangLink } from '../clearing/list.js';
import { Filtered, LokationFilter } from '../clearing/lokation-filter.js';
import { useRefresh } from '../feed/use-refresh.js';
import type { OwnRequestFilter } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { usePages } from '../hub/use-pages.js';
import { Due } from '../parts/due.js';
import { LokationLink, withParameters } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Partner } from '../parts/partner.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { formatDate } from '../text/format.js';
import { t } from '../text/language.js';
import { NewRequest } from './new-request.js';
import { formPathOf, KINDS, OWN, OWN_REQUESTS, ownStatusLabels, type OwnRequest } from './own-requests.js';

const COLORS: Readonly<Record<OwnRequest['status'], string>> = {
  OPEN: 'blue',
  OVERDUE: 'orange',
  CONFIRMED: 'teal',
  REJECTED: 'red',
  WITHDRAWING: 'blue',
  WITHDRAWN: 'gray',
  NOT_TAKEN_IN: 'red',
};

/** An NB that answers by itself does so within seconds. */
const REFRESH_MS = 10_000;

const dayOf = (instant: string): string => formatDate(Date.parse(instant));

export function OwnRequestsPage(): ReactNode {
  useRefresh(OWN, REFRESH_MS);
  const sent = (useLocation().state as { sent?: string } | null)?.sent;
  const status = useChoice('status', { label: 'Status', unset: t('Jeder Status', 'Any status') }, ownStatusLabels());
  const kind = useChoice('kind', { label: t('Art', 'Kind'), unset: t('Jede Art', 'Any kind') }, KINDS);
  return (
    <Page
      title={t('Eigene Anfragen', 'Own requests')}
      lead={t(
        'Was Sie als Lieferant gesendet haben, das Neueste zuerst.',
        'What you have sent as a supplier, newest first.',
      )}
      actions={<NewRequest />}
    >
      {sent && (
        <Alert role="status" color="teal" p="xs" icon={<CircleCheck />}>
          {t(`Vorgang ${sent} liegt im Postausgang.`, `Vorgang ${sent} is in the outbox.`)}
        </Alert>
      )}
      <Group justify="space-between" align="flex-start" gap="xs">
        <Group gap="xs">
          {status.control}
          {kind.control}
        </Group>
        <LokationFilter />
      </Group>
      <Filtered>{(lokationId) => <List filter={{ lokationId, status: status.value, kind: kind.value }} />}</Filtered>
    </Page>
  );
}

function List({ filter }: { filter: OwnRequestFilter }): ReactNode {
  const { viewer } = useHub();
  return (
    <PagedTable
      query={usePages([OWN], OWN_REQUESTS, { filter })}
      alignTop
      columns={[
        t('Anfrage', 'Request'),
        'Lokation',
        t('An', 'To'),
        t('Stand', 'State'),
        t('Antwort bis', 'Answer due'),
      ]}
      empty={
        <Empty icon={Inbox} title={t('Keine Anfragen', 'No requests')}>
          {t('Zu dieser Auswahl wurde nichts gesendet.', 'Nothing has been sent for this choice.')}
        </Empty>
      }
      cells={(request) => {
        const { kind, date, withdraws, vorgang, lokationId, dueAt } = request;
        return (
          <>
            <Table.Td className="breakable" miw={150}>
              <b>{KINDS[kind]}</b>{' '}
              {withdraws ? `${t('von', 'of')} ${withdraws}` : date && `${t('zum', 'for')} ${dayOf(date)}`}
              <Detail>
                <VorgangLink vorgang={vorgang} />
              </Detail>
            </Table.Td>
            <Table.Td>{lokationId ? <LokationLink id={lokationId} /> : '–'}</Table.Td>
            <Table.Td>
              <Partner id={vorgang.recipient?.id} stacked />
              {viewer.operator && (
                <Detail>
                  {t('von', 'from')} <Partner id={vorgang.sender?.id} />
                </Detail>
              )}
            </Table.Td>
            <Table.Td w="30%">
              <State request={request} />
            </Table.Td>
            <Table.Td>{dueAt ? <Due dueAt={dueAt} /> : '–'}</Table.Td>
          </>
        );
      }}
    />
  );
}

function State({ request }: { request: OwnRequest }): ReactNode {
  const { viewer } = useHub();
  const { kind, status, code, meaning, text, date, confirmedDate, nextPossibleDate, vorgangsnummer, vorgang } = request;
  const sender = vorgang.sender?.id;
  const waits = status === 'OPEN' || status === 'OVERDUE';
  const canWithdraw = waits && kind !== 'STORNIERUNG' && viewer.can('PUSH') && viewer.sendsFor(sender);
  const notes = [
    confirmedDate && confirmedDate !== date && `${t('Bestätigt zum', 'Confirmed for')} ${dayOf(confirmedDate)}.`,
    meaning && `${t(meaning.de, meaning.en)} (${code})`,
    text,
    nextPossibleDate && `${t('Frühestens möglich zum', 'The earliest possible end is')} ${dayOf(nextPossibleDate)}.`,
    status === 'NOT_TAKEN_IN' &&
      t(
        'Der Empfänger hat die Nachricht abgewiesen. Senden Sie sie berichtigt neu.',
        'Its recipient has refused the message. Mend it, and send it anew.',
      ),
  ];
  return (
    <>
      <Group gap="4px 8px">
        <Badge variant="dot" color={COLORS[status]}>
          {ownStatusLabels()[status]}
        </Badge>
        {canWithdraw && (
          <Button
            component={Link}
            to={withParameters(formPathOf('STORNIERUNG'), { withdraws: vorgangsnummer, sender })}
            size="compact-xs"
            variant="default"
          >
            {t('Stornieren', 'Withdraw')}
          </Button>
        )}
      </Group>
      <Text size="sm" className="breakable">
        {notes.filter(Boolean).join(' ')}
      </Text>
    </>
  );
}
