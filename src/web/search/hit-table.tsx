import './hit-table.css';
import { Anchor, Badge, Group, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { marksOf, type Hit } from '../parts/hits.js';
import { ObjekttypBadge } from '../parts/links.js';
import { Partner } from '../parts/partner.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';

interface Props {
  hits: readonly Hit[];
  label: string;
  pathOf(hit: Hit): string;
  /** A mark under the ID. */
  noteOf?(hit: Hit): ReactNode;
}

export function HitTable({ hits, label, pathOf, noteOf }: Props): ReactNode {
  return (
    <Table highlightOnHover className="hit-table" aria-label={label} verticalSpacing={6} horizontalSpacing="sm">
      <Table.Thead>
        <Table.Tr>
          {[
            'Lokation',
            t('Anschrift', 'Address'),
            t('Kunde und Zähler', 'Customer and meter'),
            labelOf('lieferant'),
          ].map((title) => (
            <Table.Th key={title}>{title}</Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {hits.map((hit) => {
          const { what, address, zusatz, customer, meters } = marksOf(hit);
          return (
            <Table.Tr key={hit.lokationId}>
              <Table.Td>
                <Group gap="xs" wrap="nowrap">
                  <ObjekttypBadge objekttyp={hit.objekttyp} />
                  <Anchor
                    component={Link}
                    to={pathOf(hit)}
                    className="id"
                    fw={500}
                    fz={hit.lokationId.length > 11 ? 'xs' : 'sm'}
                  >
                    {hit.lokationId}
                  </Anchor>
                  {hit.status && hit.status !== 'AKTIV' && <Badge color="gray">{labelOf(hit.status)}</Badge>}
                </Group>
                {noteOf?.(hit)}
              </Table.Td>
              <Table.Td className="breakable">
                {address}
                <Text size="xs" fw={600}>
                  {[zusatz, what].filter(Boolean).join(' · ')}
                </Text>
              </Table.Td>
              <Table.Td className="breakable">
                {customer}
                <Text size="xs" c="dimmed">
                  {meters && `${t('Zähler', 'Meter')} ${meters}`}
                </Text>
              </Table.Td>
              <Table.Td>
                {hit.lieferant && (
                  <Text span inherit c="dimmed" hiddenFrom="sm">
                    {labelOf('lieferant')}{' '}
                  </Text>
                )}
                <Partner id={hit.lieferant?.id} stacked />
              </Table.Td>
            </Table.Tr>
          );
        })}
      </Table.Tbody>
    </Table>
  );
}
