import type { Instant } from '../../domain/period.js';
import { addDays, isOpenEnd, parseInstant } from '../../domain/time.js';
import { quote } from '../../edifact/problem.js';
import { oneLine } from './clean-cell.js';
import { Unreadable } from './problem.js';

/** What the day in a column "gültig bis" is: the last of the period, or the first after it. */
export const END_MEANINGS = ['last-day', 'day-after'] as const;
export type EndMeaning = (typeof END_MEANINGS)[number];

// A spreadsheet adds midnight to a date that it keeps as a point in time.
const MIDNIGHT = /(?:\s+|T)0?0:00(?::00(?:[.,]0+)?)?$/;
const GERMAN = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/;
const WITH_MONTH = /^(\d\d?)\.?[ -](\p{L}{3,9})\.?[ -](\d{4})$/u;
const MONTHS = ['jan', 'feb', 'mär|mar|mrz', 'apr', 'mai|may', 'jun', 'jul', 'aug', 'sep', 'okt|oct', 'nov', 'dez|dec'];
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;
const END_OF_DAY = /(?:\s+|T)23:59(?::59(?:[.,]\d+)?)?$/;
/** How SAP writes a date that is not set. */
const NO_DATE = /^(?:0{8}|00\.00\.0000)$/;
/** The day with which other systems say "no end". Its order is never in doubt, and 2958465 is Excel's number for it. */
const LAST_DAY =
  /^(?:(?:9999\W?12\W?31|31\W{0,2}(?:12|De[cz]\p{L}*)\W{0,2}9999|12\W?31\W?9999)(?:[ T]?\d\d?:?\d\d.*)?|2958465(?:[.,]\d+)?)$/iu;

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^\d{5}(?:[.,]\d+)?$/, "is Excel's number of a day. Format the column as a date, and save it again"],
  [/^\d\d?[/-]\d\d?[/-]\d{2,4}/, 'may have the day or the month first'],
  [/^\d\d?\.\d\d?\.\d\d$/, 'lacks its century'],
  [/\d:\d\d/, 'has a time of day, but Stammdaten change at midnight'],
];

/** Reads a date as `01.07.2026`, or in any form that the API takes. */
export function readDate(cell: string): Instant {
  const text = LAST_DAY.test(oneLine(cell)) ? '9999-12-31' : oneLine(cell);
  const date = text.replace(MIDNIGHT, '').replace(WITH_MONTH, (all, day: string, name: string, year: string) => {
    const month = MONTHS.findIndex((names) => names.split('|').includes(name.slice(0, 3).toLowerCase()));
    return month < 0 ? all : `${day}.${month + 1}.${year}`;
  });
  const parts = GERMAN.exec(date)?.slice(1).reverse() ?? (YEAR_FIRST.exec(date) ?? COMPACT.exec(date))?.slice(1);
  const instant = parseInstant(parts?.map((part) => part.padStart(2, '0')).join('-') ?? text.replace(' ', 'T'));
  if (instant !== undefined) return instant;
  const cause = parts ? 'is not in the calendar' : (CAUSES.find(([form]) => form.test(text))?.[1] ?? 'is no date');
  throw new Unreadable('INVALID_DATE', `${quote(text)} ${cause}. Write a date as 01.07.2026 or 2026-07-01.`);
}

/** Reads the end of a period as its first day after. Undefined for an open end. */
export function readEnd(text: string, meaning: EndMeaning = 'day-after'): Instant | undefined {
  if (NO_DATE.test(text)) return undefined;
  const end = readDate(meaning === 'last-day' ? text.replace(END_OF_DAY, '') : text);
  return isOpenEnd(end) ? undefined : meaning === 'last-day' ? addDays(end, 1) : end;
}

export function isDate(text: string): boolean {
  try {
    readEnd(text, 'last-day');
    return true;
  } catch (cause) {
    if (cause instanceof Unreadable) return false;
    throw cause;
  }
}

/** Whether a cell holds a day on which something ends. */
export function isRealEnd(text: string): boolean {
  return text !== '' && isDate(text) && readEnd(text, 'last-day') !== undefined;
}
