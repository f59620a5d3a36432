import { Badge, Button, Group, Switch, Table, Tabs } from '@mantine/core';
import { CircleCheck, MessageCircleQuestion } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useRefresh } from '../feed/use-refresh.js';
import { describeDifference } from '../hub/difference.js';
import type { SchiefstandFilter, VorgangRefFragment } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { usePages } from '../hub/use-pages.js';
import { LokationLink } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Partner } from '../parts/partner.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { useParameters } from '../parts/use-parameters.js';
import { ValueText } from '../parts/value.js';
import { describePeriod, formatDate, isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { AnfrageDrawer } from './anfrage-drawer.js';
import { AnfrageList } from './anfrage-list.js';
import { CLEARING, Detail, VorgangLink } from './list.js';
import { Filtered, LokationFilter } from './lokation-filter.js';
import { RaiseDrawer, type Preset } from './raise-drawer.js';
import { ResendForm } from './resend-form.js';
import { describeKind, SCHIEFSTAENDE, type Schiefstand } from './schiefstaende.js';

export function SchiefstaendePage(): ReactNode {
  const { viewer } = useHub();
  const [{ id, tab, critical, anfrage }, set] = useParameters();
  useRefresh(CLEARING);
  const [raising, setRaising] = useState<Preset>();
  const open = (anfrageId: string): void => set({ anfrage: anfrageId });
  const shown = tab === 'anfragen' ? tab : 'schiefstaende';
  return (
    <Page
      title="Schiefstände"
      lead={t(
        'Wo ein Berechtigter nicht den Wert des Verantwortlichen hat.',
        "Where a Berechtigter does not have the Verantwortlicher's value.",
      )}
      actions={
        viewer.can('PUSH') && (
          <Button leftSection={<MessageCircleQuestion size={16} />} onClick={() => setRaising({ id })}>
            {t('Anfrage stellen', 'Raise an Anfrage')}
          </Button>
        )
      }
    >
      <Tabs
        value={shown}
        onChange={(chosen) => set({ tab: chosen === 'anfragen' ? chosen : null })}
        keepMounted={false}
      >
        <Group justify="space-between" align="flex-start" mb="md">
          <Tabs.List>
            <Tabs.Tab value="schiefstaende">Schiefstände</Tabs.Tab>
            <Tabs.Tab value="anfragen">Anfragen</Tabs.Tab>
          </Tabs.List>
          <Group align="flex-start">
            {shown === 'schiefstaende' && (
              <Switch
                mt={8}
                label={t('Nur kritische', 'Critical only')}
                checked={critical === 'true'}
                onChange={(event) => set({ critical: event.currentTarget.checked ? 'true' : null })}
              />
            )}
            <LokationFilter />
          </Group>
        </Group>
        <Tabs.Panel value="schiefstaende">
          <Filtered>
            {(lokationId) => (
              <SchiefstandList
                filter={{ lokationId, critical: critical === 'true' || undefined }}
                onOpen={open}
                onRaise={setRaising}
              />
            )}
          </Filtered>
        </Tabs.Panel>
        <Tabs.Panel value="anfragen">
          <Filtered>{(lokationId) => <AnfrageList lokationId={lokationId} onOpen={open} />}</Filtered>
        </Tabs.Panel>
      </Tabs>
      <AnfrageDrawer id={anfrage} onClose={() => set({ anfrage: null })} />
      <RaiseDrawer
        preset={raising}
        onClose={() => setRaising(undefined)}
        onRaised={(raised) => {
          setRaising(undefined);
          set({ tab: 'anfragen', anfrage: raised });
        }}
      />
    </Page>
  );
}

function SchiefstandList(props: {
  filter: SchiefstandFilter;
  onOpen(anfrage: string): void;
  onRaise(preset: Preset): void;
}): ReactNode {
  const { viewer, catalogue } = useHub();
  const query = usePages([CLEARING], SCHIEFSTAENDE, { filter: props.filter });
  const [resending, setResending] = useState<Schiefstand>();

  function action(found: Schiefstand): ReactNode {
    const { anfrage, lokationId, stammdatum, berechtigter, from } = found;
    const button = (label: string, onClick: () => void): ReactNode => (
      <Button size="compact-sm" variant="default" onClick={onClick}>
        {label}
      </Button>
    );
    if (anfrage) return button(t('Anfrage öffnen', 'Open the Anfrage'), () => props.onOpen(anfrage.id));
    if (!viewer.can('PUSH')) return null;
    if (viewer.marktpartnerId !== berechtigter.id)
      return found.resendable && button(t('Senden …', 'Send …'), () => setResending(found));
    const preset = { id: lokationId, path: stammdatum, from: isoDate(Date.parse(from)) };
    return found.entitled && button(t('Anfragen', 'Ask'), () => props.onRaise(preset));
  }

  return (
    <>
      <SideDrawer
        opened={!!resending}
        onClose={() => setResending(undefined)}
        title={t('Stammdaten senden', 'Send Stammdaten')}
      >
        {resending && <ResendForm schiefstand={resending} onDone={() => setResending(undefined)} />}
      </SideDrawer>
      <PagedTable
        query={query}
        alignTop
        columns={[
          'Lokation',
          'Stammdatum',
          t('Verantwortlicher hat', 'Verantwortlicher has'),
          t('Berechtigter hat', 'Berechtigter has'),
          t('Befund', 'Finding'),
        ]}
        empty={
          <Empty icon={CircleCheck} title={t('Keine Schiefstände', 'No Schiefstände')}>
            {props.filter.critical
              ? t('Zu dieser Auswahl gibt es keine kritischen.', 'There is no critical one for this choice.')
              : t(
                  'Zu dieser Auswahl stimmen alle Kopien überein, die Sie sehen dürfen.',
                  'For this choice, all copies that you may see agree.',
                )}
          </Empty>
        }
        cells={(found) => {
          const kind = catalogue.get(found.objekttyp)!;
          const show = (text: string | null): ReactNode => (
            <ValueText kind={kind} path={found.stammdatum}>
              {describeDifference(kind, found.stammdatum, text)}
            </ValueText>
          );
          const side = (
            value: ReactNode,
            party: Schiefstand['berechtigter'],
            vorgang: VorgangRefFragment | null | undefined,
          ): ReactNode => (
            <Table.Td maw={300} className="breakable">
              {value}
              <Detail>
                <Partner id={party.id} /> {vorgang && <VorgangLink vorgang={vorgang} />}
              </Detail>
            </Table.Td>
          );
          return (
            <>
              <Table.Td className="wrapping-ids">
                <LokationLink id={found.lokationId} />
              </Table.Td>
              <Table.Td>
                <Group gap={6}>
                  {labelOf(found.stammdatum)}
                  {found.critical && (
                    <Badge color="red" variant="dot">
                      {t('kritisch', 'critical')}
                    </Badge>
                  )}
                </Group>
                <Detail>{describePeriod(found)}</Detail>
              </Table.Td>
              {side(
                found.entitled ? show(found.value) : t('keine Daten', 'no data'),
                found.verantwortlicher,
                found.provenance?.vorgang,
              )}
              {side(show(found.theirValue), found.berechtigter, found.theirVorgang)}
              <Table.Td>
                {describeKind(found.kind)}
                <Detail>{found.dueAt && `${t('fällig', 'due')} ${formatDate(Date.parse(found.dueAt) - 1)}`}</Detail>
                {action(found)}
              </Table.Td>
            </>
          );
        }}
      />
    </>
  );
}
