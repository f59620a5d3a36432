import { Button, Group, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type InterchangeFragment } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { Problems } from '../parts/problems.js';
import { saveFile } from '../parts/save-file.js';
import { Segments } from '../parts/segments.js';
import { Failure, Loaded } from '../parts/states.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';

gql(`fragment Interchange on Interchange {
  reference type sender { id } recipient { id } fileName createdAt filedAt acknowledgedAt vorgangCount
  problems { ...Problem }
}`);

export type Interchange = InterchangeFragment;

const TEXT = gql(
  `query InterchangeText($reference: ID) { outbox(filter: { reference: $reference }, first: 1) { nodes { edifact } } }`,
);
const ACKNOWLEDGE = gql(
  `mutation Acknowledge($reference: ID!) { acknowledgeInterchanges(references: [$reference]) { reference } }`,
);
const UNA_LENGTH = 9;
const MAX_LINES = 2_000;

export function InterchangeDetail(props: { interchange: Interchange; onAcknowledged(): void }): ReactNode {
  const { reference, fileName, createdAt, filedAt, acknowledgedAt, problems } = props.interchange;
  const { viewer } = useHub();
  const text = useQuery({
    queryKey: ['outbox', 'text', reference],
    queryFn: async () => (await graphql(TEXT, { reference })).outbox.nodes[0]!.edifact,
  });
  const acknowledge = useMutation({
    mutationFn: () => graphql(ACKNOWLEDGE, { reference }),
    onSuccess: props.onAcknowledged,
  });
  const shown = (instant: string | null): ReactNode => instant && formatDateTime(Date.parse(instant));
  return (
    <Stack>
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
      <Group gap="xs">
        <Button variant="default" disabled={!text.data} onClick={() => save(fileName, text.data!)}>
          {t('Herunterladen', 'Download')}
        </Button>
        {viewer.canWrite && !acknowledgedAt && (
          <Button loading={acknowledge.isPending} onClick={() => acknowledge.mutate()}>
            {t('Als abgeholt quittieren', 'Acknowledge as collected')}
          </Button>
        )}
      </Group>
      {acknowledge.error && <Failure error={acknowledge.error} />}
      <Problems problems={problems} />
      <Loaded query={text}>{(edifact) => <Content edifact={edifact} />}</Loaded>
    </Stack>
  );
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

/** Saves an interchange in Latin-1, where each character is one byte. */
function save(fileName: string, edifact: string): void {
  saveFile(new Blob([Uint8Array.from(edifact, (character) => character.charCodeAt(0))]), fileName);
}
