import { Anchor, Group, Paper, Stack, Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { getNamedType, assertObjectType, type GraphQLType } from 'graphql';
import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Kind } from '../hub/catalogue.js';
import { graphql, withSelection } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { timesOf, type Moment } from '../hub/moment.js';
import type { Slice } from '../hub/types.js';
import { isEmpty, isLokation, itemTypeOf, selectionOf, valueAt, type Fields } from '../hub/values.js';
import { LokationLink, lokationPath } from '../parts/links.js';
import { Loaded } from '../parts/states.js';
import { Value } from '../parts/value.js';
import { describeObject } from '../text/describe-object.js';
import { formatCount, formatPeriod } from '../text/format.js';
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
        <Table className="stammdaten-table">
          <Table.Thead>
            <Table.Tr>
              <Table.Th>Stammdatum</Table.Th>
              <Table.Th>
                {t('Wert', 'Value')} ({formatPeriod(slice.from, slice.until)})
              </Table.Th>
              <Table.Th visibleFrom="sm">{t('Verantwortlich', 'Responsible')}</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {stated.map(({ path, description, type, verantwortlich }) => (
              <Table.Tr key={path} style={{ verticalAlign: 'top' }}>
                <Table.Th scope="row" fw={400} className="breakable" title={description}>
                  {labelOf(path)}
                </Table.Th>
                <Table.Td className="breakable">
                  <Value value={valueAt(slice.values, path)} type={type} />
                </Table.Td>
                <Table.Td c="dimmed" visibleFrom="sm">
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
  const selection = edges.map(({ name, type }) => `${name} { lokationId objekttyp ${nutzungOf(type)} }`).join(' ');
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
                {linked.map(({ name }) => (
                  <Text key={name} size="sm" component="div">
                    <Text inherit c="dimmed">
                      {labelOf(name)}
                    </Text>
                    <Links id={moment.id} linked={lokation![name] as Neighbour[]} />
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

function nutzungOf(type: GraphQLType): string {
  const { nutzung } = assertObjectType(getNamedType(type)).getFields();
  return nutzung ? `nutzung ${selectionOf(nutzung.type)}` : '';
}

type Neighbour = Parameters<typeof describeObject>[0] & { lokationId: string };

/** A NeLo may have a thousand flats behind it. */
const MAX_LINKS = 8;

function Links({ id, linked }: { id: string; linked: readonly Neighbour[] }): ReactNode {
  const all = formatCount(linked.length);
  return (
    <ul className="items wrapping-ids">
      {linked.slice(0, MAX_LINKS).map((neighbour) => (
        <li key={neighbour.lokationId}>
          <LokationLink id={neighbour.lokationId} /> {neighbour.nutzung && describeObject(neighbour)}
        </li>
      ))}
      {linked.length > MAX_LINKS && (
        <li>
          <Anchor component={Link} to={lokationPath(id, { tab: 'buendel' })} inherit>
            {t(`Alle ${all} im Lokationsbündel`, `All ${all} in the Lokationsbündel`)}
          </Anchor>
        </li>
      )}
    </ul>
  );
}
