import { quote } from '../../../edifact/problem.js';
import type { Segment } from '../../../edifact/segment.js';
import type { Context } from './conditions/condition.js';
import { isAllowed, isRequired, judgeClauses } from './evaluate.js';
import { takes, valueAt } from './match-row.js';
import { some } from './model/truth.js';
import { positionsOf } from './positions.js';
import { describeRow, describeSlot, type AhbReport } from './report.js';
import type { Rule } from './rule.js';
import type { Row, Slot } from './table.js';

/** Checks the data elements of a segment. The context's node is the group that the segment opens or stands in. */
export function checkElements(row: Row, segment: Segment, context: Context, report: AhbReport): void {
  if (row.slots.length === 0) return report.count(undefined);
  context.segment = segment;
  for (const slot of row.slots) {
    const value = valueAt(segment, slot.position);
    if (value === slot.fixed) {
      report.count(true);
      continue;
    }
    let filled = checkValue(row, slot, value, segment, context, report);
    for (const position of slot.continued) {
      if (checkValue(row, slot, valueAt(segment, position), segment, context, report)) filled = true;
    }
    if (!filled) checkEmpty(row, slot, segment, context, report);
  }
  for (let element = 0; element < segment.elements.length; element++) {
    const composite = segment.elements[element] as readonly string[];
    for (let component = 0; component < composite.length; component++) {
      if (composite[component] === '' || takes(row, element, component)) continue;
      reportUnused(row, segment, element, component, report);
    }
  }
}

function reportUnused(row: Row, segment: Segment, element: number, component: number, report: AhbReport): void {
  const known = positionsOf(row.tag).find((at) => at.element === element && at.component === component);
  const place = `${known ? `DE${known.dataElement}, ` : ''}element ${element + 1}, component ${component + 1}`;
  const message = `${describeRow(row)} does not use the place of ${quote(segment.elements[element]?.[component] ?? '')} (${place}).`;
  report.add('AHB_SURPLUS', segment.position, `${message} Leave it empty.`);
}

function checkEmpty(row: Row, slot: Slot, segment: Segment, context: Context, report: AhbReport): void {
  context.value = '';
  const rules = slot.codes ? [...slot.codes.values()] : [slot.rule];
  const required = some(rules, isRequired, context);
  report.count(required);
  if (!required) return;
  const advice = slot.codes ? `Give one of ${allowedCodes(slot, context)}.` : 'Fill it in.';
  const rule = rules.find((one) => isRequired(one, context));
  report.add('AHB_MISSING', segment.position, `${describeSlot(row, slot)} is empty. ${advice}`, rule);
}

/** Checks the value of a data element, and returns whether there was one. */
function checkValue(
  row: Row,
  slot: Slot,
  value: string,
  segment: Segment,
  context: Context,
  report: AhbReport,
): boolean {
  if (value === '') return false;
  context.value = value;
  const rule = slot.codes ? slot.codes.get(value) : slot.rule;
  const allowed = rule ? isAllowed(rule, context) : false;
  if (!rule || allowed === false) {
    report.count(false);
    // Where none of its codes applies, the data element itself is surplus.
    const others = slot.codes && allowedCodes(slot, context);
    const message = `${quote(value)} is not allowed here in ${describeSlot(row, slot)}.`;
    if (others) report.add('AHB_CODE', segment.position, `${message} Give one of ${others}.`, rule);
    else report.add('AHB_SURPLUS', segment.position, `${message} Leave it empty.`, rule);
    return true;
  }
  const expected = slot.codes ? undefined : slot.format?.(value, segment, context.decimalMark);
  if (expected) {
    report.count(false);
    report.add(
      'AHB_FORMAT',
      segment.position,
      `${describeSlot(row, slot)} is ${quote(value)}. It must be ${expected}.`,
    );
  } else if (!rule.hasValues) {
    report.count(allowed);
  } else {
    checkDemands(rule, row, slot, segment, context, report);
  }
  return true;
}

/** Checks the conditions of a rule that say what a value, or a segment as a whole, must be like. */
export function checkDemands(
  rule: Rule,
  row: Row,
  slot: Slot | undefined,
  segment: Segment,
  context: Context,
  report: AhbReport,
): void {
  const compliance = judgeClauses(rule.clauses, 'value', context);
  report.count(compliance);
  if (typeof compliance !== 'object') return;
  const [first] = compliance;
  if (first?.condition?.kind !== 'value') return;
  const subject = slot
    ? `${quote(context.value)} in ${describeSlot(row, slot)}`
    : `${quote(segment.text)}, the ${describeRow(row)},`;
  const numbers = [...new Set(compliance.map(({ number }) => `[${number}]`))].join(' ');
  report.add(
    first.condition.code,
    segment.position,
    `${subject} does not meet ${numbers}. Correct it.`,
    rule,
    compliance,
  );
}

function allowedCodes({ codes }: Slot, context: Context): string {
  return [...(codes ?? [])].flatMap(([code, rule]) => (isAllowed(rule, context) === false ? [] : code)).join(', ');
}
