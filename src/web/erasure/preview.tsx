import { Stack, Table, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { LokationLink } from '../parts/links.js';
import { Partner } from '../parts/partner.js';
import { describePeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import type { ErasureReport } from './requests.js';

export function Preview({ report }: { report: ErasureReport }): ReactNode {
  const { erased, remaining, vorgaenge, interchanges, changeSets, unacknowledged, parties } = report;
  const [goes, stays] = [t('Wird gelöscht', 'To be erased'), t('Bleibt', 'Stays')];
  return (
    <Stack gap="sm">
      {erased.length === 0 ? (
        <Text>
          {t(
            'In diesem Zeitraum gibt es hier nichts zu löschen. Verbundene Lokationen führen ihre Kunden selbst.',
            'There is nothing to erase here in this period. Connected Lokationen keep their own customers.',
          )}
        </Text>
      ) : (
        <>
          <Text fw={600}>{goes}</Text>
          <Table aria-label={goes}>
            <Table.Tbody>
              {erased.map(({ stammdatum, value }, index) => (
                <Table.Tr key={index}>
                  <Table.Td w="35%">{labelOf(stammdatum)}</Table.Td>
                  <Table.Td>{value}</Table.Td>
                </Table.Tr>
              ))}
            </Table.Tbody>
          </Table>
          <Text size="sm" c="dimmed">
            Vorgänge: {vorgaenge} · {t('Dateien im Postausgang', 'Files in the outbox')}: {interchanges}
            {unacknowledged.length > 0 &&
              ` (${unacknowledged.length} ${t('noch nicht quittiert', 'not yet acknowledged')})`}
            {changeSets > 0 &&
              ` · ${t('Änderungen, die Namen und Grund verlieren', 'Change sets that lose their name and reason')}: ${changeSets}`}
            {parties.length > 0 && ` · ${t('Benachrichtigt werden', 'An event goes to')}`}
            {parties.map((party, index) => (
              <Fragment key={party}>
                {index > 0 && ','} <Partner id={party} />
              </Fragment>
            ))}
          </Text>
        </>
      )}
      {remaining.length > 0 && (
        <>
          <Text fw={600}>{stays}</Text>
          <Text size="sm" c="dimmed">
            {t(
              'Diese Werte gelten auch außerhalb des Zeitraums, oder sie nennen dieselbe Person an anderer Stelle.',
              'These values also hold outside the period, or name the same person in another place.',
            )}
          </Text>
          <Remaining remaining={remaining} />
        </>
      )}
    </Stack>
  );
}

export function Remaining({ remaining }: Pick<ErasureReport, 'remaining'>): ReactNode {
  return (
    <Table.ScrollContainer minWidth={0} type="native">
      {' '}
      <Table aria-label={t('Bleibt', 'Stays')}>
        <Table.Tbody>
          {remaining.map((one, index) => (
            <Table.Tr key={index}>
              <Table.Td w="35%">{labelOf(one.stammdatum)}</Table.Td>
              <Table.Td>{one.value}</Table.Td>
              <Table.Td>{describePeriod(one)}</Table.Td>
              <Table.Td>
                <LokationLink id={one.lokationId} />
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}
