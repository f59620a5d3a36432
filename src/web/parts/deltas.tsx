import { Table } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { Objekttyp } from '../../katalog/market.js';
import { describeDifference } from '../hub/difference.js';
import { gql, type DeltaFragment } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { describePeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { More } from './more.js';
import { ValueText } from './value.js';

gql(`fragment Delta on Delta { stammdatum from until before after }`);

interface Props {
  deltas: readonly DeltaFragment[];
  objekttyp: Objekttyp;
  /** The heads of the two columns of values, in place of "before" and "after". */
  sides?: readonly [string, string];
}

const STEP = 100;

/** Every period that changes, with its old and its new value. */
export function Deltas({ deltas, objekttyp, sides }: Props): ReactNode {
  const kind = useHub().catalogue.get(objekttyp)!;
  const [shown, setShown] = useState(STEP);
  const side = (path: string, text: string | null, other: string | null): ReactNode => (
    <ValueText kind={kind} path={path}>
      {describeDifference(kind, path, text, other)}
    </ValueText>
  );
  return (
    <>
      <Table layout="fixed" withTableBorder verticalSpacing={4} horizontalSpacing="sm" className="breakable">
        <Table.Thead>
          <Table.Tr>
            <Table.Th w="28%">Stammdatum</Table.Th>
            <Table.Th w="22%">{t('Zeitraum', 'Period')}</Table.Th>
            {(sides ?? [t('Bisher', 'Before'), t('Danach', 'After')]).map((title) => (
              <Table.Th key={title}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {deltas.slice(0, shown).map((delta) => (
            <Table.Tr key={delta.stammdatum + delta.from} style={{ verticalAlign: 'top' }}>
              <Table.Td>{labelOf(delta.stammdatum)}</Table.Td>
              <Table.Td>{describePeriod(delta)}</Table.Td>
              <Table.Td c="dimmed">{side(delta.stammdatum, delta.before, delta.after)}</Table.Td>
              <Table.Td bg="var(--mantine-color-teal-light)">
                {side(delta.stammdatum, delta.after, delta.before)}
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {shown < deltas.length && <More onClick={() => setShown(shown + STEP)} />}
    </>
  );
}
