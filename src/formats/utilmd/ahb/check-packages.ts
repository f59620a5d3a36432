import type { Segment } from '../../../edifact/segment.js';
import type { Context, Occurrence } from './conditions/condition.js';
import { groups, perVorgang } from './conditions/query.js';
import { hasNoData, zeitraumOf } from './conditions/zeitraum.js';
import { isMet, isRequired, judge } from './evaluate.js';
import { valueAt } from './match-row.js';
import { describeSlot, type AhbReport } from './report.js';
import type { PackageTerm, Rule } from './rule.js';
import type { Row, Slot } from './table.js';

export const segmentOf = (occurrence: Occurrence): Segment => ('first' in occurrence ? occurrence.first : occurrence);

const priorityGroups = groups('SEQ+ZH0');
const priorities = perVorgang((context) => priorityGroups(context).flatMap(({ children }) => children));

/** Checks how often each code stands among the occurrences of one row in one group, which is the context's node. */
export function checkPackages(row: Row, occurrences: readonly Occurrence[], context: Context, report: AhbReport): void {
  const among = countedTogether(row, occurrences, context);
  if (!among) return;
  for (const slot of row.packaged) {
    for (const [code, rule] of slot.codes ?? []) {
      if (rule.packages.length === 0 || (row.tag === 'SEQ' && code === 'Z01' && hasNoData(context))) continue;
      // A count that suits every package is right, even where it cannot be told which package applies.
      if (suitsAll(rule, countOf(code, slot, among))) report.count(true);
      else checkCode(row, slot, code, rule, among, context, report);
    }
  }
}

/** Each Produktpaket has its priority in a group of its own, so those codes are counted once, over all these groups. */
function countedTogether(row: Row, own: readonly Occurrence[], context: Context): readonly Occurrence[] | undefined {
  const sg8 = row.structure ? context.node : context.node.parent;
  if (sg8?.first.elements[0]?.[0] !== 'ZH0' || sg8.first.tag !== 'SEQ') return own;
  if (sg8 !== priorityGroups(context)[0]) return undefined;
  return row.structure ? priorities(context) : priorities(context).flatMap(({ segments }) => segments.slice(1));
}

function countOf(code: string, { position }: Slot, among: readonly Occurrence[]): number {
  let count = 0;
  for (const occurrence of among) if (valueAt(segmentOf(occurrence), position) === code) count++;
  return count;
}

function suitsAll({ packages }: Rule, count: number): boolean {
  for (const one of packages) if (count > one.max || mayLack(one, count)) return false;
  return true;
}

const mayLack = ({ min, hasRepetitions }: PackageTerm, count: number): boolean =>
  count < min || (count === 0 && hasRepetitions);

function checkCode(
  row: Row,
  slot: Slot,
  code: string,
  rule: Rule,
  among: readonly Occurrence[],
  context: Context,
  report: AhbReport,
): void {
  const found = among.filter((occurrence) => valueAt(segmentOf(occurrence), slot.position) === code);
  const possible = rule.packages.filter((one) => isMet(one, context) !== false);
  if (possible.length === 0) return;
  const excess = firstBeyond(Math.max(...possible.map(({ max }) => max)), found);
  const lacking = possible.every(
    (one) => mayLack(one, found.length) && (found.length < one.min || wantsMore(one, among, context)),
  );
  const required = lacking && isRequired(rule, context);
  report.count(excess ? false : required);
  const subject = `The code ${code} in ${describeSlot(row, slot)}`;
  if (excess) {
    const message = `${subject} stands more often than its package allows. Remove the extra ones.`;
    report.add('AHB_PACKAGE', segmentOf(excess).position, message, rule, possible);
  } else if (required) {
    const message = `${subject} is missing, which its package requires. Add a segment with it.`;
    report.add('AHB_MISSING', context.node.first.position, message, rule, possible);
  }
}

/** Each Zeitraum states its data anew, so the limit holds for each. */
function firstBeyond(max: number, found: readonly Occurrence[]): Occurrence | undefined {
  const counts = new Map<string, number>();
  return found.find((occurrence) => {
    const zeitraum = 'first' in occurrence ? zeitraumOf(occurrence) : '';
    const count = (counts.get(zeitraum) ?? 0) + 1;
    counts.set(zeitraum, count);
    return count > max;
  });
}

function wantsMore({ definition }: PackageTerm, occurrences: readonly Occurrence[], context: Context): boolean {
  const compliance = judge(definition, { fault: 'few', occurrences }, context);
  return typeof compliance === 'object' && compliance.length > 0;
}
