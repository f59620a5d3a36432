import { Anchor, Button, Stack, Table, Text } from '@mantine/core';
import { CircleCheck, CircleOff, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { gql, type UnsentFilter } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { usePages } from '../hub/use-pages.js';
import { withParameters } from '../parts/links.js';
import { Partner } from '../parts/partner.js';
import { Problems } from '../parts/problems.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { firstDayIn, stammdatenIn } from '../text/particulars.js';
import { describePid } from '../text/pids.js';
import { Kind, Lokationen } from '../vorgaenge/kind.js';
import { notSending } from './not-sending.js';

export const UNSENT = gql(`query Unsent($filter: UnsentFilter, $after: String) {
  list: unsentVorgaenge(filter: $filter, first: 50, after: $after) {
    nodes { lokationId pruefidentifikator sender { id } recipient { id } since problems { ...Problem } }
    pageInfo { ...PageInfo }
  }
}`);

/** The causes that no change of a Stammdatum mends. */
const NOT_IN_THE_DATA = ['KEPT_BACK', 'INTERNAL_ERROR'];

export function UnsentList({ filter, isFiltered }: { filter: UnsentFilter; isFiltered: boolean }): ReactNode {
  const { viewer } = useHub();
  const query = usePages(['outbox'], UNSENT, { filter });
  return (
    <PagedTable
      query={query}
      columns={['Vorgang', t('Empfänger', 'Recipient'), t('Ursache', 'Cause'), t('Beheben', 'Mend')]}
      alignTop
      cells={({ lokationId, pruefidentifikator, sender, recipient, since, problems }) => (
        <>
          <Table.Td>
            <Lokationen ids={[lokationId]} atMost={1} />
            <div>
              <Kind name={describePid(pruefidentifikator)} pid={pruefidentifikator} />
            </div>
            <Text size="xs" c="dimmed">
              {t('seit', 'since')} {formatDateTime(Date.parse(since))}
            </Text>
          </Table.Td>
          <Table.Td>
            <Partner id={recipient.id} stacked />
            {viewer.operator && (
              <Text size="xs" c="dimmed" mt={4}>
                {t('von', 'from')} <Partner id={sender.id} />
              </Text>
            )}
          </Table.Td>
          <Table.Td w="45%">
            <Stack gap={4}>
              <Problems problems={problems} />
            </Stack>
          </Table.Td>
          <Table.Td>
            <Stack gap={6} align="flex-start">
              {viewer.can('PUSH') && problems.some(({ code }) => !NOT_IN_THE_DATA.includes(code)) && (
                <Button
                  component={Link}
                  size="xs"
                  variant="default"
                  to={withParameters('/push', {
                    id: lokationId,
                    from: firstDayIn(problems.map(({ message }) => message)),
                    stammdaten: problems.flatMap(({ message }) => stammdatenIn(message)).join(),
                  })}
                >
                  {t('Stammdaten ändern', 'Change Stammdaten')}
                </Button>
              )}
              <Anchor component={Link} size="xs" to={withParameters('/readiness', { sender: sender.id })}>
                {t('Alle Lücken', 'All gaps')}
              </Anchor>
            </Stack>
          </Table.Td>
        </>
      )}
      empty={
        !viewer.sendsFor(filter.sender ?? undefined) ? (
          <Empty icon={CircleOff} title={t('Hier wird nichts geprüft', 'Nothing is checked here')}>
            {notSending()}
          </Empty>
        ) : isFiltered ? (
          <Empty icon={SearchX} title={t('Nichts passt zum Filter', 'Nothing matches the filter')} />
        ) : (
          <Empty icon={CircleCheck} title={t('Nichts hängt fest', 'Nothing is held back')} />
        )
      }
    />
  );
}
