import { Badge, Group, NativeSelect, Paper, Table, Text, TextInput } from '@mantine/core';
import { ListFilter, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { FUNKTIONEN, OBJEKTTYPEN, type Funktion } from '../../katalog/market.js';
import type { VbRow } from '../hub/catalogue.js';
import { useHub } from '../hub/hub-context.js';
import { Page } from '../parts/page.js';
import { Empty } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { language, t } from '../text/language.js';
import { labelOf, namesAt, optionsOf } from '../text/names.js';
import { describePid } from '../text/pids.js';

export function RightsPage(): ReactNode {
  const [parameters, set] = useParameters();
  const [text, setText] = useState('');
  const objekttyp = OBJEKTTYPEN.find((each) => each === parameters.objekttyp) ?? OBJEKTTYPEN[0];
  const fitting = useHub().rows.filter((row) => wordsOf(row).includes(text.trim().toLowerCase()));
  const rows = fitting.filter((row) => row.objekttyp === objekttyp);
  const elsewhere = [...new Set(fitting.map((row) => labelOf(row.objekttyp)))].join(', ');
  return (
    <Page
      title={t('V/B-Tabelle', 'V/B table')}
      lead={t(
        'V ist verantwortlich und sendet mit diesen PIDs. B ist berechtigt und meldet mit diesen zurück.',
        'V is responsible, and sends with these PIDs. B is entitled, and answers with these.',
      )}
    >
      <Group>
        <NativeSelect
          aria-label="Objekttyp"
          data={optionsOf(OBJEKTTYPEN)}
          value={objekttyp}
          onChange={(event) => set({ objekttyp: event.currentTarget.value })}
        />
        <TextInput
          w={260}
          aria-label="Filter"
          placeholder={t('Stammdatum oder PID', 'Stammdatum or PID')}
          leftSection={<ListFilter size={15} />}
          value={text}
          onChange={(event) => setText(event.currentTarget.value)}
        />
      </Group>
      <Paper className="scrolls-when-narrow">
        {rows.length === 0 ? (
          <Empty icon={SearchX} title={t('Kein solches Stammdatum', 'No such Stammdatum')}>
            {elsewhere && t(`Treffer gibt es bei: ${elsewhere}.`, `There are hits for: ${elsewhere}.`)}
          </Empty>
        ) : (
          <Table highlightOnHover stickyHeader stickyHeaderOffset="var(--sticky-top)" horizontalSpacing="sm">
            <Table.Thead>
              <Table.Tr>
                <Table.Th>Stammdatum</Table.Th>
                {FUNKTIONEN.map((funktion) => (
                  <Table.Th key={funktion} w="10%" ta="center">
                    {labelOf(funktion)}
                  </Table.Th>
                ))}
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {rows.map((row) => (
                <Table.Tr key={row.path}>
                  <Table.Th scope="row" fw={500}>
                    {labelOf(row.path)}{' '}
                    {row.perSupply && <Badge color="gray">{t('je Belieferung', 'per supply')}</Badge>}{' '}
                    {row.personal && <Badge color="gray">{t('personenbezogen', 'personal data')}</Badge>}
                    {language.get() === 'en' && (
                      <Text size="xs" c="dimmed">
                        {row.description}
                      </Text>
                    )}
                  </Table.Th>
                  {FUNKTIONEN.map((funktion) => (
                    <Cell key={funktion} row={row} funktion={funktion} />
                  ))}
                </Table.Tr>
              ))}
            </Table.Tbody>
          </Table>
        )}
      </Paper>
    </Page>
  );
}

function wordsOf({ path, description, verantwortlich, berechtigt }: VbRow): string {
  const pids = [...verantwortlich, ...berechtigt].flatMap(({ pruefidentifikatoren }) => pruefidentifikatoren);
  return [path, labelOf(path), ...(namesAt(path)?.headings ?? []), description, ...pids].join(' ').toLowerCase();
}

function Cell({ row, funktion }: { row: VbRow; funktion: Funktion }): ReactNode {
  const responsible = row.verantwortlich.find((each) => each.funktion === funktion);
  const cell = responsible ?? row.berechtigt.find((each) => each.funktion === funktion);
  return (
    <Table.Td ta="center" style={{ verticalAlign: 'top' }}>
      {cell && (
        <>
          <Badge variant={responsible ? 'filled' : 'light'}>{responsible ? 'V' : 'B'}</Badge>
          <Text fz={11} c="dimmed" title={cell.pruefidentifikatoren.map(describePid).join('\n')}>
            {cell.pruefidentifikatoren.join(' ')}
          </Text>
        </>
      )}
    </Table.Td>
  );
}
