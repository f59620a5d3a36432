import { Paper, Stack, Table, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Kind } from '../hub/catalogue.js';
import { useHub, type Viewer } from '../hub/hub-context.js';
import { Loaded } from '../parts/states.js';
import { describePeriod, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { ErasureForm } from './erasure-form.js';
import { loadErasures, type Erasure } from './requests.js';

function personalPaths({ stammdaten }: Kind): string[] {
  return stammdaten.filter(({ personal }) => personal).map(({ path }) => path);
}

export function isErasable(kind: Kind, viewer: Viewer): boolean {
  return viewer.operator && personalPaths(kind).length > 0;
}

export function ErasureTab({ id, kind }: { id: string; kind: Kind }): ReactNode {
  const { viewer } = useHub();
  const query = useQuery({ queryKey: ['lokation', id, 'erasures'], queryFn: () => loadErasures(id) });
  return (
    <Stack>
      {viewer.can('ADMIN') && (
        <Paper p="md">
          <Title order={2} size="h5">
            {t('Personenbezogene Daten löschen', 'Erase personal data')}
          </Title>
          <Text size="sm" c="dimmed" mt={4} mb="md">
            {t(
              'Namen, Anschriften und Kontaktdaten dieses Zeitraums verschwinden aus dem Journal, dem Postausgang und jedem Wissensstand. Stichtag und Wissensstand gelten hier nicht. Sicherungen und abgeholte Dateien erreicht das nicht.',
              'The names, addresses and contacts of this period go from the journal, the outbox and every "as known at". The Stichtag has no say here. Backups and collected files are out of reach.',
            )}
          </Text>
          <ErasureForm key={id} id={id} paths={personalPaths(kind)} />
        </Paper>
      )}
      <Paper p="md">
        <Title order={2} size="h5" mb="xs">
          {t('Bisherige Löschungen', 'Earlier erasures')}
        </Title>
        <Table.ScrollContainer minWidth={0} type="native">
          <Loaded query={query}>{(erasures) => <Erasures erasures={erasures} />}</Loaded>
        </Table.ScrollContainer>
      </Paper>
    </Stack>
  );
}

function Erasures({ erasures }: { erasures: readonly Erasure[] }): ReactNode {
  if (erasures.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        {t('Keine.', 'None.')}
      </Text>
    );
  }
  const headings = [
    t('Ausgeführt am', 'Carried out on'),
    t('Zeitraum', 'Period'),
    'Stammdaten',
    'Vorgänge',
    t('Aktenzeichen', 'File number'),
  ];
  return (
    <Table aria-label={t('Bisherige Löschungen', 'Earlier erasures')}>
      <Table.Thead>
        <Table.Tr>
          {headings.map((heading) => (
            <Table.Th key={heading}>{heading}</Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {erasures.map((erasure) => (
          <Table.Tr key={erasure.id}>
            <Table.Td>{formatDateTime(Date.parse(erasure.recordedAt))}</Table.Td>
            <Table.Td>{describePeriod(erasure)}</Table.Td>
            <Table.Td>{erasure.stammdaten.map(labelOf).join(', ')}</Table.Td>
            <Table.Td>{erasure.vorgaenge}</Table.Td>
            <Table.Td>{erasure.reference}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
