import { Group, Paper, Stack, Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { getNamedType, assertObjectType } from 'graphql';
import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Kind } from '../hub/catalogue.js';
import { graphql, withSelection } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { timesOf, type Moment } from '../hub/moment.js';
import type { Slice } from '../hub/types.js';
import { isEmpty, isLokation, itemTypeOf, valueAt, type Fields } from '../hub/values.js';
import { Loaded } from '../parts/states.js';
import { Value } from '../parts/value.js';
import { formatPeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';

const NEIGHBOURS = gql(`query Neighbours($id: ID!, $at: Instant, $knownAt: Instant) {
  lokation(id: $id, at: $at, knownAt: $knownAt) { fromCatalogue: __typename }
}`);

export function StammdatenTab({ kind, slice, moment }: { kind: Kind; slice: Slice; moment: Moment }): ReactNode {
  // A Stammdatum of a list's items, such as `zaehler.fernschaltung`, is shown inside each item and gets no row.
  const isInsideList = (path: string): boolean => kind.stammdaten.some((list) => path.startsWith(`${list.path}.`));
  const stated = kind.stammdaten.filter(({ path }) => !isInsideList(path) && valueAt(slice.values, path) !== null);
  return (
    <div className="with-aside">
      <Paper>
        <Table>
          <Table.Thead>
            <Table.Tr>
              <Table.Th w="34%">Stammdatum</Table.Th>
              <Table.Th>
                {t('Wert', 'Value')} ({formatPeriod(slice.from, slice.until)})
              </Table.Th>
              <Table.Th>{t('Verantwortlich', 'Responsible')}</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {stated.map(({ path, description, type, verantwortlich }) => (
              <Table.Tr key={path} style={{ verticalAlign: 'top' }}>
                <Table.Th scope="row" fw={400} title={description}>
                  {labelOf(path)}
                </Table.Th>
                <Table.Td className="breakable">
                  <Value value={valueAt(slice.values, path)} type={type} at={timesOf(moment).at} />
                </Table.Td>
                <Table.Td c="dimmed">
                  {[...new Set(verantwortlich.map(({ rolle }) => labelOf(rolle)))].join(', ')}
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Paper>
      <Stack component="aside">
        <Neighbours kind={kind} moment={moment} />
        {slice.withheld.length > 0 && (
          <Paper p="md">
            <Group gap={6} mb="xs" c="dimmed">
              <Lock size={13} />
              <h2 className="caption">{t('Für Ihre Rolle nicht lesbar', 'Withheld from your role')}</h2>
            </Group>
            <Text size="xs" c="dimmed">
              {slice.withheld.map(labelOf).join(', ')}
            </Text>
          </Paper>
        )}
      </Stack>
    </div>
  );
}

function Neighbours({ kind, moment }: { kind: Kind; moment: Moment }): ReactNode {
  const type = assertObjectType(getNamedType(useHub().schema.getQueryType()!.getFields()[kind.field]!.type));
  const edges = Object.values(type.getFields()).filter(
    (field) => itemTypeOf(field.type) && isLokation(getNamedType(field.type)),
  );
  const selection = edges.map(({ name }) => `${name} { lokationId }`).join(' ');
  const operation = withSelection(NEIGHBOURS, `... on ${type.name} { lokationId ${selection} }`);
  const query = useQuery({
    queryKey: ['lokation', moment.id, 'neighbours', moment],
    queryFn: (): Promise<{ lokation: Fields | null }> => graphql(operation, { id: moment.id, ...timesOf(moment) }),
  });
  return (
    <Loaded query={query}>
      {({ lokation }) => {
        const linked = edges.filter(({ name }) => !isEmpty(lokation?.[name]));
        return (
          linked.length > 0 && (
            <Paper p="md">
              <Stack gap="xs">
                <h2 className="caption">{t('Verbunden mit', 'Connected to')}</h2>
                {linked.map(({ name, type }) => (
                  <Text key={name} size="sm" component="div">
                    <Text inherit c="dimmed">
                      {labelOf(name)}
                    </Text>
                    <Value value={lokation![name]} type={type} at={timesOf(moment).at} />
                  </Text>
                ))}
              </Stack>
            </Paper>
          )
        );
      }}
    </Loaded>
  );
}
