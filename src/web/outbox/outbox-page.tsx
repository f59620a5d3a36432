import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import { DAY } from '../../domain/time.js';
import { useRefresh } from '../feed/use-refresh.js';
import { useHub } from '../hub/hub-context.js';
import { Page } from '../parts/page.js';
import { useParameters } from '../parts/use-parameters.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { Filters, referenceIn, type FilterName } from '../vorgaenge/filters.js';
import { InterchangeList } from './interchange-list.js';
import { UnsentList } from './unsent-list.js';

export function OutboxPage(): ReactNode {
  const [parameters, set] = useParameters();
  const { viewer } = useHub();
  useRefresh('outbox');
  const lists = [
    {
      value: 'waiting',
      label: t('Wartend', 'Waiting'),
      lead: t(
        'Was der Hub geschrieben hat und das Gateway noch abholen muss.',
        'What the hub has written, and the gateway has yet to collect.',
      ),
    },
    {
      value: 'acknowledged',
      label: t('Abgeholt', 'Collected'),
      lead: t('Was das Gateway quittiert hat, das Älteste zuerst.', 'What the gateway has acknowledged, oldest first.'),
    },
    {
      value: 'unsent',
      label: t('Nicht sendbar', 'Cannot be sent'),
      lead: t(
        'Was einem Berechtigten zusteht. Sobald die Ursache behoben ist, schreibt der Hub es von selbst.',
        'What a Berechtigter is owed. Once the cause is mended, the hub writes it by itself.',
      ),
    },
  ];
  const shown = lists.find(({ value }) => value === parameters.show) ?? lists[0]!;
  const names: FilterName[] = ['recipient', 'id', 'pruefidentifikator'];
  if (viewer.operator) names.unshift('sender');
  if (shown.value !== 'unsent') names.push('reference', 'from', 'to');
  return (
    <Page title={t('Postausgang', 'Outbox')} lead={shown.lead}>
      <SegmentedControl
        aria-label={t('Liste', 'List')}
        w="fit-content"
        value={shown.value}
        onChange={(show) => set({ show: show === 'waiting' ? null : show })}
        data={lists.map(({ value, label }) => ({ value, label }))}
      />
      <Filters names={names}>
        {(filter) => {
          const { id: lokationId, reference, from, to, ...address } = filter;
          const isFiltered = Object.values(filter).some(Boolean);
          if (shown.value === 'unsent')
            return <UnsentList filter={{ ...address, lokationId }} isFiltered={isFiltered} />;
          const wanted = {
            ...address,
            lokationId,
            from,
            until: to && isoDate(Date.parse(to) + DAY),
            // Whoever searches for one file wants it found, whether or not it still waits.
            ...(reference ? { reference: referenceIn(reference) } : { acknowledged: shown.value === 'acknowledged' }),
          };
          return <InterchangeList key={JSON.stringify(wanted)} filter={wanted} isFiltered={isFiltered} />;
        }}
      </Filters>
    </Page>
  );
}
