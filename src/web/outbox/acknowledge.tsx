import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type OutboxFilter } from '../hub/gql.js';
import { nextCursor } from '../hub/types.js';
import { useAction } from '../hub/use-action.js';
import { Failure } from '../parts/states.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';

const REFERENCES = gql(`query OutboxReferences($filter: OutboxFilter, $first: Int, $after: String) {
  outbox(filter: $filter, first: $first, after: $after) { nodes { reference } pageInfo { ...PageInfo } }
}`);
const ACKNOWLEDGE = gql(
  `mutation Acknowledge($references: [ID!]!) { acknowledgeInterchanges(references: $references) { reference } }`,
);

/** The interchanges of one request. */
const BATCH = 1_000;

/** The references of all waiting interchanges that a filter finds. */
export async function referencesOf(filter: OutboxFilter): Promise<string[]> {
  const references: string[] = [];
  let after: string | null = null;
  do {
    const { outbox }: { outbox: { nodes: { reference: string }[] } & Parameters<typeof nextCursor>[0] } = await graphql(
      REFERENCES,
      { filter: { ...filter, acknowledged: false }, first: BATCH, after },
    );
    references.push(...outbox.nodes.map(({ reference }) => reference));
    after = nextCursor(outbox);
  } while (after);
  return references;
}

export function describeFiles(count: number): string {
  return count === 1 ? t('1 Datei', '1 file') : `${formatCount(count)} ${t('Dateien', 'files')}`;
}

interface Props {
  references: readonly string[];
  onDone(count: number): void;
  onClose(): void;
}

/** Asks before it acknowledges, as that cannot be undone. It stays mounted while closed, or the focus would not return. */
export function AcknowledgeDialog({ references, ...props }: Omit<Props, 'references'> & Partial<Props>): ReactNode {
  const files = references && describeFiles(references.length);
  return (
    <Modal
      opened={Boolean(references)}
      onClose={props.onClose}
      title={files && t(`${files} als abgeholt quittieren?`, `Acknowledge ${files} as collected?`)}
    >
      {references && <Question references={references} {...props} />}
    </Modal>
  );
}

/** It sends the very references that it has counted. */
function Question({ references, ...props }: Props): ReactNode {
  const acknowledge = useAction(
    async () => {
      for (let start = 0; start < references.length; start += BATCH)
        await graphql(ACKNOWLEDGE, { references: references.slice(start, start + BATCH) });
    },
    { onSuccess: () => props.onDone(references.length) },
  );
  const files = describeFiles(references.length);
  return (
    <Stack>
      <Text size="sm">
        {t(
          'Quittieren versendet nichts: Das Gateway erhält diese Dateien danach nicht mehr. Quittieren Sie nur, was schon versandt ist. Es lässt sich nicht rückgängig machen; unter „Abgeholt“ bleiben die Dateien abrufbar.',
          'Acknowledging sends nothing: the gateway no longer gets these files. Acknowledge only what has been sent. It cannot be undone; the files stay available under "Collected".',
        )}
      </Text>
      {acknowledge.error && <Failure error={acknowledge.error} />}
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={props.onClose}>
          {t('Abbrechen', 'Cancel')}
        </Button>
        <Button loading={acknowledge.isPending} disabled={references.length === 0} onClick={() => acknowledge.mutate()}>
          {t(`${files} quittieren`, `Acknowledge ${files}`)}
        </Button>
      </Group>
    </Stack>
  );
}
