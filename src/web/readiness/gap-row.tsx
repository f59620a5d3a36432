import { Anchor, Button, Group, Table, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useHub } from '../hub/hub-context.js';
import { useAction } from '../hub/use-action.js';
import type { Gap } from '../hub/use-readiness.js';
import { LONG_AGO } from '../mass-change/form.js';
import { columnsFor, takesOneValue } from '../mass-change/stammdaten.js';
import { LokationLink, ObjekttypBadge, withParameters } from '../parts/links.js';
import { More } from '../parts/more.js';
import { saveFile } from '../parts/save-file.js';
import { Failure } from '../parts/states.js';
import { formatCount, isoDate } from '../text/format.js';
import { language, t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { describePid } from '../text/pids.js';
import { describeProblem } from '../text/problems.js';
import { idsWith, tableOf, type Trial } from './gap-objects.js';

interface Props {
  gap: Gap;
  trial: Trial;
}

const SMALL = { size: 'compact-sm', variant: 'light' };

export function GapRow({ gap, trial }: Props): ReactNode {
  const [opened, { toggle }] = useDisclosure();
  const { objekttyp, code, count, pruefidentifikatoren: pids } = gap;
  const label = gap.label[language.get()];
  return (
    <>
      <Table.Tr style={{ verticalAlign: 'top' }}>
        <Table.Td className="breakable">
          <Text inherit fw={500}>
            {label}
          </Text>
          <Text size="xs" c="dimmed">
            {code === 'MISSING_MUSS' ? t('Fehlt.', 'Missing.') : describeProblem(gap)}{' '}
            {pids &&
              `${t('Hält auf', 'Holds back')}: ${pids.map((pid) => `${describePid(pid).replace(/^Änderung: /, '')} (${pid})`).join(', ')}`}
          </Text>
        </Table.Td>
        <Table.Td>
          <Group gap="xs">
            <ObjekttypBadge objekttyp={objekttyp} />
            <Anchor component="button" inherit aria-expanded={opened} onClick={toggle}>
              {opened
                ? t(`${formatCount(count)} verbergen`, `Hide ${formatCount(count)}`)
                : t(`${formatCount(count)} anzeigen`, `Show ${formatCount(count)}`)}
            </Anchor>
          </Group>
        </Table.Td>
        <Table.Td>
          <Remedy gap={gap} trial={trial} onList={toggle} />
        </Table.Td>
      </Table.Tr>
      {opened && (
        <Table.Tr>
          <Table.Td colSpan={3} bg="var(--canvas)">
            <Objects gap={gap} trial={trial} />
          </Table.Td>
        </Table.Tr>
      )}
    </>
  );
}

function Remedy({ gap, trial, onList }: Props & { onList(): void }): ReactNode {
  const { viewer, catalogue } = useHub();
  const { objekttyp, stammdatum, code, count, lokationIds } = gap;
  if (gap.ofOtherParty) {
    const rolle = labelOf(gap.verantwortlich);
    return (
      <Text inherit c="dimmed">
        {t(`Das kann nur der ${rolle} angeben.`, `Only the ${rolle} can give it.`)}
      </Text>
    );
  }
  if (!viewer.can('PUSH')) return null;
  const parameters = { gap: stammdatum, code, objekttyp, ...trial, at: isoDate(Date.parse(trial.at)) };
  return (
    <Group gap={6}>
      {code === 'NO_LIEFERANT' && (
        <Button {...SMALL} component={Link} to="/gaps">
          {t('Zur Grundversorgung', 'To the Grundversorgung')}
        </Button>
      )}
      {takesOneValue(catalogue.get(objekttyp)!, stammdatum) ? (
        <Button {...SMALL} component={Link} to={withParameters('/mass-change', parameters)}>
          {count === 1 ? t('Wert nachtragen', 'Give the value') : t('Ein Wert für alle', 'One value for all')}
        </Button>
      ) : count === 1 ? (
        <Button {...SMALL} component={Link} to={formOf(lokationIds[0]!, gap, trial)}>
          {t('Lokation ändern', 'Change the Lokation')}
        </Button>
      ) : (
        <Button {...SMALL} onClick={onList}>
          {t('Einzeln ändern', 'Change one by one')}
        </Button>
      )}
      {count > 1 && <AsTable gap={gap} trial={trial} />}
    </Group>
  );
}

/** The way for values that differ from object to object. */
function AsTable({ gap, trial }: Props): ReactNode {
  const { viewer, catalogue } = useHub();
  const kind = catalogue.get(gap.objekttyp)!;
  const path = columnsFor(kind, gap.stammdatum);
  const download = useAction(
    async () => {
      // The supplier's column cuts the rows at each change of supplier, and tells the operator's load who speaks.
      const { perSupply } = kind.stammdaten.find((each) => each.path === path)!;
      const namesSupplier = viewer.rolle !== 'LF' && (perSupply || gap.verantwortlich === 'LF');
      const table = await tableOf(gap, trial, LONG_AGO, namesSupplier ? ['lieferant', path!] : [path!]);
      saveFile(table, `${t('luecke', 'gap')}-${gap.stammdatum}.csv`);
    },
    { reloads: false },
  );
  if (!path) return null;
  return (
    <>
      <Button {...SMALL} loading={download.isPending} onClick={() => download.mutate()}>
        {t('Als Tabelle', 'As a table')}
      </Button>
      {download.error && <Failure error={download.error} />}
      {download.isSuccess && (
        <Text size="xs" c="dimmed" role="status">
          {t('Füllen Sie die Tabelle aus. Dann: ', 'Fill in the table. Then: ')}
          <Anchor component={Link} to="/upload" inherit underline="always">
            {t('Tabelle einlesen', 'Read the table')}
          </Anchor>
        </Text>
      )}
    </>
  );
}

function Objects({ gap, trial }: Props): ReactNode {
  const { viewer } = useHub();
  const more = useInfiniteQuery({
    queryKey: ['gap', gap, trial],
    queryFn: ({ pageParam: after }) => idsWith(gap, trial, after),
    initialData: { pages: [gap.lokationIds], pageParams: [undefined] },
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (last, all) => (all.flat().length < gap.count ? last.at(-1) : undefined),
    staleTime: 'static',
    gcTime: 0,
  });
  const mayChange = viewer.can('PUSH') && (viewer.operator || !gap.ofOtherParty);
  return (
    <>
      <Group gap="4px 24px" component="ul" className="items">
        {more.data.pages.flat().map((id) => (
          <li key={id}>
            <LokationLink id={id} />{' '}
            {mayChange && (
              <Anchor
                component={Link}
                to={formOf(id, gap, trial)}
                size="xs"
                aria-label={t(`${id} ändern`, `Change ${id}`)}
              >
                ({t('ändern', 'change')})
              </Anchor>
            )}
          </li>
        ))}
      </Group>
      {more.error && <Failure error={more.error} />}
      {more.hasNextPage && <More onClick={more.fetchNextPage} loading={more.isFetchingNextPage} />}
    </>
  );
}

function formOf(id: string, { stammdatum }: Gap, { at }: Trial): string {
  return withParameters('/push', { id, from: isoDate(Date.parse(at)), stammdaten: stammdatum });
}
