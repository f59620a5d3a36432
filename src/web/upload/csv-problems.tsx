import { Button, Paper, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { ProblemText } from '../parts/problems.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import type { CsvReport } from './send-csv.js';

export function CsvProblems({ report, onIgnore }: { report: CsvReport; onIgnore?(column: string): void }): ReactNode {
  if (report.problems.length === 0) return null;
  const unlisted = formatCount(report.unlisted);
  return (
    <Paper>
      <Table verticalSpacing="xs">
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={80}>{t('Zeile', 'Row')}</Table.Th>
            <Table.Th w={220}>{t('Spalte', 'Column')}</Table.Th>
            <Table.Th>Problem</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {report.problems.map(({ row, column, ...problem }, index) => (
            <Table.Tr key={index}>
              <Table.Td>{row}</Table.Td>
              <Table.Td className="breakable">{column}</Table.Td>
              <Table.Td>
                <ProblemText {...problem} />
                {onIgnore && column && problem.code === 'UNKNOWN_COLUMN' && (
                  <Button size="xs" mt={6} variant="default" onClick={() => onIgnore(column)}>
                    {t('Spalte auslassen', 'Leave the column out')}
                  </Button>
                )}
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {report.unlisted > 0 && (
        <Text size="sm" c="dimmed" p="sm">
          {t(`Und ${unlisted} weitere.`, `And ${unlisted} more.`)}
        </Text>
      )}
    </Paper>
  );
}
