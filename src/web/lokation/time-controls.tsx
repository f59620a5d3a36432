import { ActionIcon, Box, Button, Group, Input, Paper, Slider, Text } from '@mantine/core';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Instant } from '../../domain/period.js';
import { describeInstant, formatInstant, parseInstant } from '../../domain/time.js';
import type { Moment } from '../hub/moment.js';
import { DateFilter } from '../parts/date-filter.js';
import type { SetParameters } from '../parts/use-parameters.js';
import { formatDateTime, isoDate } from '../text/format.js';
import { t } from '../text/language.js';

interface Props {
  moment: Moment;
  today: Instant;
  /** The instants at which the object changes. */
  breaks: readonly Instant[];
  commits: readonly Instant[];
  set: SetParameters;
}

export function TimeControls({ moment, today, breaks, commits, set }: Props): ReactNode {
  const jump = (to: Instant | undefined, label: string, icon: ReactNode): ReactNode => (
    <ActionIcon
      size="input-sm"
      variant="default"
      aria-label={label}
      title={label}
      disabled={to === undefined}
      onClick={() => set({ at: describeInstant(to!) })}
    >
      {icon}
    </ActionIcon>
  );
  return (
    <Paper px="md" py="xs">
      <Group gap="sm" align="flex-end" style={{ columnGap: 32 }}>
        <Group gap={6} align="flex-end">
          <DateFilter label="Stichtag" w={128} value={isoDate(moment.at)} onChange={(at) => set({ at })} />
          {jump(
            breaks.findLast((instant) => instant < moment.at),
            t('Vorige Änderung', 'Previous change'),
            <ChevronLeft size={16} />,
          )}
          {jump(
            breaks.find((instant) => instant > moment.at),
            t('Nächste Änderung', 'Next change'),
            <ChevronRight size={16} />,
          )}
          <Button
            variant={moment.at === today ? 'light' : 'default'}
            px="sm"
            aria-pressed={moment.at === today}
            onClick={() => set({ at: null })}
          >
            {t('Heute', 'Today')}
          </Button>
        </Group>
        <KnownAt knownAt={moment.knownAt} today={today} commits={commits} set={set} />
      </Group>
    </Paper>
  );
}

/** The "as known at" slider. It stops at commits only, as nothing differs in between. Its right end is the present. */
function KnownAt({
  knownAt,
  today,
  commits,
  set,
}: Pick<Props, 'today' | 'commits' | 'set'> & { knownAt?: string }): ReactNode {
  const known = parseInstant(knownAt ?? '') ?? Infinity;
  const stops = [...new Set([...commits, known, Infinity])].sort((a, b) => a - b);
  const describe = (stop: Instant): string => (stop === Infinity ? t('aktuell', 'latest') : formatDateTime(stop));
  const title = t('Wissensstand', 'As known at');
  return (
    <Group flex="1 1 300px" align="flex-end" style={{ rowGap: 0 }}>
      <Box flex="1 1 220px">
        <Group justify="space-between" gap="xs">
          <Input.Label component="div">{title}</Input.Label>
          <Text size="sm" c={knownAt ? undefined : 'dimmed'} fw={knownAt ? 600 : undefined}>
            {describe(known)}
          </Text>
        </Group>
        <Slider
          my={10}
          color={knownAt ? 'orange' : undefined}
          max={stops.length - 1}
          marks={stops.map((_, value) => ({ value }))}
          value={stops.indexOf(known)}
          label={null}
          thumbLabel={`${title}: ${describe(known)}`}
          onChange={(index) => set({ knownAt: stops[index] === Infinity ? null : formatInstant(stops[index]!) })}
        />
      </Box>
      <DateFilter
        aria-label={t('Wissensstand zu Beginn des Tages', 'As known at the start of the day')}
        clearable
        w={165}
        maxDate={isoDate(today)}
        value={known === Infinity ? '' : isoDate(known)}
        onChange={(date) => set({ knownAt: date || null })}
      />
    </Group>
  );
}
