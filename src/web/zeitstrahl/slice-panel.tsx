import { CloseButton, Divider, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import type { ReactNode } from 'react';
import type { Stammdatum } from '../hub/catalogue.js';
import type { Zuordnung } from '../hub/history.js';
import type { Moment } from '../hub/moment.js';
import { isOneLiner } from '../hub/values.js';
import { Facts, Value } from '../parts/value.js';
import { formatBound, formatPeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import type { Run } from './runs.js';
import { Source } from './source.js';

interface Props {
  stammdatum: Stammdatum;
  run?: Run;
  zuordnung?: Zuordnung;
  moment: Moment;
  onClose(): void;
}

/** Under a lane at the foot of the window, the panel would open unseen. */
const inView = (head: Element | null): void => void head?.scrollIntoView({ block: 'nearest' });

export function SlicePanel({ stammdatum, run, zuordnung, moment, onClose }: Props): ReactNode {
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && onClose());
  const big = isOneLiner(stammdatum.type);
  return (
    <Paper component="aside" p="md" aria-label={t('Herkunft', 'Provenance')} aria-live="polite">
      <Stack gap="sm">
        <div ref={inView} className="zeitstrahl-panel-head">
          <Group justify="space-between" wrap="nowrap" align="flex-start">
            <Title order={2} size="sm" className="breakable">
              {labelOf(stammdatum.path)}
            </Title>
            <CloseButton size="sm" onClick={onClose} />
          </Group>
          <Text size="xs" c="dimmed" lang="en">
            {t('', stammdatum.description)}
          </Text>
        </div>
        {!run || run.withheld ? (
          <Text size="sm" c="dimmed">
            {run
              ? t('Ihre Rolle ist für dieses Stammdatum nicht berechtigt.', 'Your role may not read this Stammdatum.')
              : t(`Kein Wert am ${formatBound(moment.at)}.`, `No value on ${formatBound(moment.at)}.`)}
          </Text>
        ) : (
          <>
            <div>
              <Text component="div" size={big ? 'lg' : 'sm'} fw={big ? 600 : undefined} className="breakable">
                <Value value={run.value} type={stammdatum.type} />
              </Text>
              <Text size="sm" c="dimmed">
                {formatPeriod(run.from, run.until)}
              </Text>
            </div>
            {zuordnung && <Reasons zuordnung={zuordnung} />}
            <Divider />
            <h3 className="caption">{t('Herkunft', 'Who said so')}</h3>
            <Source stammdatum={stammdatum} moment={moment} />
          </>
        )}
      </Stack>
    </Paper>
  );
}

function Reasons({ zuordnung: { basis, startReason, endReason } }: { zuordnung: Zuordnung }): ReactNode {
  const bases: Record<string, string> = {
    CONFIRMATION: t('Bestätigung des NB', "The NB's confirmation"),
    STAMMDATEN: 'Stammdatenänderung',
    PUSH: t('Eingabe im Hub', 'Entered in the hub'),
    HANDOVER: 'Netzbetreiberwechsel',
  };
  return (
    <Facts
      facts={[
        [t('Grundlage', 'Basis'), bases[basis] ?? labelOf(basis)],
        [t('Beginn durch', 'Begun by'), startReason && labelOf(startReason)],
        [t('Ende durch', 'Ended by'), endReason && labelOf(endReason)],
      ]}
    />
  );
}
