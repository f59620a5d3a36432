import { Anchor, Table, Text } from '@mantine/core';
import { Inbox } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { gql, type VorgangFilter } from '../hub/gql.js';
import { usePages, type NodeOf } from '../hub/use-pages.js';
import { FromTo } from '../parts/partner.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty } from '../parts/states.js';
import { StatusBadge } from '../parts/status.js';
import { PagedTable } from '../parts/tables.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { wordingOf } from '../text/problems.js';
import { Kind, kindOf, Lokationen } from './kind.js';
import { statusOf, VorgangDetail } from './vorgang-detail.js';

const VORGAENGE = gql(`query Vorgaenge($filter: VorgangFilter, $knownAt: Instant, $after: String) {
  list: vorgaenge(filter: $filter, knownAt: $knownAt, first: 50, after: $after) {
    nodes { ...Vorgang changeSet { id } }
    pageInfo { ...PageInfo }
  }
}`);

export function VorgangList({ filter, knownAt }: { filter: VorgangFilter; knownAt?: string }): ReactNode {
  const [opened, setOpened] = useState<NodeOf<typeof VORGAENGE>>();
  const query = usePages(['lokation', filter.lokationId], VORGAENGE, { filter, knownAt });
  return (
    <>
      <PagedTable
        query={query}
        alignTop
        columns={['Vorgang', 'Status', t('Von → an', 'From → to'), 'Lokation', t('Eingang', 'Recorded')]}
        cells={(vorgang) => {
          const problem = vorgang.problems?.find(({ severity }) => severity === 'ERROR') ?? vorgang.problems?.[0];
          return (
            <>
              <Table.Td>
                <Anchor
                  component="button"
                  inherit
                  fw={500}
                  ta="left"
                  className="breakable"
                  onClick={() => setOpened(vorgang)}
                >
                  {vorgang.vorgangsnummer ?? t('ohne Nummer', 'no number')}
                </Anchor>
                <div>
                  <Kind name={kindOf(vorgang)} pid={vorgang.pruefidentifikator} />
                </div>
              </Table.Td>
              <Table.Td>
                <StatusBadge status={statusOf(vorgang)} />
                {problem && (
                  <Text size="xs" c="dimmed" maw={220} lineClamp={2}>
                    {wordingOf(problem).fault}
                  </Text>
                )}
              </Table.Td>
              <Table.Td>
                <FromTo from={vorgang.sender?.id} to={vorgang.recipient?.id} />
              </Table.Td>
              <Table.Td className="wrapping-ids">
                <Lokationen ids={vorgang.lokationIds} atMost={1} />
              </Table.Td>
              <Table.Td>{formatDateTime(Date.parse(vorgang.recordedAt))}</Table.Td>
            </>
          );
        }}
        empty={
          <Empty icon={Inbox} title={t('Keine Vorgänge', 'No Vorgänge')}>
            {t(
              'Unter den Vorgängen, die Sie sehen dürfen, passt keiner zu dieser Auswahl.',
              'None of the Vorgänge that you may see matches this choice.',
            )}
            {filter.vorgangsnummer &&
              t(' Eine Vorgangsnummer muss vollständig sein.', ' A Vorgangsnummer must be whole.')}
          </Empty>
        }
      />
      <SideDrawer
        opened={Boolean(opened)}
        onClose={() => setOpened(undefined)}
        title={`Vorgang ${opened?.vorgangsnummer ?? ''}`}
      >
        {opened && <VorgangDetail vorgang={opened} changeSetId={opened.changeSet?.id} />}
      </SideDrawer>
    </>
  );
}
