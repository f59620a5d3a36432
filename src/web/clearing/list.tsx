import { Anchor, Button, Group, Paper, Table, Text, TextInput } from '@mantine/core';
import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode, SyntheticEvent } from 'react';
import { Link } from 'react-router';
import { withParameters } from '../parts/links.js';
import { More } from '../parts/more.js';
import { Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { lokationIdIn } from '../search/readings.js';
import { formatPeriod } from '../text/format.js';
import { t } from '../text/language.js';

interface Props<Node> {
  query: UseInfiniteQueryResult<Node[]>;
  columns: readonly string[];
  cells(node: Node): ReactNode;
  empty: ReactNode;
}

export function PagedTable<Node>({ query, columns, cells, empty }: Props<Node>): ReactNode {
  return (
    <Loaded query={query}>
      {(nodes) => (
        <Paper>
          {nodes.length > 0 && (
            <Table.ScrollContainer minWidth={960} type="native">
              <Table highlightOnHover>
                <Table.Thead>
                  <Table.Tr>
                    {columns.map((title) => (
                      <Table.Th key={title}>{title}</Table.Th>
                    ))}
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>
                  {nodes.map((node, index) => (
                    <Table.Tr key={index}>{cells(node)}</Table.Tr>
                  ))}
                </Table.Tbody>
              </Table>
            </Table.ScrollContainer>
          )}
          {nodes.length === 0 && !query.hasNextPage && empty}
          {nodes.length === 0 && query.hasNextPage && (
            <Text size="sm" c="dimmed" ta="center" pt="md">
              {t(
                'Bisher nichts gefunden; es ist noch nicht alles geprüft.',
                'Nothing so far; not all has been examined yet.',
              )}
            </Text>
          )}
          {query.hasNextPage && <More onClick={query.fetchNextPage} loading={query.isFetchingNextPage} />}
        </Paper>
      )}
    </Loaded>
  );
}

/** Sets the page's parameter `id`. */
export function LokationFilter(): ReactNode {
  const [{ id }, set] = useParameters();
  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    const text = String(new FormData(event.currentTarget).get('id'));
    set({ id: lokationIdIn(text) ?? text.trim() });
  }
  const label = t('ID der Lokation', 'ID of the Lokation');
  return (
    <form onSubmit={submit}>
      <Group gap="xs">
        <TextInput key={id} name="id" w={220} aria-label={label} placeholder={label} defaultValue={id} />
        <Button type="submit" variant="default">
          {t('Filtern', 'Filter')}
        </Button>
      </Group>
    </form>
  );
}

export interface VorgangRef {
  sender: { id: string };
  vorgangsnummer: string;
  pruefidentifikator: string | null;
}

export const VORGANG_REF = '{ sender { id } vorgangsnummer pruefidentifikator }';

export function VorgangLink({ vorgang: { sender, vorgangsnummer } }: { vorgang: VorgangRef }): ReactNode {
  return (
    <Anchor
      component={Link}
      to={withParameters('/vorgaenge', { sender: sender.id, vorgangsnummer })}
      size="xs"
      underline="always"
    >
      {vorgangsnummer}
    </Anchor>
  );
}

/** A second line in a cell. */
export function Detail({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="xs" c="dimmed" component="div">
      {children}
    </Text>
  );
}

export function describePeriod({ from, until }: { from: string; until: string | null }): string {
  return formatPeriod(Date.parse(from), until === null ? Infinity : Date.parse(until));
}
