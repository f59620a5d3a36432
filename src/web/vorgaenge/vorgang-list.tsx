import { Anchor, Group, Stack, Table, Text } from '@mantine/core';
import { Inbox } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { gql, type VorgangFilter } from '../hub/gql.js';
import type { Vorgang } from '../hub/types.js';
import { usePages } from '../hub/use-pages.js';
import { LokationLink } from '../parts/links.js';
import { Problems } from '../parts/problems.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty } from '../parts/states.js';
import { describeStatus, StatusBadge } from '../parts/status.js';
import { PagedTable } from '../parts/tables.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { DecideLink } from './decide-link.js';
import { Original } from './original.js';

const VORGAENGE = gql(`query Vorgaenge($filter: VorgangFilter, $after: String) {
  list: vorgaenge(filter: $filter, first: 50, after: $after) { nodes { ...Vorgang } pageInfo { ...PageInfo } }
}`);

export function VorgangList({ filter }: { filter: VorgangFilter }): ReactNode {
  const [opened, setOpened] = useState<Vorgang>();
  const query = usePages(['lokation', filter.lokationId], VORGAENGE, { filter });
  return (
    <>
      <PagedTable
        query={query}
        columns={[
          'Vorgang',
          'Status',
          'PID',
          t('Absender → Empfänger', 'Sender → recipient'),
          'Lokation',
          t('Eingang', 'Recorded'),
        ]}
        cells={(vorgang) => (
          <>
            <Table.Td>
              <Anchor component="button" inherit fw={500} ta="left" onClick={() => setOpened(vorgang)}>
                {vorgang.vorgangsnummer ?? t('ohne Nummer', 'no number')}
              </Anchor>
              <Text size="xs" c="dimmed">
                {[...new Set(vorgang.problems?.map(({ code }) => code))].join(', ')}
              </Text>
            </Table.Td>
            <Table.Td>
              <StatusBadge status={statusOf(vorgang)} />
            </Table.Td>
            <Table.Td>{vorgang.origin === 'PUSH' ? 'Push' : vorgang.pruefidentifikator}</Table.Td>
            <Table.Td>{[vorgang.sender?.id, vorgang.recipient?.id].filter(Boolean).join(' → ')}</Table.Td>
            <Table.Td>
              {vorgang.lokationIds[0] && <LokationLink id={vorgang.lokationIds[0]} />}
              {vorgang.lokationIds.length > 1 && ` +${vorgang.lokationIds.length - 1}`}
            </Table.Td>
            <Table.Td className="id">{formatDateTime(Date.parse(vorgang.recordedAt))}</Table.Td>
          </>
        )}
        empty={
          <Empty icon={Inbox} title={t('Keine Vorgänge', 'No Vorgänge')}>
            {t(
              'Unter den Vorgängen, die Sie sehen dürfen, passt keiner zu dieser Auswahl.',
              'None of the Vorgänge that you may see matches this choice.',
            )}
          </Empty>
        }
      />
      <SideDrawer
        opened={Boolean(opened)}
        onClose={() => setOpened(undefined)}
        title={`Vorgang ${opened?.vorgangsnummer ?? ''}`}
      >
        {opened && <VorgangDetail vorgang={opened} />}
      </SideDrawer>
    </>
  );
}

function statusOf({ status, retractedAt }: Vorgang): Vorgang['status'] | 'RETRACTED' {
  return retractedAt ? 'RETRACTED' : status;
}

function VorgangDetail({ vorgang }: { vorgang: Vorgang }): ReactNode {
  const { position, nachrichtendatum, lokationIds, retractedAt } = vorgang;
  const status = statusOf(vorgang);
  const problems = vorgang.problems ?? [];
  const faulty = problems.flatMap(({ segment }) => (segment && position ? segment - position : []));
  return (
    <Stack>
      <Group gap="xs">
        <StatusBadge status={status} />
        <Text size="sm" c="dimmed">
          {describeStatus(status).meaning}
        </Text>
      </Group>
      <Facts
        facts={[
          [t('Absender', 'Sender'), vorgang.sender?.id],
          [t('Empfänger', 'Recipient'), vorgang.recipient?.id],
          ['Prüfidentifikator', vorgang.pruefidentifikator],
          [t('Formatversion', 'Format version'), vorgang.formatversion],
          ['Nachrichtendatum', nachrichtendatum && formatDateTime(Date.parse(nachrichtendatum))],
          [t('Eingang', 'Recorded'), formatDateTime(Date.parse(vorgang.recordedAt))],
          [t('Rücknahme', 'Retraction'), retractedAt && formatDateTime(Date.parse(retractedAt))],
          [
            'Lokationen',
            lokationIds.length > 0 &&
              lokationIds.map((id) => (
                <div key={id}>
                  <LokationLink id={id} />
                </div>
              )),
          ],
        ]}
      />
      <DecideLink vorgang={vorgang} />
      <Problems problems={problems} />
      <Original vorgang={vorgang} marked={faulty} height={480} />
    </Stack>
  );
}
