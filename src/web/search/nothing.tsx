import { Alert, Button, Group } from '@mantine/core';
import { CircleAlert, Database, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHub } from '../hub/hub-context.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { Empty } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { EIC_FILTERS, isFiltered, labelOfFilter, PARTNER_FILTERS, type Criteria } from './criteria.js';
import { doubtOf } from './faults.js';

export function CannotMatch({ children }: { children: ReactNode }): ReactNode {
  return (
    <Alert
      color="red"
      icon={<CircleAlert />}
      title={t('So kann die Suche nichts finden', 'This search cannot find anything')}
    >
      {children}
    </Alert>
  );
}

/** What a search without hits means, and what to try next. */
export function Nothing({ criteria }: { criteria: Criteria }): ReactNode {
  const [, set] = useParameters();
  const doubt = doubtOf(criteria, useHub());
  const { text } = criteria;
  if (doubt) return <CannotMatch>{doubt}</CannotMatch>;
  if (!text && !isFiltered(criteria)) {
    return (
      <Empty icon={Database} title={t('Keine Lokationen an diesem Stichtag', 'No Lokationen on this Stichtag')}>
        {t(
          'Wählen Sie einen anderen Tag, oder lesen Sie eine UTILMD- oder CSV-Datei ein.',
          'Choose another day, or read in a UTILMD or CSV file.',
        )}
      </Empty>
    );
  }
  const meant = !marktpartnerError(text) ? PARTNER_FILTERS : /^\d\d[A-Z][A-Z\d-]{13}$/i.test(text) ? EIC_FILTERS : [];
  if (meant.length > 0) {
    return (
      <Empty
        icon={SearchX}
        title={t('Danach sucht ein Filter, nicht der Text', 'A filter looks for this, and the text does not')}
      >
        <Group gap="xs" justify="center" mt="xs">
          {meant.map((name) => (
            <Button key={name} size="xs" variant="default" onClick={() => set({ q: null, [name]: text })}>
              {t(`Als ${labelOfFilter(name)} suchen`, `Search as ${labelOfFilter(name)}`)}
            </Button>
          ))}
        </Group>
      </Empty>
    );
  }
  return (
    <Empty icon={SearchX} title={t('Nichts gefunden', 'Nothing found')}>
      {t(
        'Jedes Wort und jeder Filter muss passen. Gefunden wird nur, was Sie am Stichtag sehen dürfen.',
        'Every word and every filter must match. Only what you may see on the Stichtag is found.',
      )}
    </Empty>
  );
}
