import { Anchor, Button, Group, Loader, Paper, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Download, PencilLine } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { Link, Navigate, useNavigate } from 'react-router';
import { hasVorgaenge } from '../hub/history.js';
import { useHub } from '../hub/hub-context.js';
import { useAction } from '../hub/use-action.js';
import { useToday } from '../hub/use-today.js';
import { DateFilter } from '../parts/date-filter.js';
import { findById, pathOfHit } from '../parts/hits.js';
import { lokationIdIn } from '../parts/ids.js';
import { lokationPath, withParameters } from '../parts/links.js';
import { More } from '../parts/more.js';
import { Page } from '../parts/page.js';
import { saveFile } from '../parts/save-file.js';
import { Failure, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { formatCount, isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { criteriaOf, isFiltered, type Criteria } from './criteria.js';
import { faultsOf } from './faults.js';
import { FilterForm } from './filter-form.js';
import { HitTable } from './hit-table.js';
import { CannotMatch, Nothing } from './nothing.js';
import { csvOf } from './search-csv.js';
import { MAX_TEXT_HITS, tooManyHits } from './selection.js';
import { countHits, useHits } from './use-hits.js';

/** Counting reads each object, so a larger portfolio is counted on request. */
const COUNTED_AT_ONCE = 10_000;

export function SearchPage(): ReactNode {
  const hub = useHub();
  const navigate = useNavigate();
  const [parameters, set] = useParameters();
  const stichtag = useRef<HTMLInputElement>(null);
  const asked = criteriaOf(parameters);
  const today = isoDate(useToday());
  const criteria = { ...asked, at: asked.at ?? today };
  const { text, at, filter } = criteria;
  const faults = faultsOf(criteria, hub);
  const [fault] = Object.values(faults);
  const query = useHits(criteria, !fault);
  const download = useAction(async () => saveFile(await csvOf(criteria), `stammdaten-${at}.csv`), { reloads: false });
  const id = fault ? undefined : lokationIdIn(text);
  const named = useQuery({
    queryKey: ['search', 'page of', id, asked.at],
    queryFn: () => pageOfId(id!, asked.at),
    enabled: Boolean(id),
    gcTime: 0,
  });

  if (named.data) return <Navigate replace to={named.data} />;
  const narrowed = Boolean(text) || isFiltered(criteria);
  const found = !fault && Boolean(query.data?.length);
  return (
    <Page
      title={text ? t(`Treffer für „${text}“`, `Results for "${text}"`) : t('Bestand', 'Portfolio')}
      lead={
        <Group gap="xs" mih={22}>
          {found && (
            <Count
              key={JSON.stringify(criteria)}
              criteria={criteria}
              known={query.hasNextPage || query.data!.length >= MAX_TEXT_HITS ? undefined : query.data!.length}
            />
          )}
          {narrowed && (
            <Anchor component={Link} to={withParameters('/suche', { at: asked.at })} inherit underline="always">
              {t('Suche zurücksetzen', 'Reset the search')}
            </Anchor>
          )}
        </Group>
      }
      actions={
        <Group gap="xs" align="flex-end">
          <DateFilter ref={stichtag} label="Stichtag" w={140} value={at} onChange={(date) => set({ at: date })} />
          <Button
            variant="default"
            leftSection={<Download size={16} />}
            disabled={!found}
            loading={download.isPending}
            onClick={() => stichtag.current!.reportValidity() && download.mutate()}
          >
            {t('Als CSV herunterladen', 'Download as CSV')}
          </Button>
          {hub.viewer.can('PUSH') && narrowed && (
            <Button
              leftSection={<PencilLine size={16} />}
              disabled={!found}
              onClick={() => stichtag.current!.reportValidity() && navigate(withParameters('/mass-change', parameters))}
            >
              {t('Alle Treffer ändern', 'Change all hits')}
            </Button>
          )}
        </Group>
      }
    >
      <FilterForm filter={filter} faults={faults} set={set} />
      {download.error && <Failure error={download.error} />}
      {fault ? (
        <CannotMatch>{fault}</CannotMatch>
      ) : (
        <Loaded query={named.isLoading ? { ...query, data: undefined } : query}>
          {(hits) =>
            hits.length === 0 ? (
              <Nothing criteria={criteria} />
            ) : (
              <Paper>
                <HitTable hits={hits} label={t('Treffer', 'Hits')} pathOf={(hit) => pathOfHit(hit, asked.at)} />
                {query.hasNextPage && <More onClick={query.fetchNextPage} loading={query.isFetchingNextPage} />}
              </Paper>
            )
          }
        </Loaded>
      )}
    </Page>
  );
}

/** The address of the page of an ID that has an object or Vorgänge. Any other may still be a meter's or a customer's number. */
async function pageOfId(id: string, at: string | undefined): Promise<string | null> {
  const hit = await findById(id, at);
  if (hit) return pathOfHit(hit, at);
  return (await hasVorgaenge(id)) ? lokationPath(id) : null;
}

/** `known` is the number of hits, where all are on the screen. */
function Count({ criteria, known }: { criteria: Criteria; known?: number }): ReactNode {
  const [atMost, setAtMost] = useState<number | undefined>(COUNTED_AT_ONCE);
  const query = useQuery({
    queryKey: ['search', 'count', criteria, atMost],
    queryFn: () => countHits(criteria, atMost),
    enabled: known === undefined,
    gcTime: 0,
  });
  const { count, more } = known === undefined ? (query.data ?? {}) : { count: known, more: false };
  if (count === undefined) {
    return query.error ? (
      t('Die Treffer ließen sich nicht zählen.', 'The hits could not be counted.')
    ) : (
      <Loader size={14} />
    );
  }
  if (more && criteria.text) return <span role="status">{tooManyHits(count)}</span>;
  const number = formatCount(count);
  return (
    <>
      <Text inherit fw={600} role="status">
        {more
          ? t(`Mehr als ${number} Treffer`, `More than ${number} hits`)
          : t(`${number} Treffer`, count === 1 ? '1 hit' : `${number} hits`)}
      </Text>
      {more && (
        <Anchor component="button" inherit underline="always" onClick={() => setAtMost(undefined)}>
          {t('Alle zählen', 'Count all')}
        </Anchor>
      )}
    </>
  );
}
