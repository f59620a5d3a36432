import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import { Page } from '../parts/page.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { InterchangeList } from './interchange-list.js';
import { UnsentList } from './unsent-list.js';

export function OutboxPage(): ReactNode {
  const [parameters, set] = useParameters();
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
  return (
    <Page title={t('Postausgang', 'Outbox')} lead={shown.lead}>
      <SegmentedControl
        aria-label={t('Liste', 'List')}
        w="fit-content"
        value={shown.value}
        onChange={(show) => set({ show: show === 'waiting' ? null : show })}
        data={lists.map(({ value, label }) => ({ value, label }))}
      />
      {shown.value === 'unsent' ? <UnsentList /> : <InterchangeList acknowledged={shown.value === 'acknowledged'} />}
    </Page>
  );
}
