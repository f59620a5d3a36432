import { Anchor, Table, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Funnel, History } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { gql, type ChangeSetFilter } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { usePages } from '../hub/use-pages.js';
import { useLokationId } from '../parts/lokation-field.js';
import { Page } from '../parts/page.js';
import { Empty, Loading } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { useParameters } from '../parts/use-parameters.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { kindLabels, noteOf, Tally, Who } from './change-set.js';
import { FilterBar } from './filter-bar.js';
import { filterOf } from './filter.js';

const CHANGE_SETS = gql(`query ChangeSets($filter: ChangeSetFilter, $after: String) {
  list: changeSets(filter: $filter, first: 50, after: $after) { nodes { ...ChangeSet } pageInfo { ...PageInfo } }
}`);

export function ChangeSetsPage(): ReactNode {
  const { viewer } = useHub();
  const [parameters] = useParameters();
  const { filter, faults } = filterOf(parameters);
  const object = useLokationId(parameters.id, { allowUnknown: true });
  // The hub would search all sets for each half-typed name.
  const [name] = useDebouncedValue(filter.name, 300);
  const isWaiting = name !== filter.name || Boolean(parameters.id && !object.id);
  return (
    <Page
      title={t('Änderungsverlauf', 'History of changes')}
      lead={
        viewer.operator
          ? t('Wer was wann und warum geändert hat.', 'Who changed what, when and why.')
          : t(
              'Wer bei Ihnen was wann und warum geändert hat. Was andere gesendet haben, steht unter Vorgänge.',
              'Who of you changed what, when and why. What others have sent is under Vorgänge.',
            )
      }
    >
      <FilterBar faults={faults} />
      {object.fault || Object.values(faults).some(Boolean) ? (
        <Empty icon={Funnel} title={t('Ein Filter ist unvollständig oder falsch', 'A filter is incomplete or wrong')} />
      ) : isWaiting ? (
        <Loading />
      ) : (
        <List filter={{ ...filter, lokationId: object.id }} />
      )}
    </Page>
  );
}

function List({ filter }: { filter: ChangeSetFilter }): ReactNode {
  const query = usePages(['change-sets'], CHANGE_SETS, { filter });
  return (
    <PagedTable
      query={query}
      alignTop
      columns={[t('Wann', 'When'), t('Was', 'What'), t('Wer', 'Who'), t('Warum', 'Why'), 'Vorgänge']}
      cells={(set) => (
        <>
          <Table.Td w={110}>{formatDateTime(Date.parse(set.recordedAt))}</Table.Td>
          <Table.Td className="breakable">
            <Anchor component={Link} to={`/change-sets/${set.id}`} inherit fw={500}>
              {noteOf(set.name) ?? kindLabels()[set.kind]}
            </Anchor>
            <Text size="xs" c="dimmed">
              {set.name && kindLabels()[set.kind]}
            </Text>
          </Table.Td>
          <Table.Td>
            <Who actor={set.submittedBy} />
          </Table.Td>
          <Table.Td className="breakable" w="24%">
            <Text inherit lineClamp={3}>
              {noteOf(set.reason)}
            </Text>
          </Table.Td>
          <Table.Td w={170}>
            <Tally set={set} />
          </Table.Td>
        </>
      )}
      empty={
        <Empty icon={History} title={t('Keine Änderung passt zu dieser Auswahl', 'No change matches this choice')}>
          {filter.name && t('Ein Name muss ganz und genau stimmen.', 'A name must be whole and exact.')}
        </Empty>
      }
    />
  );
}
