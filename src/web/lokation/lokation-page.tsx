import { Paper, Tabs } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { hasFormOf } from '../../domain/ids.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { ErasureTab, isErasable } from '../erasure/erasure-tab.js';
import { hasLargeBuendel, hasVorgaenge, loadOutline } from '../hub/history.js';
import { useHub } from '../hub/hub-context.js';
import { slipInId } from '../parts/ids.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { VorgangList } from '../vorgaenge/vorgang-list.js';
import { Lokation } from './lokation.js';

export function LokationPage(): ReactNode {
  const id = useParams().id!;
  const query = useQuery({
    queryKey: ['lokation', id, 'page'],
    queryFn: async () => {
      const [outline, large] = await Promise.all([loadOutline(id), hasLargeBuendel(id)]);
      return { outline, large, mentioned: !outline && (await hasVorgaenge(id)) };
    },
  });
  return (
    <Loaded query={query}>
      {({ outline, large, mentioned }) => {
        if (outline) return <Lokation id={id} outline={outline} largeBuendel={large} />;
        return mentioned ? <OnlyVorgaenge id={id} /> : <Unknown id={id} />;
      }}
    </Loaded>
  );
}

/** Rejected and held Vorgänge make no object, but may hold a customer's name all the same. */
function OnlyVorgaenge({ id }: { id: string }): ReactNode {
  const { catalogue, viewer } = useHub();
  const [parameters, set] = useParameters();
  const objekttyp = OBJEKTTYPEN.find((each) => hasFormOf(id, each));
  const kind = objekttyp && catalogue.get(objekttyp);
  const erasable = kind && isErasable(kind, viewer);
  const tab = erasable && parameters.tab === 'datenschutz' ? 'datenschutz' : 'vorgaenge';
  return (
    <Page
      title={id}
      lead={t(
        'Zu dieser ID gibt es Vorgänge, aber keine Stammdaten, die Sie sehen dürfen.',
        'This ID has Vorgänge, but no Stammdaten that you may see.',
      )}
    >
      <Tabs value={tab} onChange={(chosen) => set({ tab: chosen })} keepMounted={false}>
        <Tabs.List mb="md">
          <Tabs.Tab value="vorgaenge">Vorgänge</Tabs.Tab>
          {erasable && <Tabs.Tab value="datenschutz">{t('Datenschutz', 'Personal data')}</Tabs.Tab>}
        </Tabs.List>
        <Tabs.Panel value={tab}>
          {tab === 'vorgaenge' ? <VorgangList filter={{ lokationId: id }} /> : <ErasureTab id={id} kind={kind!} />}
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}

function Unknown({ id }: { id: string }): ReactNode {
  return (
    <Page title={id}>
      <Paper>
        <Empty icon={SearchX} title={t('Keine solche Lokation', 'No such Lokation')}>
          {slipInId(id) ??
            t(
              'Der Hub kennt diese ID nicht, oder Sie haben dort keine Rolle.',
              'The hub does not know this ID, or you have no role on it.',
            )}
        </Empty>
      </Paper>
    </Page>
  );
}
