import { Alert, Anchor, Badge, Button, Checkbox, Group, Table, Text } from '@mantine/core';
import { Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { gql, type OutboxFilter } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { useAction } from '../hub/use-action.js';
import { usePages, type NodeOf } from '../hub/use-pages.js';
import { FromTo, Partner } from '../parts/partner.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty, Failure } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { formatCount, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { Kind, kindOf, Lokationen } from '../vorgaenge/kind.js';
import { AcknowledgeDialog, describeFiles, referencesOf } from './acknowledge.js';
import { InterchangeDetail } from './interchange-detail.js';
import { notSending } from './not-sending.js';

const OUTBOX = gql(`query Outbox($filter: OutboxFilter, $lokationId: ID, $pruefidentifikator: String, $after: String) {
  list: outbox(filter: $filter, first: 50, after: $after) {
    nodes {
      ...Interchange
      vorgaenge(first: 2, lokationId: $lokationId, pruefidentifikator: $pruefidentifikator) {
        origin vorgangsnummer pruefidentifikator lokationIds
      }
    }
    pageInfo { ...PageInfo }
  }
}`);

type Row = NodeOf<typeof OUTBOX>;

export function InterchangeList({ filter, isFiltered }: { filter: OutboxFilter; isFiltered: boolean }): ReactNode {
  const { viewer } = useHub();
  const { lokationId, pruefidentifikator } = filter;
  const query = usePages(['outbox'], OUTBOX, { filter, lokationId, pruefidentifikator });
  const [opened, setOpened] = useState<Row>();
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const [asked, setAsked] = useState<readonly string[]>();
  const [done, setDone] = useState(0);
  const findAll = useAction(() => referencesOf(filter), { reloads: false, onSuccess: (found) => setAsked(found) });
  const open = viewer.can('OUTBOX')
    ? (query.data ?? []).filter((row) => !row.acknowledgedAt).map((row) => row.reference)
    : [];
  const selected = ticked.filter((reference) => open.includes(reference));
  return (
    <>
      {done > 0 && (
        <Alert color="teal" p="xs" role="status">
          {t(`${describeFiles(done)} quittiert.`, `${describeFiles(done)} acknowledged.`)}
        </Alert>
      )}
      {open.length > 0 && (
        <Group justify="space-between">
          <Checkbox
            pl="md"
            label={t(`Angezeigte auswählen (${open.length})`, `Select those shown (${open.length})`)}
            checked={selected.length === open.length}
            indeterminate={selected.length > 0 && selected.length < open.length}
            onChange={() => setTicked(selected.length === open.length ? [] : open)}
          />
          <Group gap="xs">
            <Button variant="default" disabled={selected.length === 0} onClick={() => setAsked(selected)}>
              {t(`Auswahl quittieren (${selected.length})`, `Acknowledge selected (${selected.length})`)}
            </Button>
            <Button variant="default" loading={findAll.isPending} onClick={() => findAll.mutate()}>
              {isFiltered
                ? t('Alle Treffer quittieren', 'Acknowledge all hits')
                : t('Alle quittieren', 'Acknowledge all')}
            </Button>
          </Group>
        </Group>
      )}
      {findAll.error && <Failure error={findAll.error} />}
      <PagedTable
        query={query}
        alignTop
        columns={[
          t('Datei', 'File'),
          t('Inhalt', 'Content'),
          'Lokation',
          viewer.operator ? t('Von → an', 'From → to') : t('Empfänger', 'Recipient'),
          t('Geschrieben', 'Written'),
        ]}
        cells={(row) => (
          <>
            <Table.Td>
              <Group gap="sm" wrap="nowrap">
                {open.includes(row.reference) && (
                  <Checkbox
                    aria-label={t(`${row.reference} auswählen`, `Select ${row.reference}`)}
                    checked={selected.includes(row.reference)}
                    onChange={({ currentTarget }) =>
                      setTicked(
                        currentTarget.checked
                          ? [...selected, row.reference]
                          : selected.filter((one) => one !== row.reference),
                      )
                    }
                  />
                )}
                <Anchor component="button" inherit fw={500} onClick={() => setOpened(row)}>
                  {row.reference}
                </Anchor>
              </Group>
              {filter.reference && (
                <Badge variant="dot" color={row.acknowledgedAt ? 'teal' : 'orange'}>
                  {row.acknowledgedAt ? t('Abgeholt', 'Collected') : t('Wartend', 'Waiting')}
                </Badge>
              )}
            </Table.Td>
            <Content {...row} />
            <Table.Td>
              {viewer.operator ? (
                <FromTo from={row.sender.id} to={row.recipient.id} />
              ) : (
                <Partner id={row.recipient.id} stacked />
              )}
            </Table.Td>
            <Table.Td>{formatDateTime(Date.parse(row.createdAt))}</Table.Td>
          </>
        )}
        empty={
          <Empty
            icon={Send}
            title={
              isFiltered
                ? t('Keine Datei passt zum Filter', 'No file matches the filter')
                : t('Keine Dateien', 'No files')
            }
          >
            {!viewer.sendsFor(filter.sender ?? undefined) && notSending()}
          </Empty>
        }
      />
      <SideDrawer
        opened={Boolean(opened)}
        returnFocus={!asked}
        onClose={() => setOpened(undefined)}
        title={`${opened?.type ?? ''} ${opened?.reference ?? ''}`}
      >
        {opened && (
          <InterchangeDetail
            interchange={opened}
            about={{ lokationId, pruefidentifikator }}
            onAcknowledge={
              open.includes(opened.reference)
                ? () => {
                    setAsked([opened.reference]);
                    setOpened(undefined);
                  }
                : undefined
            }
          />
        )}
      </SideDrawer>
      <AcknowledgeDialog
        references={asked}
        onClose={() => setAsked(undefined)}
        onDone={(count) => {
          setDone(count);
          setAsked(undefined);
        }}
      />
    </>
  );
}

/** The kinds and the objects of an interchange's first Vorgänge that the filter finds. */
function Content({ type, vorgaenge, vorgangCount }: Row): ReactNode {
  const kinds = new Map(vorgaenge.map((vorgang) => [vorgang.pruefidentifikator, kindOf(vorgang)]));
  return (
    <>
      <Table.Td>
        {kinds.size === 0 && type}
        {[...kinds].map(([pid, name]) => (
          <div key={pid}>
            <Kind name={name} pid={pid} />
          </div>
        ))}
        {vorgangCount > 1 && (
          <Text size="xs" c="dimmed">
            {t(`${formatCount(vorgangCount)} Vorgänge insgesamt`, `${formatCount(vorgangCount)} Vorgänge in all`)}
          </Text>
        )}
      </Table.Td>
      <Table.Td className="wrapping-ids">
        <Lokationen ids={[...new Set(vorgaenge.flatMap(({ lokationIds }) => lokationIds.slice(0, 1)))]} atMost={2} />
      </Table.Td>
    </>
  );
}
