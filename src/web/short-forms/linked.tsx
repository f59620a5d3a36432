import { Button, Group, Paper, Text } from '@mantine/core';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { WithSubject } from '../push/subject-page.js';
import { firstDate, type Subject } from '../push/subject.js';
import { t } from '../text/language.js';

const LINKED = gql(`query Linked($id: ID!, $from: Instant) {
  zeitstrahl(id: $id, from: $from) {
    nodes {
      ... on Marktlokation { linked: messlokationen { lokationId } }
      ... on Messlokation { linked: marktlokationen { lokationId } }
    }
  }
}`);

/** The IDs of a MaLo's MeLos or of a MeLo's MaLos: from a date on, or without one at any time. */
export async function loadLinked(id: string, from?: string): Promise<string[]> {
  const { nodes } = (await graphql(LINKED, { id, from })).zeitstrahl;
  const linked = nodes.flatMap((node) => ('linked' in node ? (node.linked ?? []) : []));
  return [...new Set(linked.map(({ lokationId }) => lokationId))];
}

function useLinked(id: string, from: string): UseQueryResult<string[]> {
  return useQuery({ queryKey: ['lokation', id, 'linked', from], queryFn: () => loadLinked(id, from) });
}

interface Props {
  subject: Subject;
  children(melo: Subject): ReactNode;
}

/** A form about a MeLo, for a clerk who may have found its MaLo instead. */
export function AtMesslokation({ subject, children }: Props): ReactNode {
  return subject.kind.objekttyp === 'MESSLOKATION' ? children(subject) : <Behind subject={subject}>{children}</Behind>;
}

function Behind({ subject, children }: Props): ReactNode {
  const [{ from }, set] = useParameters();
  return (
    <Loaded query={useLinked(subject.id, firstDate(subject, from))}>
      {(ids) =>
        ids.length === 1 ? (
          <WithSubject id={ids[0]!}>{(melo) => melo && children(melo)}</WithSubject>
        ) : (
          <Paper p="md">
            <Text size="sm">
              {ids.length === 0
                ? t(
                    'Zu dieser Marktlokation sehen Sie keine Messlokation.',
                    'You see no Messlokation of this Marktlokation.',
                  )
                : t('Um welche ihrer Messlokationen geht es?', 'Which of its Messlokationen is it about?')}
            </Text>
            <Group gap="xs" mt="xs">
              {ids.map((id) => (
                <Button key={id} variant="default" onClick={() => set({ id })}>
                  {id}
                </Button>
              ))}
            </Group>
          </Paper>
        )
      }
    </Loaded>
  );
}
