import { Alert, Button, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { groupBy } from '../../domain/groups.js';
import { addDays, isGermanMidnight } from '../../domain/time.js';
import type { ErasureInput } from '../hub/gql.js';
import { lokationPath } from '../parts/links.js';
import { isoDate, periodOf } from '../text/format.js';
import { t } from '../text/language.js';
import { Remaining } from './preview.js';
import type { ErasureReport } from './requests.js';

const inView = (element: Element | null): void => void element?.scrollIntoView({ block: 'nearest' });

/** "Gelöscht" is said only where no name remains. The object's own address is none. */
export function Outcome({ report: { remaining }, input }: { report: ErasureReport; input: ErasureInput }): ReactNode {
  const named = remaining.filter(({ stammdatum }) => stammdatum !== 'anschrift');
  if (named.length === 0) {
    return (
      <Alert ref={inView} className="scrolled-to" color="teal" role="status">
        {t('Gelöscht, und unten vermerkt.', 'Erased, and on record below.')}
      </Alert>
    );
  }
  const elsewhere = groupBy(
    named.filter(({ lokationId }) => lokationId !== input.lokationId),
    ({ lokationId }) => lokationId,
  );
  const title =
    elsewhere.size > 0
      ? t(
          'Noch nicht fertig: Der Name steht noch an einer verbundenen Lokation',
          'Not finished: the name still stands on a connected Lokation',
        )
      : t('An dieser Lokation stehen weiter Namen', 'Names still stand on this Lokation');
  return (
    <Alert ref={inView} className="scrolled-to" color="orange" title={title}>
      <Stack gap="xs">
        {t(
          'Die Werte der Vorschau sind entfernt. Diese Werte stehen noch im Hub:',
          'The values of the preview are gone. These values are still in the hub:',
        )}
        <Remaining remaining={named} />
        <Group gap="xs">
          {[...elsewhere].map(([lokationId, values]) => (
            <Button
              key={lokationId}
              component={Link}
              to={pathToErase(values, input.reference)}
              size="xs"
              variant="default"
            >
              {t(`Weiter bei ${lokationId}`, `Go on at ${lokationId}`)}
            </Button>
          ))}
        </Group>
      </Stack>
    </Alert>
  );
}

/** The form of another object, for the whole time of its values: an erasure leaves what also holds outside its period. */
function pathToErase(values: ErasureReport['remaining'], reference: ErasureInput['reference']): string {
  const periods = values.map(periodOf);
  const until = Math.max(...periods.map((period) => period.until));
  return lokationPath(values[0]!.lokationId, {
    tab: 'datenschutz',
    from: isoDate(Math.min(...periods.map(({ from }) => from))),
    until: until === Infinity ? null : isoDate(isGermanMidnight(until) ? until : addDays(until, 1)),
    stammdaten: [...new Set(values.map(({ stammdatum }) => stammdatum))].join(),
    reference,
  });
}
