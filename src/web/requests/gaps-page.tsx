import { Badge, Button, Group, Stack, Table, Text } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useChoice } from '../clearing/choice.js';
import { Detail } from '../clearing/list.js';
import { Filtered, LokationFilter } from '../clearing/lokation-filter.js';
import { REQUESTS, useRefresh } from '../feed/use-refresh.js';
import type { SupplierGapFilter } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { usePages } from '../hub/use-pages.js';
import { useSenders } from '../hub/use-senders.js';
import { LokationLink, withParameters } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { PartnerSelect } from '../parts/partner-select.js';
import { Partner } from '../parts/partner.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { describePeriod, isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { AnnounceForm } from './announce-form.js';
import { describeGap, gapLabels, GAPS, type SupplierGap } from './gaps.js';
import { GrundversorgerForm } from './grundversorger-form.js';

interface Actions {
  onAnnounce(gap: SupplierGap): void;
  onName(netzbetreiber: string): void;
}

export function GapsPage(): ReactNode {
  const { viewer } = useHub();
  useRefresh(REQUESTS);
  const sentFor = useSenders('NB') ?? [];
  const grids = viewer.operator ? sentFor : [viewer.marktpartnerId!];
  const [announcing, setAnnouncing] = useState<SupplierGap>();
  const [naming, setNaming] = useState<string>();
  const status = useChoice('status', { label: 'Status', unset: t('Jeder Status', 'Any status') }, gapLabels());
  return (
    <Page
      title={t('MaLos ohne Lieferant', 'MaLos without a supplier')}
      lead={t(
        'Zeiten ab heute, in denen eine verbrauchende MaLo keinen Lieferanten hat.',
        'Periods from today in which a consuming MaLo has no supplier.',
      )}
      actions={
        viewer.can('PUSH') &&
        grids.length > 0 && (
          <Button variant="default" onClick={() => setNaming(grids[0])}>
            Grundversorger
          </Button>
        )
      }
    >
      <Group justify="space-between" align="flex-start">
        {status.control}
        <LokationFilter />
      </Group>
      <Filtered>
        {(lokationId) => (
          <GapList filter={{ lokationId, status: status.value }} onAnnounce={setAnnouncing} onName={setNaming} />
        )}
      </Filtered>
      <SideDrawer
        opened={!!announcing}
        onClose={() => setAnnouncing(undefined)}
        title={t('Beim Grundversorger anmelden', 'Announce to the Grundversorger')}
      >
        {announcing && <AnnounceForm gap={announcing} onDone={() => setAnnouncing(undefined)} />}
      </SideDrawer>
      <SideDrawer opened={!!naming} onClose={() => setNaming(undefined)} title="Grundversorger">
        {naming && grids.length > 1 && grids.includes(naming) && (
          <PartnerSelect
            mb="md"
            label="Netzbetreiber"
            ids={grids}
            value={naming}
            onChange={({ target }) => target.value && setNaming(target.value)}
          />
        )}
        {naming && <GrundversorgerForm key={naming} netzbetreiber={naming} onDone={() => setNaming(undefined)} />}
      </SideDrawer>
    </Page>
  );
}

function GapList({ filter, ...actions }: Actions & { filter: SupplierGapFilter }): ReactNode {
  return (
    <PagedTable
      query={usePages([REQUESTS], GAPS, { filter })}
      alignTop
      columns={['Lokation', 'Grundversorger', t('Stand', 'State'), t('Aktion', 'Action')]}
      empty={
        <Empty icon={CircleCheck} title={t('Keine Lücken', 'No gaps')}>
          {t('Zu dieser Auswahl fehlt kein Lieferant.', 'No supplier is missing for this choice.')}
        </Empty>
      }
      cells={(gap) => (
        <>
          <Table.Td>
            <LokationLink id={gap.lokationId} />
            <Detail>{describePeriod(gap)}</Detail>
          </Table.Td>
          <Table.Td>{gap.grundversorger ? <Partner id={gap.grundversorger.id} stacked /> : '–'}</Table.Td>
          <Table.Td w="40%">
            <Badge variant="dot" color={gap.status === 'NEEDS_PERSON' ? 'orange' : 'blue'}>
              {gapLabels()[gap.status]}
            </Badge>
            <Text size="sm">{describeGap(gap)}</Text>
          </Table.Td>
          <Table.Td>
            <Remedies gap={gap} {...actions} />
          </Table.Td>
        </>
      )}
    />
  );
}

function Remedies({ gap, onAnnounce, onName }: Actions & { gap: SupplierGap }): ReactNode {
  const { viewer } = useHub();
  const { lokationId: id, cause, netzbetreiber } = gap;
  const small = { size: 'compact-sm', variant: 'default' };
  const link = (to: string, label: string): ReactNode => (
    <Button {...small} component={Link} to={to}>
      {label}
    </Button>
  );
  if (gap.status === 'WAITING' && viewer.sendsFor(netzbetreiber.id))
    return link(withParameters('/requests', { id }), t('Zur Anmeldung', 'To the Anmeldung'));
  if (!cause || !viewer.can('PUSH')) return null;
  return (
    <Stack gap={4} align="flex-start">
      {cause === 'NO_GRUNDVERSORGER' && (
        <Button {...small} onClick={() => onName(netzbetreiber.id)}>
          {t('Grundversorger benennen', 'Name a Grundversorger')}
        </Button>
      )}
      {gap.grundversorger && viewer.sendsFor(netzbetreiber.id) && (
        <Button {...small} onClick={() => onAnnounce(gap)}>
          {t('Anmelden', 'Announce')}
        </Button>
      )}
      {link(
        withParameters('/push', { id, from: isoDate(Date.parse(gap.from)) }),
        cause === 'PROBLEM'
          ? t('Daten ergänzen', 'Complete the data')
          : t('Lieferant nachtragen', 'Enter its supplier'),
      )}
    </Stack>
  );
}
