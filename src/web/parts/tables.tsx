import { Paper, Table, Text } from '@mantine/core';
import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { t } from '../text/language.js';
import { More } from './more.js';
import { Loaded } from './states.js';

interface Layout<Node> {
  columns: readonly string[];
  cells(node: Node): ReactNode;
  /** Aligns cells at the top, for rows that run over several lines. */
  alignTop?: boolean;
}

export function DataTable<Node>({
  nodes,
  columns,
  cells,
  alignTop,
}: Layout<Node> & { nodes: readonly Node[] }): ReactNode {
  return (
    <Table.ScrollContainer minWidth={760} type="native">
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
            <Table.Tr key={index} style={alignTop ? { verticalAlign: 'top' } : undefined}>
              {cells(node)}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

export function PagedTable<Node>({
  query,
  empty,
  ...layout
}: Layout<Node> & { query: UseInfiniteQueryResult<Node[]>; empty: ReactNode }): ReactNode {
  return (
    <Loaded query={query}>
      {(nodes) => (
        <Paper>
          {nodes.length > 0 && <DataTable nodes={nodes} {...layout} />}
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
