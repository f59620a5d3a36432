import { Button, Group, Stack, Table, Text } from '@mantine/core';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { describeDifference } from '../hub/difference.js';
import { gql, type AnfrageQuery, type SettlementInput } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { LokationLink } from '../parts/links.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty, Failure, Loaded } from '../parts/states.js';
import { Facts } from '../parts/value.js';
import { describePeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { AnfrageStatus } from './anfrage-list.js';
import { CLEARING, Detail, VorgangLink } from './list.js';

const ANFRAGE = gql(`query Anfrage($id: ID!) { anfrage(id: $id) {
  ...Anfrage codes erwartungen { objekttyp stammdatum from until erwartet imSystem }
  settledBy { dataFollows codes { code ebd text } }
} }`);

type FullAnfrage = NonNullable<AnfrageQuery['anfrage']>;

const SETTLE = gql(`mutation Settle($input: SettlementInput!) { settleAnfrage(input: $input) { status } }`);

export function AnfrageDrawer({ id, onClose }: { id: string | undefined; onClose(): void }): ReactNode {
  const query = useQuery({
    queryKey: [CLEARING, 'anfrage', id],
    enabled: id !== undefined,
    queryFn: async () => (await graphql(ANFRAGE, { id: id! })).anfrage,
  });
  return (
    <SideDrawer opened={id !== undefined} onClose={onClose} title="Anfrage">
      {id !== undefined && (
        <Loaded query={query}>
          {(anfrage) =>
            anfrage ? (
              <AnfrageDetails key={id} anfrage={anfrage} />
            ) : (
              <Empty icon={Inbox} title={t('Sie haben keine solche Anfrage', 'You have no such Anfrage')} />
            )
          }
        </Loaded>
      )}
    </SideDrawer>
  );
}

function AnfrageDetails({ anfrage }: { anfrage: FullAnfrage }): ReactNode {
  const { viewer, catalogue } = useHub();
  const client = useQueryClient();
  const { id, status, erwartungen, settledBy, verantwortlicher } = anfrage;
  const settle = useMutation({
    mutationFn: (input: Omit<SettlementInput, 'id'>) => graphql(SETTLE, { input: { id, ...input } }),
    onSuccess: () => client.invalidateQueries({ queryKey: [CLEARING] }),
  });
  const settles =
    status === 'OPEN' && viewer.canWrite && (viewer.operator || viewer.marktpartnerId === verantwortlicher.id);
  const outcome = settledBy?.codes.map(({ code, ebd, text }) =>
    [code, ebd && `(${ebd})`, text].filter(Boolean).join(' '),
  );
  return (
    <Stack>
      <Facts
        facts={[
          ['Status', <AnfrageStatus key="status" status={status} />],
          ['Lokation', <LokationLink key="lokation" id={anfrage.lokationId} />],
          ['Berechtigter', anfrage.berechtigter.id],
          ['Verantwortlicher', verantwortlicher.id],
          ['Vorgang', <VorgangLink key="vorgang" vorgang={anfrage.vorgang} />],
          [t('Antwortcodes', 'Answer codes'), anfrage.codes.join(', ')],
          [t('Ergebnis', 'Outcome'), outcome?.join('; ')],
          [
            t('Weiter', 'Next'),
            settledBy?.dataFollows && t('Eine Stammdatenänderung folgt.', 'A Stammdatenänderung follows.'),
          ],
        ]}
      />
      {erwartungen.length > 0 ? (
        <Table>
          <Table.Thead>
            <Table.Tr>
              {['Stammdatum', t('Im System', 'In its system'), t('Erwartet', 'Expected')].map((title) => (
                <Table.Th key={title}>{title}</Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {erwartungen.map((one, index) => (
              <Table.Tr key={index}>
                <Table.Td>
                  {labelOf(one.stammdatum)}
                  <Detail>{describePeriod(one)}</Detail>
                </Table.Td>
                {[one.imSystem, one.erwartet].map((text, side) => (
                  <Table.Td key={side}>
                    {describeDifference(catalogue.get(one.objekttyp)!, one.stammdatum, text)}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      ) : (
        <Text size="sm" c="dimmed">
          {t('Sie nennt keinen anderen Wert.', 'It names no other value.')}
        </Text>
      )}
      {settle.error && <Failure error={settle.error} />}
      {settles && (
        <Group justify="flex-end" gap="xs">
          <Button variant="default" disabled={settle.isPending} onClick={() => settle.mutate({ decision: 'REFUSE' })}>
            {t('Nicht ändern', 'Keep my data')}
          </Button>
          <Button
            variant="default"
            disabled={settle.isPending}
            onClick={() => settle.mutate({ decision: 'CHANGE', zeitscheiben: [] })}
          >
            {t('Schon geändert', 'Changed already')}
          </Button>
          {erwartungen.length > 0 && (
            <Button disabled={settle.isPending} onClick={() => settle.mutate({ decision: 'CHANGE' })}>
              {t('Erwartete Werte übernehmen', 'Take the expected values')}
            </Button>
          )}
        </Group>
      )}
    </Stack>
  );
}
