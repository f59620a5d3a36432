import { Alert, Badge, Button, CopyButton, Group, Paper, Tabs } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CalendarOff, Check, Copy, History as HistoryIcon, Pencil, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { contains } from '../../domain/period.js';
import { addDays, parseInstant } from '../../domain/time.js';
import { BuendelTab } from '../buendel/buendel-tab.js';
import { ErasureTab, personalPaths } from '../erasure/erasure-tab.js';
import type { Kind } from '../hub/catalogue.js';
import { loadHistory, loadOutline, type History, type Outline } from '../hub/history.js';
import { useHub } from '../hub/hub-context.js';
import type { Slice } from '../hub/types.js';
import { summaryOf } from '../hub/values.js';
import { withParameters } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { formatBound, isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { VorgangList } from '../vorgaenge/vorgang-list.js';
import { scaleOf } from '../zeitstrahl/scale.js';
import { ZeitstrahlTab } from '../zeitstrahl/zeitstrahl-tab.js';
import { StammdatenTab } from './stammdaten-tab.js';
import { TimeControls } from './time-controls.js';

export function LokationPage(): ReactNode {
  const id = useParams().id!;
  const query = useQuery({ queryKey: ['lokation', id, 'outline'], queryFn: () => loadOutline(id) });
  return (
    <Loaded query={query}>
      {(outline) => (outline ? <Lokation id={id} outline={outline} /> : <Unknown id={id} />)}
    </Loaded>
  );
}

function Unknown({ id }: { id: string }): ReactNode {
  return (
    <Page title={id}>
      <Paper>
        <Empty icon={SearchX} title={t('Keine solche Lokation', 'No such Lokation')}>
          {t(
            'Der Hub kennt diese ID nicht, oder Sie haben dort keine Rolle.',
            'The hub does not know this ID, or you have no role on it.',
          )}
        </Empty>
      </Paper>
    </Page>
  );
}

const TABS = ['zeitstrahl', 'stammdaten', 'buendel', 'vorgaenge'];

function Lokation({ id, outline }: { id: string; outline: Outline }): ReactNode {
  const kind = useHub().catalogue.get(outline.objekttyp)!;
  const erasable = useHub().viewer.operator && personalPaths(kind).length > 0;
  const [parameters, set] = useParameters();
  const [today] = useState(() => addDays(Date.now(), 0));
  const { knownAt } = parameters;
  const historyAt = (known?: string): { queryKey: unknown[]; queryFn(): Promise<History> } => ({
    queryKey: ['lokation', id, 'history', known],
    queryFn: () => loadHistory(kind, id, known),
  });
  const latest = useQuery(historyAt());
  const history = useQuery({ ...historyAt(knownAt), placeholderData: keepPreviousData });

  const linked = parseInstant(parameters.at ?? '');
  const moment = { id, at: linked ?? today, knownAt };
  const slice = history.data?.slices.find((each) => contains(each, moment.at));
  // The time axis also holds the changes that are known today, so that it stands still while "as known at" moves.
  const periods = [latest.data, history.data].flatMap((each) => (each ? [...each.slices, ...each.zuordnungen] : []));
  const scale = scaleOf(
    periods.flatMap(({ from, until }) => [from, until]),
    today,
  );
  const tab = [...TABS, ...(erasable ? ['datenschutz'] : [])].find((name) => name === parameters.tab) ?? TABS[0]!;

  return (
    <Page
      title={`${labelOf(kind.objekttyp)} ${id}`}
      lead={<Lead kind={kind} slice={slice} />}
      actions={<Actions id={id} from={isoDate(moment.at)} />}
    >
      {parameters.at && linked === undefined && (
        <Alert color="orange">
          {t(
            `„${parameters.at}“ ist kein Datum. Sie sehen den heutigen Tag.`,
            `"${parameters.at}" is no date. You see today.`,
          )}
        </Alert>
      )}
      <TimeControls moment={moment} breaks={scale.breaks} commits={outline.commits} set={set} />
      <Tabs value={tab} onChange={(chosen) => set({ tab: chosen === TABS[0] ? null : chosen })} keepMounted={false}>
        <Tabs.List mb="md">
          <Tabs.Tab value="zeitstrahl">Zeitstrahl</Tabs.Tab>
          <Tabs.Tab value="stammdaten">{t('Stammdaten am Stichtag', 'Stammdaten at that date')}</Tabs.Tab>
          <Tabs.Tab value="buendel">Lokationsbündel</Tabs.Tab>
          <Tabs.Tab value="vorgaenge">Vorgänge</Tabs.Tab>
          {erasable && <Tabs.Tab value="datenschutz">{t('Datenschutz', 'Personal data')}</Tabs.Tab>}
        </Tabs.List>
        <Tabs.Panel value={tab} aria-busy={history.isPlaceholderData}>
          <Loaded query={history}>
            {(data) => {
              if (tab === 'vorgaenge') return <VorgangList filter={{ lokationId: id }} />;
              if (tab === 'datenschutz') return <ErasureTab id={id} kind={kind} />;
              if (data.slices.length === 0) return <NotYetKnown />;
              if (tab === 'zeitstrahl')
                return <ZeitstrahlTab kind={kind} history={data} scale={scale} moment={moment} />;
              if (!slice) return <NothingOn at={moment.at} />;
              return tab === 'buendel' ? (
                <BuendelTab moment={moment} />
              ) : (
                <StammdatenTab kind={kind} slice={slice} moment={moment} />
              );
            }}
          </Loaded>
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}

function Lead({ kind, slice }: { kind: Kind; slice?: Slice }): ReactNode {
  const [status, richtung, anschrift] = ['status', 'energierichtung', 'anschrift'].map((path) => {
    const type = kind.stammdaten.find((stammdatum) => stammdatum.path === path)?.type;
    return type && slice?.values[path] ? summaryOf(slice.values[path], type) : undefined;
  });
  return (
    <Group gap="xs" mih={24}>
      {status && (
        <Badge variant="dot" color={slice?.values.status === 'AKTIV' ? 'teal' : 'gray'}>
          {status}
        </Badge>
      )}
      {[richtung, anschrift].filter(Boolean).join(' · ')}
    </Group>
  );
}

function Actions({ id, from }: { id: string; from: string }): ReactNode {
  const { viewer } = useHub();
  return (
    <>
      <CopyButton value={id}>
        {({ copied, copy }) => (
          <Button variant="default" leftSection={copied ? <Check size={15} /> : <Copy size={15} />} onClick={copy}>
            {t('ID kopieren', 'Copy the ID')}
          </Button>
        )}
      </CopyButton>
      {viewer.canWrite && (
        <Button component={Link} to={withParameters('/push', { id, from })} leftSection={<Pencil size={15} />}>
          {t('Ändern', 'Change')}
        </Button>
      )}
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
