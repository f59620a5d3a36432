import { quote } from '../../../edifact/problem.js';
import type { Segment } from '../../../edifact/segment.js';
import { checkDemands, checkElements } from './check-elements.js';
import { checkPackages, segmentOf } from './check-packages.js';
import type { Context, Occurrence } from './conditions/condition.js';
import { hasNoData } from './conditions/zeitraum.js';
import { isAllowed, isMet, isRequired, judge, judgeClauses, type Compliance } from './evaluate.js';
import { matchRow } from './match-row.js';
import type { Node } from './model/message-tree.js';
import { describeRow, type AhbReport } from './report.js';
import { leavesOf, type ConditionTerm } from './rule.js';
import type { Row } from './table.js';

const NONE: readonly Occurrence[] = [];
const unmatched = (): Occurrence[] | undefined => undefined;

// The functions of this file run for every segment. A closure would be allocated on each call, so they hold none.
// Without that, and the shortcuts `fixed`, `plain` and `taken`, the benchmark's `check` with `--ahb` takes 6% more CPU time.

/** Checks one occurrence of a group, and all below it, against its row. `apart` is a group that is checked elsewhere. */
export function checkGroup(row: Row, node: Node, context: Context, report: AhbReport, apart?: string): void {
  context.node = node;
  checkElements(row, node.first, context, report);
  if (row.rows.length === 0 && node.segments.length === 1 && node.children.length === 0) return;
  const matched = row.rows.map(unmatched);
  let strangers: Segment[] | undefined;
  for (let index = 1; index < node.segments.length; index++) {
    const segment = node.segments[index] as Segment;
    if (!assign(matched, matchRow(row, segment), segment)) (strangers ??= []).push(segment);
  }
  for (const child of node.children) {
    if (!assign(matched, matchRow(row, child.first, child), child)) reportStranger(child.first, row, report);
  }
  if (strangers) {
    for (const stranger of strangers) {
      const index = vacancyFor(stranger, row, matched, at(context, node));
      if (!assign(matched, index, stranger)) reportStranger(stranger, row, report);
    }
  }
  for (let index = 0; index < row.rows.length; index++) {
    const inner = row.rows[index] as Row;
    if (inner.key !== apart) checkRow(inner, matched[index] ?? NONE, node, context, report);
  }
}

function assign(matched: (Occurrence[] | undefined)[], index: number, occurrence: Occurrence): boolean {
  if (index < 0) return false;
  const earlier = matched[index];
  if (earlier) earlier.push(occurrence);
  else matched[index] = [occurrence];
  return true;
}

function at(context: Context, node: Node, segment?: Segment): Context {
  context.node = node;
  context.segment = segment;
  context.value = '';
  return context;
}

/**
 * A stranger is a segment that matches no row. Where just one required segment of its tag is missing, it is taken for
 * that one with a wrong code.
 */
function vacancyFor(segment: Segment, { rows }: Row, matched: readonly unknown[], context: Context): number {
  const vacant = rows.filter(
    (row, index) => row.key === segment.tag && !matched[index] && isRequired(row.rule, context),
  );
  return vacant.length === 1 ? rows.indexOf(vacant[0] as Row) : -1;
}

export function reportStranger(segment: Segment, parent: Row, report: AhbReport): void {
  report.count(false);
  const message = `The use case has no ${quote(segment.text)} under ${describeRow(parent)}. Check its codes, or leave it out.`;
  report.add('AHB_SURPLUS', segment.position, message);
}

function checkRow(
  row: Row,
  occurrences: readonly Occurrence[],
  parent: Node,
  context: Context,
  report: AhbReport,
): void {
  const { rule } = row;
  let allowed = occurrences;
  for (const occurrence of occurrences) {
    const segment = segmentOf(occurrence);
    const node = 'first' in occurrence ? occurrence : parent;
    const compliance = isAllowed(rule, at(context, node, segment));
    report.count(compliance);
    if (compliance === false) {
      const message = `${describeRow(row)} does not belong here, as its condition is not met. Leave it out.`;
      report.add('AHB_SURPLUS', segment.position, message, rule);
      if (allowed === occurrences) allowed = allowedAmong(row, occurrences, parent, context);
      continue;
    }
    if (rule.hasValues) checkDemands(rule, row, undefined, segment, context, report);
    if (node === parent) checkElements(row, segment, context, report);
    else checkGroup(row, node, context, report);
  }
  at(context, parent);
  checkEnough(row, allowed, parent, context, report);
  if (allowed.length > 0) checkNotTooMany(row, allowed, context, report);
  if (allowed.length > 0 && row.packaged.length > 0) checkPackages(row, allowed, context, report);
}

function allowedAmong({ rule }: Row, occurrences: readonly Occurrence[], parent: Node, context: Context): Occurrence[] {
  return occurrences.filter(
    (one) => isAllowed(rule, at(context, 'first' in one ? one : parent, segmentOf(one))) !== false,
  );
}

function checkEnough(
  row: Row,
  occurrences: readonly Occurrence[],
  parent: Node,
  context: Context,
  report: AhbReport,
): void {
  const absent = occurrences.length === 0;
  if (!absent && !row.rule.hasRepetitions) return;
  if (absent && row.key === 'SG8' && !row.rule.hasRepetitions && hasNoData(context)) return;
  // A row without slots may be a stray line of the table.
  if (absent && (row.rule.clauses.length === 0 || row.slots.length === 0)) return report.count(undefined);
  for (const { modal, precondition, term, hasRepetitions } of row.rule.clauses) {
    if (modal !== 'MUSS' || (!absent && !hasRepetitions)) continue;
    const applies = isMet(precondition, context);
    const compliance: Compliance =
      applies && hasRepetitions ? judge(term, { fault: 'few', occurrences }, context) : true;
    report.count(applies === undefined ? undefined : compliance);
    const broken = typeof compliance === 'object' ? compliance : [];
    if (!applies || (hasRepetitions && broken.length === 0)) continue;
    const fault = absent ? 'is missing. Add it.' : 'is not there as often as it must be. Add what is lacking.';
    const blamed = [...leavesOf(precondition), ...broken];
    return report.add('AHB_MISSING', parent.first.position, `${describeRow(row)} ${fault}`, row.rule, blamed);
  }
}

function checkNotTooMany(row: Row, occurrences: readonly Occurrence[], context: Context, report: AhbReport): void {
  const { rule } = row;
  let broken: readonly ConditionTerm[] = [];
  if (rule.hasRepetitions) {
    const compliance = judgeClauses(rule.clauses, { fault: 'many', occurrences }, context);
    report.count(compliance);
    if (typeof compliance !== 'object' || compliance.length === 0) return;
    broken = compliance;
  } else if (!row.single || occurrences.length === 1) return;
  const last = segmentOf(occurrences.at(-1) as Occurrence);
  const message = `${describeRow(row)} is there more often than allowed: ${occurrences.length} in all. Remove the extra ones.`;
  report.add('AHB_REPETITION', last.position, message, rule, broken);
}
