import { Badge, Stack, Table, Text } from '@mantine/core';
import type { GraphQLObjectType } from 'graphql';
import type { ReactNode } from 'react';
import type { Abweichungsart } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { LokationLink } from '../parts/links.js';
import { DataTable } from '../parts/tables.js';
import { Value } from '../parts/value.js';
import { describePeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import type { Abweichung, Zeile } from './types.js';

export function describeArt(art: Abweichungsart): { label: string; color: string } {
  return {
    FEHLEND: { label: t('Fehlt', 'Missing'), color: 'red' },
    FALSCHER_LIEFERANT: { label: t('Falscher Lieferant', 'Wrong supplier'), color: 'orange' },
    UEBERZAEHLIG: { label: t('Überzählig', 'Surplus'), color: 'orange' },
    ABWEICHEND: { label: t('Abweichend', 'Differs'), color: 'yellow' },
  }[art];
}

function describeField(field: string): string {
  const periods: Record<string, string> = {
    from: 'Bilanzierungsbeginn',
    until: 'Bilanzierungsende',
    zeitraum: t('Lücke oder doppelte Tage', 'Gap or days listed twice'),
  };
  return periods[field] ?? labelOf(field);
}

export function Abweichungen({
  abweichungen,
  monat,
}: {
  abweichungen: readonly Abweichung[];
  monat: string;
}): ReactNode {
  const titles = [
    'Lokation',
    t('Befund', 'Finding'),
    t('Laut Liste', 'In the list'),
    t('Laut Hub', 'In the hub'),
    t('Code in der Korrekturliste', 'Code in the Korrekturliste'),
  ];
  return (
    <DataTable
      nodes={abweichungen}
      columns={titles}
      alignTop
      cells={({ lokationId, art, felder, antwort, liste, hub }) => (
        <>
          <Table.Td>
            <LokationLink id={lokationId} parameters={{ at: `${monat}-01` }} />
          </Table.Td>
          <Table.Td>
            <Badge variant="dot" color={describeArt(art).color}>
              {describeArt(art).label}
            </Badge>
            <Text size="xs" c="dimmed" mt={4}>
              {felder.map(describeField).join(', ')}
            </Text>
          </Table.Td>
          <Side zeilen={liste} felder={felder} />
          <Side zeilen={hub} felder={felder} />
          <Table.Td className="id">{`${antwort.code} ${antwort.ebd}`}</Table.Td>
        </>
      )}
    />
  );
}

/** The list's or the hub's side of an Abweichung: each period, with the values that differ. */
function Side({ zeilen, felder }: { zeilen: readonly Zeile[]; felder: readonly string[] }): ReactNode {
  const fields = (useHub().schema.getType('Clearingzeile') as GraphQLObjectType).getFields();
  const shown = felder.filter((field) => field in fields && field !== 'from' && field !== 'until');
  return (
    <Table.Td>
      <Stack gap={6}>
        {zeilen.length === 0 && '–'}
        {zeilen.map((zeile, index) => (
          <div key={index}>
            {zeile.from ? describePeriod({ from: zeile.from, until: zeile.until }) : t('Ohne Beginn', 'No start')}
            {shown.map((field) => (
              <Text key={field} size="sm" fw={600} component="div">
                {shown.length > 1 && `${describeField(field)}: `}
                <Value value={zeile[field]} type={fields[field]!.type} />
              </Text>
            ))}
          </div>
        ))}
      </Stack>
    </Table.Td>
  );
}
