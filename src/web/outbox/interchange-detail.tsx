import { Accordion, Button, Group, Stack, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { UNA_LENGTH } from '../../edifact/service-string.js';
import { getFile, graphql } from '../hub/client.js';
import { gql, type InterchangeFragment, type OutboxFilter } from '../hub/gql.js';
import { useAction } from '../hub/use-action.js';
import { More } from '../parts/more.js';
import { OnRequest } from '../parts/on-request.js';
import { Problems } from '../parts/problems.js';
import { saveFile } from '../parts/save-file.js';
import { Segments } from '../parts/segments.js';
import { Failure, Loaded } from '../parts/states.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { Kind, kindOf } from '../vorgaenge/kind.js';
import { Message } from '../vorgaenge/message.js';

gql(`fragment Interchange on Interchange {
  reference type sender { id } recipient { id } fileName createdAt filedAt acknowledgedAt vorgangCount
  problems { ...Problem }
}`);

const TEXT = gql(
  `query InterchangeText($reference: ID) { outbox(filter: { reference: $reference }, first: 1) { nodes { edifact } } }`,
);
const VORGAENGE =
  gql(`query InterchangeVorgaenge($reference: ID, $first: Int, $lokationId: ID, $pruefidentifikator: String) {
  outbox(filter: { reference: $reference }, first: 1) {
    nodes { vorgaenge(first: $first, lokationId: $lokationId, pruefidentifikator: $pruefidentifikator) { ...Vorgang } }
  }
}`);
const STEP = 50;
const MAX_LINES = 2_000;

interface Props {
  interchange: InterchangeFragment;
  /** Only the Vorgänge that this filter finds are listed. */
  about: Pick<OutboxFilter, 'lokationId' | 'pruefidentifikator'>;
  /** Unset where the interchange cannot be acknowledged. */
  onAcknowledge?(): void;
}

export function InterchangeDetail({ interchange, about, onAcknowledge }: Props): ReactNode {
  const { reference, fileName, createdAt, filedAt, acknowledgedAt, problems } = interchange;
  const download = useAction(async () => saveFile(await getFile(`outbox/${fileName}`, {}), fileName), {
    reloads: false,
  });
  const shown = (instant: string | null): ReactNode => instant && formatDateTime(Date.parse(instant));
  return (
    <Stack>
      <Group gap="xs">
        <Button variant="default" loading={download.isPending} onClick={() => download.mutate()}>
          {t('Herunterladen', 'Download')}
        </Button>
        {onAcknowledge && (
          <Button onClick={onAcknowledge}>{t('Als abgeholt quittieren', 'Acknowledge as collected')}</Button>
        )}
      </Group>
      {download.error && <Failure error={download.error} />}
      <Problems problems={problems} />
      <Vorgaenge interchange={interchange} about={about} />
      <Facts
        facts={[
          [
            t('Datei', 'File'),
            <span key="name" className="breakable">
              {fileName}
            </span>,
          ],
          [t('Geschrieben', 'Written'), shown(createdAt)],
          [t('Im Verzeichnis', 'In the directory'), shown(filedAt)],
          [t('Quittiert', 'Acknowledged'), shown(acknowledgedAt)],
        ]}
      />
      <OnRequest label={t('Ganze Datei (EDIFACT)', 'The whole file (EDIFACT)')}>
        <WholeFile reference={reference} />
      </OnRequest>
    </Stack>
  );
}

/** A single Vorgang is shown at once, and of several the one that is chosen. */
function Vorgaenge({ interchange: { reference, vorgangCount }, about }: Props): ReactNode {
  const [first, setFirst] = useState(STEP);
  const [chosen, setChosen] = useState<string | null>(null);
  const variables = { reference, first, ...about };
  const query = useQuery({
    queryKey: ['outbox', 'vorgaenge', variables],
    queryFn: async () => (await graphql(VORGAENGE, variables)).outbox.nodes[0]?.vorgaenge ?? [],
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={query}>
      {(vorgaenge) => (
        <>
          {vorgangCount > vorgaenge.length && (
            <Text size="sm" c="dimmed">
              {t(
                `${vorgaenge.length} von ${vorgangCount} Vorgängen der Datei`,
                `${vorgaenge.length} of the file's ${vorgangCount} Vorgänge`,
              )}
            </Text>
          )}
          {vorgaenge.length === 1 ? (
            <Message vorgang={vorgaenge[0]!} />
          ) : (
            <Accordion variant="contained" value={chosen} onChange={setChosen}>
              {vorgaenge.map((vorgang, index) => (
                <Accordion.Item key={index} value={String(index)}>
                  <Accordion.Control fz="sm">
                    <Kind name={kindOf(vorgang)} pid={vorgang.pruefidentifikator} /> {vorgang.lokationIds[0]}
                  </Accordion.Control>
                  <Accordion.Panel>{chosen === String(index) && <Message vorgang={vorgang} />}</Accordion.Panel>
                </Accordion.Item>
              ))}
            </Accordion>
          )}
          {vorgaenge.length === first && first < vorgangCount && <More onClick={() => setFirst(first * 2)} />}
        </>
      )}
    </Loaded>
  );
}

function WholeFile({ reference }: { reference: string }): ReactNode {
  const text = useQuery({
    queryKey: ['outbox', 'text', reference],
    queryFn: async () => (await graphql(TEXT, { reference })).outbox.nodes[0]?.edifact ?? '',
  });
  return <Loaded query={text}>{(edifact) => <Content edifact={edifact} />}</Loaded>;
}

/** An interchange, one segment to a line. The hub writes the default separators only, so no others are read. */
function Content({ edifact }: { edifact: string }): ReactNode {
  const segments = edifact.slice(UNA_LENGTH).match(/(?:\?.|[^'?])*'/g) ?? [];
  return (
    <>
      <Segments
        lines={segments.slice(0, MAX_LINES).map((text, index) => ({ position: index + 1, text }))}
        height={520}
      />
      {segments.length > MAX_LINES && (
        <Text size="sm" c="dimmed">
          {t(`Die Datei hat ${segments.length} Segmente.`, `The file has ${segments.length} segments.`)}
        </Text>
      )}
    </>
  );
}
