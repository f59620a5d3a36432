import { CloseButton, Divider, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Stammdatum } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import type { Zuordnung } from '../hub/history.js';
import { timesOf, type Moment } from '../hub/moment.js';
import { isOneLiner } from '../hub/values.js';
import { Loaded } from '../parts/states.js';
import { Facts, Value } from '../parts/value.js';
import { formatBound, formatDateTime, formatPeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { Original } from '../vorgaenge/original.js';
import { findSegments } from './find-segments.js';
import type { Run } from './runs.js';

interface Props {
  stammdatum: Stammdatum;
  run?: Run;
  zuordnung?: Zuordnung;
  moment: Moment;
  onClose(): void;
}

// Provenance is asked for the Stichtag itself, since a repeated value gets a new source within one slice.
const PROVENANCE = gql(`query Provenance($id: ID!, $at: Instant, $knownAt: Instant) {
  lokation(id: $id, at: $at, knownAt: $knownAt) {
    provenance {
      stammdatum sender { id } vorgangsnummer pruefidentifikator nachrichtendatum recordedAt vorgang { ...Vorgang }
    }
  }
}`);

export function SlicePanel({ stammdatum, run, zuordnung, moment, onClose }: Props): ReactNode {
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && onClose());
  const big = isOneLiner(stammdatum.type);
  return (
    <Paper component="aside" p="md" aria-label={t('Herkunft', 'Provenance')} aria-live="polite">
      <Stack gap="sm">
        <div>
          <Group justify="space-between" wrap="nowrap" align="flex-start">
            <Title order={2} size="sm" className="breakable">
              {labelOf(stammdatum.path)}
            </Title>
            <CloseButton size="sm" aria-label={t('Schließen', 'Close')} onClick={onClose} />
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
              <Text component="div" size={big ? 'xl' : 'sm'} fw={big ? 600 : undefined} className="breakable">
                <Value value={run.value} type={stammdatum.type} at={timesOf(moment).at} />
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

function Source({ stammdatum, moment }: Pick<Props, 'stammdatum' | 'moment'>): ReactNode {
  const query = useQuery({
    queryKey: ['lokation', moment.id, 'provenance', moment],
    queryFn: () => graphql(PROVENANCE, { id: moment.id, ...timesOf(moment) }),
  });
  const note = (text: string): ReactNode => (
    <Text size="sm" c="dimmed">
      {text}
    </Text>
  );
  return (
    <Loaded query={query}>
      {({ lokation }) => {
        const source = lokation?.provenance.find((each) => each.stammdatum === stammdatum.path);
        if (!source) return note(t('Der Hub leitet diesen Wert selbst ab.', 'The hub derives this value itself.'));
        const { vorgang, nachrichtendatum, recordedAt, vorgangsnummer } = source;
        return (
          <>
            <Facts
              facts={[
                [t('Absender', 'Sender'), source.sender.id],
                [t('Empfänger', 'Recipient'), vorgang?.recipient?.id],
                ['Vorgang', vorgangsnummer],
                [
                  'Prüfidentifikator',
                  source.pruefidentifikator ?? (vorgangsnummer && t('keiner (Push)', 'none (push)')),
                ],
                ['Nachrichtendatum', nachrichtendatum && formatDateTime(Date.parse(nachrichtendatum))],
                [t('Eingang', 'Recorded'), recordedAt && formatDateTime(Date.parse(recordedAt))],
              ]}
            />
            {vorgang ? (
              <Original
                vorgang={vorgang}
                marked={findSegments(vorgang, stammdatum, moment.id, moment.at)}
                height={230}
              />
            ) : (
              note(
                t(
                  'Das Original sehen nur sein Absender und sein Empfänger.',
                  'Only its sender and its recipient see the original.',
                ),
              )
            )}
          </>
        );
      }}
    </Loaded>
  );
}
