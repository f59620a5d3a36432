import type { Proposal } from '../../formats/mapping/proposal.js';
import type { HubColumn, PlainMapping, Target } from '../../formats/mapping/write-mapping.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { language, t } from '../text/language.js';

export type MappedColumn = PlainMapping['columns'][number];

export function labelOfColumn({ label }: HubColumn): string {
  return label[language.get()];
}

export function isSame(a: HubColumn, b: HubColumn): boolean {
  return a.label.de === b.label.de;
}

/** The mapping with which the screen starts: the proposal with its guesses, and an empty constant for each of `parties` that it lacks. */
export function mappingFrom(
  { columns, constants, bis, decimal }: Proposal,
  parties: readonly HubColumn[],
): PlainMapping {
  const given = [...constants, ...columns.flatMap(({ targets }) => targets)];
  const lacking = parties.filter((party) => !given.some((each) => isSame(each, party)));
  return {
    // A mapping cannot tell two columns of one heading apart.
    columns: [...new Map(columns.map((column) => [column.heading, column])).values()],
    constants: [...lacking.map((party) => ({ ...party, value: '' })), ...constants],
    bis,
    decimal,
  };
}

export function translationOf({ translations }: Target, cell: string): string | undefined {
  return translations.find((each) => each.cell.toLowerCase() === cell.toLowerCase())?.value;
}

/** Without a `value`, the cell is read as it is. */
export function translated(target: Target, cell: string, value: string | undefined): Target {
  const others = target.translations.filter((each) => each.cell.toLowerCase() !== cell.toLowerCase());
  return { ...target, translations: value === undefined ? others : [...others, { cell, value }] };
}

export function hasIds({ columns }: PlainMapping): boolean {
  return columns.some(({ targets }) => targets.some(({ kind }) => kind === 'id'));
}

/** Whether the rows can say from when they hold. */
export function hasDates({ columns, constants }: PlainMapping): boolean {
  const filled = [...columns.flatMap(({ targets }) => targets), ...constants.filter(({ value }) => value)];
  return filled.some(({ label }) => label.de === 'gültig ab' || label.de === 'Stichtag');
}

export function faultOfTarget({ columns }: PlainMapping, target: Target): string | undefined {
  const rival = columns.find(({ targets }) => targets.some((each) => each !== target && isSame(each, target)));
  return (
    rival && t(`Das steht schon in der Spalte „${rival.heading}“.`, `The column "${rival.heading}" has that already.`)
  );
}

export function faultOfValue({ kind }: HubColumn, value: string): string | undefined {
  return kind === 'marktpartner' && value !== '' ? marktpartnerError(value) : undefined;
}

/** Whether nothing that the screen can judge speaks against the mapping. */
export function isSound(mapping: PlainMapping): boolean {
  const faults = mapping.columns
    .flatMap(({ targets }) => targets)
    .flatMap((target) => [
      faultOfTarget(mapping, target),
      ...target.translations.map(({ value }) => faultOfValue(target, value)),
    ]);
  return (
    hasIds(mapping) && ![...faults, ...mapping.constants.map((each) => faultOfValue(each, each.value))].some(Boolean)
  );
}
