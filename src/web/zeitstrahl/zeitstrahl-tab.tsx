import { Group, Paper, Switch, Text } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { contains } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import type { Kind } from '../hub/catalogue.js';
import { isZuordnung, zuordnungenOf, type History } from '../hub/history.js';
import type { Moment } from '../hub/moment.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { Picture } from './picture.js';
import { runsOf } from './runs.js';
import type { Scale } from './scale.js';
import { SlicePanel } from './slice-panel.js';

interface Props {
  kind: Kind;
  history: History;
  scale: Scale;
  moment: Moment;
}

export function ZeitstrahlTab({ kind, history, scale, moment }: Props): ReactNode {
  const [{ feld, alle }, set] = useParameters();
  const lanes = kind.stammdaten.map((stammdatum) => {
    const zuordnungen = zuordnungenOf(history, stammdatum.path);
    const cuts = zuordnungen.map(({ from }) => from);
    return { ...stammdatum, zuordnungen, runs: runsOf(history.slices, stammdatum.path, cuts) };
  });
  const shown = lanes.filter(({ path, runs }) => alle || path === feld || runs.some(({ withheld }) => !withheld));
  const values = shown.filter(({ path }) => !isZuordnung(path));
  const sections = [
    { title: 'Zuordnungen', lanes: shown.filter(({ path }) => isZuordnung(path)) },
    {
      title: t('Stammdaten mit Änderungen', 'Stammdaten that change'),
      lanes: values.filter(({ runs }) => runs.length > 1),
    },
    { title: t('Weitere Stammdaten', 'Other Stammdaten'), lanes: values.filter(({ runs }) => runs.length <= 1) },
  ];
  const selected = lanes.find(({ path }) => path === feld);
  const panel = selected && (
    <SlicePanel
      stammdatum={selected}
      run={selected.runs.find((run) => contains(run, moment.at))}
      zuordnung={selected.zuordnungen.find((zuordnung) => contains(zuordnung, moment.at))}
      moment={moment}
      onClose={() => set({ feld: null })}
    />
  );
  // In a narrower window the panel opens under its lane, where it covers nothing. The width is that of `.with-aside`.
  const beside = useMediaQuery('(width >= 1300px)', undefined, { getInitialValueInEffect: false });

  return (
    <div className="with-aside">
      <Paper p="md" pt={6}>
        <Picture
          sections={sections}
          scale={scale}
          at={moment.at}
          selected={feld}
          below={!beside && panel}
          onMove={(at) => set({ at: describeInstant(at) })}
          onSelect={(path, run) =>
            set({ feld: path, ...(!contains(run, moment.at) && { at: describeInstant(run.from) }) })
          }
        />
        <Group justify="space-between" mt="md">
          <Switch
            size="xs"
            label={t('Auch leere und nicht lesbare zeigen', 'Show empty and withheld ones too')}
            checked={Boolean(alle)}
            onChange={() => set({ alle: alle ? null : '1' })}
          />
          <Text size="xs" c="dimmed">
            {t(
              'Ein Klick auf eine Zeitscheibe zeigt ihre Herkunft. Lange Zeiträume sind gestaucht.',
              'Click a slice to see who said so. Long periods are squeezed.',
            )}
          </Text>
        </Group>
      </Paper>
      {beside && panel}
    </div>
  );
}
