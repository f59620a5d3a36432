import './lokation.css';
import { Alert, Anchor, Group, Loader, Paper, Tabs, Text } from '@mantine/core';
import { useIsFetching, useQuery } from '@tanstack/react-query';
import { CalendarOff, History as HistoryIcon } from 'lucide-react';
import { use, useMemo, type ReactNode } from 'react';
import { Link } from 'react-router';
import { contains } from '../../domain/period.js';
import { parseInstant } from '../../domain/time.js';
import { BuendelTab } from '../buendel/buendel-tab.js';
import { ErasureTab, isErasable } from '../erasure/erasure-tab.js';
import { FeedContext } from '../feed/feed-context.js';
import { useObjectRefresh } from '../feed/use-object-refresh.js';
import { BUENDEL, catalogueOf } from '../hub/catalogue.js';
import { loadHistory, type History, type Outline } from '../hub/history.js';
import { useHub } from '../hub/hub-context.js';
import type { Moment } from '../hub/moment.js';
import { useToday } from '../hub/use-today.js';
import { withParameters } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { Actions } from '../short-forms/actions.js';
import { formatBound, isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { VorgangList } from '../vorgaenge/vorgang-list.js';
import { scaleOf } from '../zeitstrahl/scale.js';
import { ZeitstrahlTab } from '../zeitstrahl/zeitstrahl-tab.js';
import { CopyId, Lead } from './head.js';
import { StammdatenTab } from './stammdaten-tab.js';
import { TimeControls } from './time-controls.js';
import { useMoment } from './use-moment.js';

const TABS = ['zeitstrahl', 'stammdaten', 'buendel', 'vorgaenge'];

/** With `largeBuendel`, the bundle is read only in its own tab. */
export function Lokation({
  id,
  outline,
  largeBuendel,
}: {
  id: string;
  outline: Outline;
  largeBuendel: boolean;
}): ReactNode {
  const { schema, rows, viewer } = useHub();
  const { objekttyp } = outline;
  const kind = useMemo(
    () => catalogueOf(schema, largeBuendel ? rows.filter(({ path }) => path !== BUENDEL) : rows).get(objekttyp)!,
    [schema, rows, objekttyp, largeBuendel],
  );
  const erasable = isErasable(kind, viewer);
  const [parameters, set] = useParameters();
  const today = useToday();
  const { moment, faults } = useMoment(id, today);
  const historyAt = (knownAt?: string): { queryKey: unknown[]; queryFn(): Promise<History> } => ({
    queryKey: ['lokation', id, 'history', largeBuendel, knownAt],
    queryFn: () => loadHistory(kind, id, knownAt),
  });
  const latest = useQuery(historyAt());
  const history = useQuery(historyAt(moment.knownAt));
  useObjectRefresh(id);

  const slice = history.data?.slices.find((each) => contains(each, moment.at));
  // The time axis also holds the changes that are known today, so that it stands still while "as known at" moves.
  const periods = [latest.data, history.data].flatMap((each) => (each ? [...each.slices, ...each.zuordnungen] : []));
  const scale = scaleOf(
    periods.flatMap(({ from, until }) => [from, until]),
    today,
  );
  const tab = [...TABS, ...(erasable ? ['datenschutz'] : [])].find((name) => name === parameters.tab) ?? TABS[0]!;

  function panel(): ReactNode {
    if (tab === 'vorgaenge') return <Vorgaenge moment={moment} />;
    if (tab === 'datenschutz') return <ErasureTab id={id} kind={kind} />;
    return (
      <Loaded query={history}>
        {(data) => {
          if (data.slices.length === 0) return <NotYetKnown />;
          if (tab === 'zeitstrahl') return <ZeitstrahlTab kind={kind} history={data} scale={scale} moment={moment} />;
          if (!slice) return <NothingOn at={moment.at} />;
          return tab === 'buendel' ? (
            <BuendelTab moment={moment} />
          ) : (
            <StammdatenTab kind={kind} slice={slice} moment={moment} />
          );
        }}
      </Loaded>
    );
  }

  return (
    <Page
      title={`${labelOf(objekttyp)} ${id}`}
      lead={<Lead kind={kind} slice={slice} />}
      actions={
        <>
          <CopyId id={id} />
          <Actions id={id} objekttyp={objekttyp} at={parameters.at ? isoDate(moment.at) : undefined} />
        </>
      }
    >
      {faults.map((fault) => (
        <Alert key={fault} color="orange">
          {fault}
        </Alert>
      ))}
      <TimeControls moment={moment} today={today} breaks={scale.breaks} commits={outline.commits} set={set} />
      <Tabs value={tab} onChange={(chosen) => set({ tab: chosen === TABS[0] ? null : chosen })} keepMounted={false}>
        <Group mb="md" gap={0} justify="flex-end">
          <Tabs.List flex="1 1 auto">
            <Tabs.Tab value="zeitstrahl">Zeitstrahl</Tabs.Tab>
            <Tabs.Tab value="stammdaten">{t('Stammdaten am Stichtag', 'Stammdaten at that date')}</Tabs.Tab>
            <Tabs.Tab value="buendel">Lokationsbündel</Tabs.Tab>
            <Tabs.Tab value="vorgaenge">Vorgänge</Tabs.Tab>
            {erasable && <Tabs.Tab value="datenschutz">{t('Datenschutz', 'Personal data')}</Tabs.Tab>}
          </Tabs.List>
          <Freshness id={id} />
        </Group>
        <Tabs.Panel value={tab}>{panel()}</Tabs.Panel>
      </Tabs>
    </Page>
  );
}

/** Says when the page may be behind the hub. */
function Freshness({ id }: { id: string }): ReactNode {
  const { state } = use(FeedContext);
  const refreshing =
    useIsFetching({ queryKey: ['lokation', id], predicate: (query) => query.state.data !== undefined }) > 0;
  if (state === 'interrupted') {
    return (
      <Text size="xs" c="var(--mantine-color-error)" pl="xs" role="status">
        {t('Keine Verbindung: vielleicht veraltet', 'No connection: may be out of date')}
      </Text>
    );
  }
  return refreshing && <Loader size={14} ml="xs" role="img" aria-label={t('Wird aktualisiert', 'Refreshing')} />;
}

function Vorgaenge({ moment: { id, knownAt } }: { moment: Moment }): ReactNode {
  const known = knownAt && formatBound(parseInstant(knownAt)!);
  return (
    <>
      <Group justify="space-between" mb="xs" gap="xs">
        <Text size="sm" c="dimmed">
          {known
            ? t(
                `Bis ${known} eingegangen, für jeden Stichtag. Der Status ist der heutige.`,
                `Recorded up to ${known}, for any Stichtag. The status is that of today.`,
              )
            : t('Alle Vorgänge, für jeden Stichtag.', 'All Vorgänge, for any Stichtag.')}
        </Text>
        <Anchor component={Link} to={withParameters('/change-sets', { id })} size="sm">
          {t('Wer hat was geändert, und warum?', 'Who changed what, and why?')}
        </Anchor>
      </Group>
      <VorgangList filter={{ lokationId: id }} knownAt={knownAt} />
    </>
  );
}

function NotYetKnown(): ReactNode {
  return (
    <Paper>
      <Empty icon={HistoryIcon} title={t('Damals noch nicht bekannt', 'Not yet known then')}>
        {t('Schieben Sie den Wissensstand nach rechts.', 'Move "as known at" to the right.')}
      </Empty>
    </Paper>
  );
}

function NothingOn({ at }: { at: number }): ReactNode {
  return (
    <Paper>
      <Empty icon={CalendarOff} title={t(`Keine Daten am ${formatBound(at)}`, `No data on ${formatBound(at)}`)}>
        {t(
          'Die Lokation besteht an diesem Tag nicht, oder Sie haben dann keine Rolle. Der Zeitstrahl zeigt Ihre Zeiträume.',
          'The Lokation does not exist on that day, or you have no role then. The Zeitstrahl shows your periods.',
        )}
      </Empty>
    </Paper>
  );
}
