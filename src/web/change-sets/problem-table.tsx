import { Anchor, Paper, Table, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { LokationLink } from '../parts/links.js';
import { ProblemText } from '../parts/problems.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import type { PlacedProblem, ProblemGroup } from './problem-groups.js';

interface Props {
  groups: readonly ProblemGroup[];
  /** The head of the column that says where a problem is. */
  place: string;
  /** Names the column of a problem. Unset where problems have none. */
  columnOf?(column: string): string;
}

/** One line for all problems that are alike, which opens to list them. */
export function ProblemTable({ groups, ...props }: Props): ReactNode {
  if (groups.length === 0) return null;
  return (
    <Paper>
      <Table layout="fixed" className="breakable" aria-label={t('Probleme', 'Problems')}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={props.columnOf ? 150 : 200}>{props.place}</Table.Th>
            {props.columnOf && <Table.Th w={170}>{t('Spalte', 'Column')}</Table.Th>}
            <Table.Th>Problem</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {groups.map((group, index) => (
            <Group key={index} group={group} {...props} />
          ))}
        </Table.Tbody>
      </Table>
    </Paper>
  );
}

function Group({ group: { count, listed }, columnOf }: Omit<Props, 'groups'> & { group: ProblemGroup }): ReactNode {
  const [opened, { toggle }] = useDisclosure();
  const [others, unlisted] = [formatCount(count - 1), formatCount(count - listed.length)];
  return listed.slice(0, opened ? undefined : 1).map((problem, index) => (
    <Table.Tr key={index} style={{ verticalAlign: 'top' }}>
      <Table.Td className="wrapping-ids">
        <div>{placeOf(problem)}</div>
        {index === 0 && count > 1 && (
          <Anchor component="button" type="button" size="sm" ta="left" aria-expanded={opened} onClick={toggle}>
            {t(`und ${others} weitere`, `and ${others} more`)}
          </Anchor>
        )}
        {opened && index === listed.length - 1 && count > listed.length && (
          <Text size="sm" c="dimmed">
            {t(`${unlisted} sind nicht aufgeführt.`, `${unlisted} are not listed.`)}
          </Text>
        )}
      </Table.Td>
      {columnOf && <Table.Td>{problem.column && columnOf(problem.column)}</Table.Td>}
      <Table.Td>
        <ProblemText code={problem.code} severity={problem.severity} message={problem.message} />
      </Table.Td>
    </Table.Tr>
  ));
}

function placeOf({ row, lokationId }: PlacedProblem): ReactNode {
  return lokationId ? <LokationLink id={lokationId} /> : (row ?? '–');
}
