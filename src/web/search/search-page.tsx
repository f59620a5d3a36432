import { Button, Group, Paper, Table } from '@mantine/core';
import { useInfiniteQuery, useMutation } from '@tanstack/react-query';
import { Database, Download, SearchX } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { Navigate } from 'react-router';
import { useHub } from '../hub/hub-context.js';
import { summaryOf } from '../hub/values.js';
import { DateFilter } from '../parts/date-filter.js';
import { LokationLink, lokationPath, ObjekttypBadge } from '../parts/links.js';
import { More } from '../parts/more.js';
import { Page } from '../parts/page.js';
import { saveFile } from '../parts/save-file.js';
import { Empty, Failure, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { isoDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { lokationIdIn } from './filters.js';
import { csvOf } from './search-csv.js';
import { searchPage, type Hit, type PendingFilter } from './search.js';

export function SearchPage(): ReactNode {
  const [parameters, set] = useParameters();
  const [today] = useState(() => isoDate(Date.now()));
  const stichtag = useRef<HTMLInputElement>(null);
  const search = { text: parameters.q?.trim() ?? '', at: parseDate(parameters.at ?? '') ?? parameters.at ?? today };
  const query = useInfiniteQuery({
    queryKey: ['search', search],
    queryFn: ({ pageParam }) => searchPage(search, pageParam),
    initialPageParam: null as PendingFilter[] | null,
    getNextPageParam: ({ pending }) => (pending.length > 0 ? pending : null),
    select: ({ pages }) => [...new Map(pages.flatMap(({ hits }) => hits).map((hit) => [hit.lokationId, hit])).values()],
  });
  const download = useMutation({
    mutationFn: async () => saveFile(await csvOf(search), `stammdaten-${search.at}.csv`),
  });
  // A link to today's state names no date, so that it shows the current state on a later day too.
  const dateOf = (hit: Hit): string | undefined => {
    const date = isoDate(Date.parse(hit.at));
    return date === today ? undefined : date;
  };

  const named = query.data?.find(({ lokationId }) => lokationId === lokationIdIn(search.text));
  if (named) return <Navigate replace to={lokationPath(named.lokationId, { at: dateOf(named) })} />;
  return (
    <Page
      title={
        search.text ? t(`Treffer für „${search.text}“`, `Results for "${search.text}"`) : t('Bestand', 'Portfolio')
      }
      lead={t(
        'Suchen Sie oben nach einer ID, Zählernummer oder Adresse, einer MP-ID oder einem Bilanzkreis.',
        'Search above for an ID, a meter number, an address, an MP-ID or a Bilanzkreis.',
      )}
      actions={
        <Group gap="xs" align="flex-end">
          <DateFilter ref={stichtag} label="Stichtag" value={search.at} onChange={(at) => set({ at })} />
          <Button
            variant="default"
            leftSection={<Download size={16} />}
            disabled={!query.data?.length}
            loading={download.isPending}
            onClick={() => stichtag.current!.reportValidity() && download.mutate()}
          >
            {t('Als CSV herunterladen', 'Download as CSV')}
          </Button>
        </Group>
      }
    >
      {download.error && <Failure error={download.error} retry={download.mutate} />}
      <Loaded query={query}>
        {(hits) => (
          <Paper>
            {hits.length > 0 ? (
              <HitTable hits={hits} dateOf={dateOf} />
            ) : (
              !query.hasNextPage && <Nothing searched={search.text !== ''} />
            )}
            {query.hasNextPage && <More onClick={query.fetchNextPage} loading={query.isFetchingNextPage} />}
          </Paper>
        )}
      </Loaded>
    </Page>
  );
}

function HitTable({ hits, dateOf }: { hits: readonly Hit[]; dateOf(hit: Hit): string | undefined }): ReactNode {
  const anschrift = useHub().schema.getType('Anschrift')!;
  return (
    <Table.ScrollContainer minWidth={900} type="native">
      <Table highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            <Table.Th colSpan={2}>Lokation</Table.Th>
            {['Anschrift', 'Zähler', 'Lieferant'].map((title) => (
              <Table.Th key={title}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {hits.map((hit) => (
            <Table.Tr key={hit.lokationId}>
              <Table.Td w={1} pr={0}>
                <ObjekttypBadge objekttyp={hit.objekttyp} />
              </Table.Td>
              <Table.Td fw={500}>
                <LokationLink id={hit.lokationId} parameters={{ at: dateOf(hit) }} />
              </Table.Td>
              <Table.Td>{hit.anschrift && summaryOf(hit.anschrift, anschrift)}</Table.Td>
              <Table.Td>{hit.zaehler?.map(({ geraetenummer }) => geraetenummer).join(', ')}</Table.Td>
              <Table.Td>{hit.lieferant?.id}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

function Nothing({ searched }: { searched: boolean }): ReactNode {
  return searched ? (
    <Empty icon={SearchX} title={t('Nichts gefunden', 'Nothing found')}>
      {t(
        'IDs, Zählernummern und Straßennamen müssen vollständig sein. Gefunden wird nur, was Sie am Stichtag sehen dürfen.',
        'IDs, meter numbers and street names must be complete. Only what you may see on the Stichtag is found.',
      )}
    </Empty>
  ) : (
    <Empty icon={Database} title={t('Keine Lokationen an diesem Stichtag', 'No Lokationen on this Stichtag')}>
      {t(
        'Wählen Sie einen anderen Tag, oder lesen Sie eine UTILMD- oder CSV-Datei ein.',
        'Choose another day, or read in a UTILMD or CSV file.',
      )}
    </Empty>
  );
}
