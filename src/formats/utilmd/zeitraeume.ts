import { FOREVER, type Period } from '../../domain/period.js';
import { error, hasError } from '../../domain/problem.js';
import { isOpenEnd, periodEnd } from '../../domain/time.js';
import { component, type Segment } from '../../edifact/segment.js';
import { readDate } from './read-date.js';
import { findSegment, isSegment } from './segments.js';
import type { Vorgang } from './vorgang.js';
import { zeitraumSequence } from './zeitraum-sequence.js';

/** Our limit on Verwendungszeiträume, which only bounds the work that one Vorgang can cause. The AHB allows eight. */
const MAX_ZEITRAEUME = 100;

/** A Verwendungszeitraum of the Verantwortlicher. */
export interface Zeitraum extends Period {
  id: string;
  /** "Gültige Daten" (Z49), not "Keine Daten" (Z53). */
  valid: boolean;
  position: number;
}

/** The RFF qualifiers of one timeline's periods. */
export type Axis = readonly [withData: string, without: string];

/** The periods of a timeline, by default the Verantwortlicher's, oldest first. Undefined where they are unusable. */
export function readZeitraeume(vorgang: Vorgang, axis: Axis = ['Z49', 'Z53']): Zeitraum[] | undefined {
  const groups = groupsOf(vorgang.head, axis).filter((group, index) => index === 0 || !followsOpenEnd(group, axis));
  if (groups.length === 0) return vorgang.lacks('RFF+Z49 or RFF+Z53, which says from when its data hold');
  const { problems } = vorgang;
  if (groups.length > MAX_ZEITRAEUME) {
    const message = `This Vorgang has ${groups.length} Verwendungszeiträume. The AHB allows 8, and the hub reads ${MAX_ZEITRAEUME}. Split it.`;
    problems.push(error('TOO_MANY_PERIODS', message, groups[MAX_ZEITRAEUME]?.rff.position));
    return undefined;
  }
  const before = problems.length;
  const zeitraeume = groups.map(({ rff, dates }, index): Zeitraum | undefined => {
    const start = findSegment(dates, 'DTM', 'Z25');
    const end = findSegment(dates, 'DTM', 'Z26');
    if (!start)
      problems.push(
        error('MISSING_SEGMENT', 'This Verwendungszeitraum has no start. Add a DTM+Z25 after it.', rff.position),
      );
    const from = start && vorgang.dayOf(start);
    const until = end ? vorgang.dayOf(end) : FOREVER;
    if (from === undefined || until === undefined) return undefined;
    // The ID is by rule the period's place in the row, so one that is left out is known all the same.
    const id = component(rff, 0, 2) || String(index + 1);
    return { id, valid: component(rff, 0) === axis[0], from, until: periodEnd(until), position: rff.position };
  });
  if (!zeitraeume.every((zeitraum) => zeitraum !== undefined)) return undefined;
  problems.push(...zeitraumSequence(zeitraeume.sort((a, b) => a.from - b.from)));
  return hasError(problems.slice(before)) ? undefined : zeitraeume;
}

interface Group {
  rff: Segment;
  dates: Segment[];
}

/** A sender that writes an open end as a date also closes its timeline with a period without data from that date. */
function followsOpenEnd({ rff, dates }: Group, [, without]: Axis): boolean {
  const start = component(rff, 0) === without ? findSegment(dates, 'DTM', 'Z25') : undefined;
  return start !== undefined && isOpenEnd(readDate(start, []) ?? 0);
}

function groupsOf(head: readonly Segment[], [withData, without]: Axis): Group[] {
  const groups = [];
  let dates: Segment[] | undefined;
  for (const segment of head) {
    if (segment.tag === 'DTM') dates?.push(segment);
    else if (isSegment(segment, 'RFF', withData) || isSegment(segment, 'RFF', without))
      groups.push({ rff: segment, dates: (dates = []) });
    else dates = undefined;
  }
  return groups;
}
