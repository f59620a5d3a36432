import { Autocomplete, Group, NativeSelect } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { DateFilter } from '../parts/date-filter.js';
import { LokationField } from '../parts/lokation-field.js';
import { PartnerField } from '../parts/partner.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { kindLabels, nameOfActor } from './change-set.js';

const RECENT = gql(`query RecentChangeSets {
  changeSets(first: 500) { nodes { name submittedBy { via tokenId label subject marktpartner { id } } } }
}`);

/** The filters of the history. The actors and names that it offers are those of the newest 500 sets. */
export function FilterBar({ faults }: { faults: Readonly<Record<string, string | undefined>> }): ReactNode {
  const [{ from = '', to = '', kind = '', actor = '', sender = '', id = '', name = '' }, set] = useParameters();
  const { data: recent = [] } = useQuery({
    queryKey: ['change-sets', 'recent'],
    queryFn: async () => (await graphql(RECENT)).changeSets.nodes,
  });
  const actors = new Map([
    ['', t('Alle', 'All')],
    ...(actor ? [[actor, actor] as const] : []),
    ...recent.flatMap(({ submittedBy: by }) => {
      const key = by?.tokenId ?? by?.subject;
      return key ? [[key, nameOfActor(by!)] as const] : [];
    }),
  ]);

  return (
    <Group gap="xs" align="flex-start" role="search">
      <DateFilter
        label={t('Vom', 'From')}
        clearable
        w={170}
        value={from}
        error={faults.from}
        onChange={(day) => set({ from: day })}
      />
      <DateFilter
        label={t('Bis einschließlich', 'Up to and including')}
        clearable
        w={170}
        value={to}
        error={faults.to}
        onChange={(day) => set({ to: day })}
      />
      <NativeSelect
        label={t('Art', 'Kind')}
        w={210}
        data={Object.entries({ '': t('Alle', 'All'), ...kindLabels() }).map(([value, label]) => ({ value, label }))}
        value={kind}
        error={faults.kind}
        onChange={({ target }) => set({ kind: target.value })}
      />
      <NativeSelect
        label={t('Wer', 'Who')}
        w={210}
        data={[...actors].map(([value, label]) => ({ value, label }))}
        value={actor}
        onChange={({ target }) => set({ actor: target.value })}
      />
      <PartnerField label={t('Absender', 'Sender')} w={200} value={sender} onChange={(text) => set({ sender: text })} />
      <LokationField label="Lokation" w={320} allowUnknown value={id} onChange={(text) => set({ id: text })} />
      <Autocomplete
        label={t('Dateiname oder Bezeichnung', 'File name or reference')}
        placeholder={t('Der ganze Name', 'The whole name')}
        w={250}
        limit={20}
        data={[...new Set(recent.flatMap((each) => (each.name && each.name !== 'ERASED' ? each.name : [])))]}
        value={name}
        onChange={(text) => set({ name: text })}
      />
    </Group>
  );
}
