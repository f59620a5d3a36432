import { Alert, Button, Code, Group, Paper, SimpleGrid, Switch, Text } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { CircleCheck, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { graphql, postForFile } from '../hub/client.js';
import { gql, type AbgleichQuery, type AbgleichQueryVariables, type Abweichungsart } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { nextCursor } from '../hub/types.js';
import { useAction } from '../hub/use-action.js';
import { ChooseFile } from '../parts/choose-file.js';
import { More } from '../parts/more.js';
import { OnRequest } from '../parts/on-request.js';
import { Page } from '../parts/page.js';
import { Partner } from '../parts/partner.js';
import { saveFile } from '../parts/save-file.js';
import { Empty, Failure, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { formatCount, formatDateTime, formatMonth } from '../text/format.js';
import { t } from '../text/language.js';
import { Abweichungen, describeArt } from './abweichungen.js';

const COUNTS = {
  fehlend: 'FEHLEND',
  falscherLieferant: 'FALSCHER_LIEFERANT',
  ueberzaehlig: 'UEBERZAEHLIG',
  abweichend: 'ABWEICHEND',
} as const;

const ABGLEICH =
  gql(`query Abgleich($absender: ID!, $listennummer: String!, $abonnement: Boolean, $mengen: [BilanzierteMengeInput!],
  $profilversionen: [ProfilversionInput!], $after: String, $isFirst: Boolean!) {
  abgleich(absender: $absender, listennummer: $listennummer, abonnement: $abonnement, mengen: $mengen, profilversionen: $profilversionen) {
    liste { ...Liste } knownAt ablehnung { code ebd grund }
    summe @include(if: $isFirst) { uebereinstimmend fehlend falscherLieferant ueberzaehlig abweichend }
    abweichungen(first: 50, after: $after) { nodes { ...Abweichung } pageInfo { ...PageInfo } }
  }
}`);

type Abgleich = AbgleichQuery['abgleich'];
type Request = Omit<AbgleichQueryVariables, 'after' | 'isFirst'>;

export function AbgleichPage(): ReactNode {
  const { absender = '', listennummer = '' } = useParams();
  const { viewer } = useHub();
  const [parameters, set] = useParameters();
  const inputs = useAction(readInputs, { reloads: false });
  const request = {
    absender,
    listennummer,
    abonnement: parameters.abonnement === 'true',
    ...inputs.data,
  } satisfies Request;
  const query = useInfiniteQuery({
    queryKey: ['mabis', 'abgleich', request],
    queryFn: async ({ pageParam: after }) =>
      (await graphql(ABGLEICH, { ...request, after, isFirst: after === null })).abgleich,
    initialPageParam: null as string | null,
    getNextPageParam: ({ abweichungen }) => nextCursor(abweichungen),
    select: ({ pages }) => ({ ...pages[0]!, rows: pages.flatMap(({ abweichungen }) => abweichungen.nodes) }),
    // A refetch is dear: the hub compares the whole list again.
    refetchOnWindowFocus: false,
  });
  const report = query.data;
  // A download names the report's `knownAt`, so that it matches the screen whatever the hub has learnt since.
  const file = useAction(
    async (name: string) =>
      saveFile(await postForFile(`mabis/${name}`, { ...request, knownAt: report!.knownAt }), `${listennummer}-${name}`),
    { reloads: false },
  );
  const download = (name: string, label: string, disabled: boolean): ReactNode => (
    <Button
      variant={name.endsWith('.edi') ? 'filled' : 'default'}
      leftSection={<Download size={16} />}
      disabled={disabled}
      loading={file.isPending && file.variables === name}
      onClick={() => file.mutate(name)}
    >
      {label}
    </Button>
  );
  const failure = inputs.error ?? file.error;
  const load = (chosen: File): void => {
    file.reset();
    inputs.mutate(chosen);
  };
  return (
    <Page
      title={`${t('Abgleich', 'Reconciliation of')} ${listennummer}`}
      lead={report && describe(report)}
      actions={
        <>
          {download('abgleich.csv', t('Bericht als CSV', 'Report as CSV'), !report?.rows.length)}
          {(viewer.operator || viewer.marktpartnerId !== absender) &&
            download('korrekturliste.edi', 'Korrekturliste (55066)', !report?.rows.length && !report?.ablehnung)}
        </>
      }
    >
      <Group justify="space-between">
        <Switch
          label={t('Die Liste kam im Abonnement', 'The list came by subscription')}
          checked={request.abonnement}
          onChange={({ currentTarget }) => set({ abonnement: currentTarget.checked ? 'true' : null })}
        />
        <Group gap="xs">
          <Text size="sm" c="dimmed">
            {inputs.data
              ? inputs.variables?.name
              : t(
                  'Mengen und Profilversionen werden nur verglichen, wenn Sie sie angeben.',
                  'Amounts and profile versions are compared only if you give them.',
                )}
          </Text>
          <ChooseFile
            name={t('Mengen und Profilversionen', 'Amounts and profile versions')}
            accept=".json"
            onChoose={load}
          >
            {t('Aus JSON laden', 'Load from JSON')}
          </ChooseFile>
        </Group>
      </Group>
      {failure && <Failure error={failure} />}
      <Loaded query={query}>
        {({ liste, ablehnung, summe, rows }) =>
          ablehnung ? (
            <Alert color="red" title={t('Die ganze Liste wird abgelehnt', 'The whole list is refused')}>
              {t(
                'Monat, MaBiS-Zählpunkt oder Version der Liste passen nicht zu dem, was der Hub kennt. Fehlt nur die Aktivierung des Zählpunkts, lesen Sie diese ein; senden Sie sonst die Korrekturliste.',
                "The list's month, MaBiS-Zählpunkt or version does not fit what the hub knows. If only the Zählpunkt's activation is missing, read that in; otherwise send the Korrekturliste.",
              )}{' '}
              <Code>{`${ablehnung.code} ${ablehnung.ebd}`}</Code>
              <OnRequest label={t('Meldung des Hubs (englisch)', "The hub's own message")}>{ablehnung.grund}</OnRequest>
            </Alert>
          ) : (
            <>
              <Totals summe={summe!} />
              <Paper>
                {rows.length > 0 ? (
                  <Abweichungen abweichungen={rows} monat={liste.monat} />
                ) : (
                  <Empty icon={CircleCheck} title={t('Keine Abweichungen', 'No differences')}>
                    {t('Es ist keine Korrekturliste zu senden.', 'There is no Korrekturliste to send.')}
                  </Empty>
                )}
                {query.hasNextPage && <More onClick={query.fetchNextPage} loading={query.isFetchingNextPage} />}
              </Paper>
            </>
          )
        }
      </Loaded>
    </Page>
  );
}

function describe({ liste, knownAt }: Abgleich): ReactNode {
  const known = `${t('Wissensstand', 'as known at')} ${formatDateTime(Date.parse(knownAt))}`;
  return (
    <>
      {formatMonth(liste.monat)} · <Partner id={liste.absender.id} /> → <Partner id={liste.empfaenger.id} /> ·{' '}
      {liste.zaehlpunkt} · {known}
    </>
  );
}

function Totals({ summe }: { summe: NonNullable<Abgleich['summe']> }): ReactNode {
  const counts = (Object.entries(COUNTS) as [keyof typeof COUNTS, Abweichungsart][]).map(
    ([field, art]) => [describeArt(art).label, summe[field]] as const,
  );
  return (
    <SimpleGrid cols={{ base: 2, sm: 5 }} role="list" aria-label={t('Summen', 'Totals')}>
      {[[t('Übereinstimmend', 'Agreeing'), summe.uebereinstimmend] as const, ...counts].map(([label, count]) => (
        <Paper key={label} p="sm" role="listitem">
          <Text size="xl" fw={600}>
            {formatCount(count)}
          </Text>
          <Text size="sm" c="dimmed">
            {label}
          </Text>
        </Paper>
      ))}
    </SimpleGrid>
  );
}

async function readInputs(file: File): Promise<Pick<Request, 'mengen' | 'profilversionen'>> {
  try {
    const { mengen, profilversionen } = JSON.parse(await file.text());
    if (mengen || profilversionen) return { mengen, profilversionen };
  } catch {
    // A file that is no JSON gets the same advice as one without `mengen` and `profilversionen`.
  }
  const form = '{"mengen": [{"lokationId", "kwh"}], "profilversionen": [{"code", "version"}]}';
  throw new Error(t(`${file.name} hat nicht die Form ${form}.`, `${file.name} does not have the form ${form}.`));
}
