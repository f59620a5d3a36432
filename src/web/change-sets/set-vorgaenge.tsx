import { Anchor, Button, Group, SegmentedControl, Table } from '@mantine/core';
import { useInfiniteQuery, type UseInfiniteQueryResult } from '@tanstack/react-query';
import { Inbox } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type VorgangStatus } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { nextCursor, type Vorgang } from '../hub/types.js';
import { Partner } from '../parts/partner.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty } from '../parts/states.js';
import { describeStatus, StatusBadge } from '../parts/status.js';
import { PagedTable } from '../parts/tables.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { Kind, kindOf, Lokationen } from '../vorgaenge/kind.js';
import { statusOf, VorgangDetail } from '../vorgaenge/vorgang-detail.js';
import type { ChangeSet } from './change-set.js';
import type { Retracted } from './retract-drawer.js';

const STATUSES: readonly VorgangStatus[] = ['APPLIED', 'HELD', 'REJECTED'];

/** The Vorgänge of a change set. With `onRetract`, each that counts can be taken back by itself. */
export function SetVorgaenge({
  set,
  onRetract,
}: {
  set: ChangeSet;
  onRetract?(retracted: Retracted): void;
}): ReactNode {
  const { viewer } = useHub();
  const [parameters, setParameters] = useParameters();
  const [opened, setOpened] = useState<Vorgang>();
  const status = STATUSES.find((each) => each === parameters.status);
  const query = useVorgaenge(set.id, status);

  function retractButton({
    sender,
    vorgangsnummer,
    lokationIds: [id],
    retractedAt,
    status: judged,
  }: Vorgang): ReactNode {
    // What a party has received or vouched for, it takes back only with the whole set.
    const isOwn = viewer.operator || viewer.marktpartnerId === sender?.id;
    if (!onRetract || !sender || !vorgangsnummer || !isOwn || retractedAt || judged === 'REJECTED') return null;
    const retracted = {
      title: id ? t(`Vorgang zu ${id}`, `Vorgang about ${id}`) : `Vorgang ${vorgangsnummer}`,
      vorgang: { sender: sender.id, vorgangsnummer },
    };
    return (
      <Button size="compact-xs" variant="subtle" onClick={() => onRetract(retracted)}>
        {t('Zurücknehmen …', 'Take back …')}
      </Button>
    );
  }

  return (
    <>
      {set.counts.applied < set.counts.total && (
        <Group>
          <SegmentedControl
            aria-label="Status"
            value={status ?? 'ALL'}
            onChange={(chosen) => setParameters({ status: chosen === 'ALL' ? null : chosen })}
            data={[
              { value: 'ALL', label: t('Alle', 'All') },
              ...STATUSES.map((value) => ({ value, label: describeStatus(value).label })),
            ]}
          />
        </Group>
      )}
      <PagedTable
        query={query}
        columns={['Lokation', 'Vorgang', t('Absender', 'Sender'), 'Status']}
        cells={(vorgang) => (
          <>
            <Table.Td className="wrapping-ids">
              <Lokationen ids={vorgang.lokationIds} atMost={1} />
            </Table.Td>
            <Table.Td maw={220}>
              <Anchor
                component="button"
                inherit
                ta="left"
                display="block"
                maw={200}
                truncate
                onClick={() => setOpened(vorgang)}
              >
                {vorgang.vorgangsnummer ?? t('ohne Nummer', 'no number')}
              </Anchor>
              <Kind name={kindOf(vorgang)} pid={vorgang.pruefidentifikator} />
            </Table.Td>
            <Table.Td>
              <Partner id={vorgang.sender?.id} stacked />
            </Table.Td>
            <Table.Td>
              <Group gap="xs" justify="space-between" wrap="nowrap">
                <StatusBadge status={statusOf(vorgang)} />
                {retractButton(vorgang)}
              </Group>
            </Table.Td>
          </>
        )}
        empty={<Empty icon={Inbox} title={t('Kein Vorgang hat diesen Status', 'No Vorgang has this status')} />}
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

const VORGAENGE = gql(`query SetVorgaenge($id: ID!, $status: VorgangStatus, $after: String) {
  changeSet(id: $id) { vorgaenge(status: $status, first: 50, after: $after) { nodes { ...Vorgang } pageInfo { ...PageInfo } } }
}`);

function useVorgaenge(id: string, status: VorgangStatus | undefined): UseInfiniteQueryResult<Vorgang[]> {
  return useInfiniteQuery({
    queryKey: ['change-sets', id, 'vorgaenge', status],
    queryFn: async ({ pageParam: after }) => (await graphql(VORGAENGE, { id, status, after })).changeSet!.vorgaenge,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
  });
}
