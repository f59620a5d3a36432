import { positionsOf } from '../buendel/positions.js';
import { BUENDEL } from '../edges.js';
import type { Fields } from '../fields.js';
import { checkLokationId } from '../ids.js';
import { FOREVER, overlaps, type Instant, type Period } from '../period.js';
import type { Claim, LokationRef, MpId, StatedStruktur, Values, Zeitscheibe } from '../statement.js';
import { describeInstant, formatInstant, isGermanMidnight, isOpenEnd, periodEnd } from '../time.js';
import { FIELD_NAMES, OBJECT_FIELDS, type ObjectField, type ZeitscheibeInput } from './input.js';
import { isGiven, shown, type PushCheck } from './push-check.js';
import { readPushedBuendel } from './read-pushed-buendel.js';
import { readPushedValues } from './read-pushed-values.js';

/** A Zeitscheibe of the input, once its period and its values have been checked. */
interface Part extends Period {
  path: string;
  values: Values;
  strukturen?: StatedStruktur[];
}

const EARLIEST = Date.UTC(1900, 0, 1);
export const MAX_ZEITSCHEIBEN = 1_000;

/** Turns the Zeitscheiben of a push into claims by the catalogue. The push's own object is the first of `lokationen`. */
export function readZeitscheiben(
  lokationId: string,
  zeitscheiben: readonly ZeitscheibeInput[],
  check: PushCheck,
): { lokationen: LokationRef[]; claims: Claim[] } {
  const field = readObjectField(zeitscheiben, check);
  if (!field) return { lokationen: [], claims: [] };
  const subject = { id: lokationId, objekttyp: OBJECT_FIELDS[field] };
  check.add('lokationId', checkLokationId(subject.id, subject.objekttyp, check.idCheck));
  // A new push that begins at an open end is refused. In a stored one, that Zeitscheibe holds at no time.
  const parts = zeitscheiben.flatMap((zeitscheibe, index) =>
    check.stored && isOpenEnd(zeitscheibe.from)
      ? []
      : (readPart(subject, zeitscheibe, field, `zeitscheiben[${index}]`, check) ?? []),
  );
  parts.sort((a, b) => a.from - b.from);
  refuseOverlaps(parts, check);
  const members = parts.flatMap(({ strukturen = [] }) => positionsOf({ strukturen }));
  const lokationen = [...new Map([subject, ...members].map(({ id, objekttyp }) => [id, { id, objekttyp }])).values()];
  return { lokationen, claims: claimsOf(subject, parts) };
}

export function isInstant(input: Instant, path: string, check: PushCheck): boolean {
  if (isOpenEnd(input)) {
    check.refuse(
      path,
      'INVALID_VALUE',
      '31 December 9999 stands for an open end, so nothing begins then. Give an earlier day.',
    );
    return false;
  }
  if (Number.isInteger(input) && input >= EARLIEST) return true;
  const text = Math.abs(input) < 1e15 ? formatInstant(input) : shown(input);
  check.refuse(path, 'INVALID_VALUE', `${text} is no instant in the years 1900 to 9999.`);
  return false;
}

/** The one object field that all Zeitscheiben set. */
function readObjectField(zeitscheiben: readonly ZeitscheibeInput[], check: PushCheck): ObjectField | undefined {
  if (zeitscheiben.length === 0 || zeitscheiben.length > MAX_ZEITSCHEIBEN) {
    const message = `There are ${zeitscheiben.length}. Give 1 to ${MAX_ZEITSCHEIBEN} in one push.`;
    return check.refuse('zeitscheiben', zeitscheiben.length === 0 ? 'MISSING_VALUE' : 'INVALID_VALUE', message);
  }
  let field: ObjectField | undefined;
  for (const [index, zeitscheibe] of zeitscheiben.entries()) {
    const path = `zeitscheiben[${index}]`;
    check.fields(zeitscheibe, path, ['from', 'until', 'untilNextChange', 'merge', ...FIELD_NAMES]);
    const set = FIELD_NAMES.filter((name) => isGiven(zeitscheibe[name]));
    if (set.length !== 1) {
      const message = `It sets ${set.join(' and ') || 'no object'}. Set exactly one of ${FIELD_NAMES.join(', ')}.`;
      return check.refuse(path, 'INVALID_VALUE', message);
    }
    field ??= set[0];
    if (set[0] !== field) {
      const message = `It sets ${set[0]}, but the first sets ${field}. A push is about one object; send another for the other.`;
      return check.refuse(path, 'INVALID_VALUE', message);
    }
  }
  return field;
}

function readPart(
  subject: LokationRef,
  input: ZeitscheibeInput,
  field: ObjectField,
  path: string,
  check: PushCheck,
): Part | undefined {
  const period = readPeriod(input, path, check);
  const at = `${path}.${field}`;
  const object = input[field] as Fields;
  const problemsBefore = check.problems.length;
  check.partial = Boolean(input.merge);
  const values = readPushedValues(subject.objekttyp, object, at, check);
  if (!check.partial) check.warnOf(subject.objekttyp, values, at);
  if (object.netzbetreiber === null) {
    const message = 'An object always has an NB, so it cannot be cleared. Name the next one, or leave it out.';
    check.refuse(`${at}.netzbetreiber`, 'INVALID_VALUE', message);
  }
  const buendel = object[BUENDEL];
  const strukturen = buendel === undefined ? undefined : readPushedBuendel(subject, buendel, `${at}.${BUENDEL}`, check);
  if (!strukturen && Object.keys(values).length === 0 && check.problems.length === problemsBefore) {
    check.refuse(at, 'MISSING_VALUE', 'It names no field. Give a value, or null to clear one.');
  }
  return period && { ...period, path, values, strukturen };
}

function readPeriod({ from, until: given }: ZeitscheibeInput, path: string, check: PushCheck): Period | undefined {
  const until = periodEnd(given);
  const isBound = (instant: Instant, name: string): boolean => {
    if (!isInstant(instant, `${path}.${name}`, check)) return false;
    // A stored bound may be that of a UTILMD value, at which `merge` or `untilNextChange` has cut.
    if (check.stored || isGermanMidnight(instant)) return true;
    const text = formatInstant(instant);
    const message = `${text} is not midnight in Germany, where Stammdaten change. Give a date, such as ${text.slice(0, 10)}.`;
    return check.refuse(`${path}.${name}`, 'NOT_MIDNIGHT', message) ?? false;
  };
  const sound = [isBound(from, 'from'), until === FOREVER || isBound(until, 'until')];
  if (sound.includes(false)) return undefined;
  if (from < until) return { from, until };
  const message = `${describeInstant(until)} is not after ${describeInstant(from)}. Give the first day on which it no longer holds, or none.`;
  return check.refuse(`${path}.until`, 'INVALID_PERIOD', message);
}

/** Zeitscheiben may overlap as long as they name different fields. `parts` is in the order of their starts. */
function refuseOverlaps(parts: readonly Part[], check: PushCheck): void {
  const lastWith = new Map<string, Part>();
  for (const part of parts) {
    for (const name of [...Object.keys(part.values), ...(part.strukturen ? [BUENDEL] : [])]) {
      const last = lastWith.get(name);
      if (last && overlaps(last, part)) {
        const message = `It gives ${name} for ${describeInstant(part.from)}, and so does ${last.path}. End the earlier one on that day.`;
        return check.refuse(part.path, 'INVALID_PERIOD', message);
      }
      lastWith.set(name, part);
    }
  }
}

function claimsOf(lokation: LokationRef, parts: readonly Part[]): Claim[] {
  const claims: Claim[] = [];
  const periods: (Period & { supplier: MpId | null })[] = [];
  const zeitscheiben: Zeitscheibe[] = [];
  for (const { from, until, strukturen, values: all } of parts) {
    const { netzbetreiber, lieferant, ...values } = all;
    const supplier = lieferant as MpId | null | undefined;
    if (netzbetreiber) claims.push({ kind: 'handover', lokation, from, until, to: netzbetreiber as MpId });
    if (supplier !== undefined) periods.push({ from, until, supplier });
    if (Object.keys(values).length > 0) zeitscheiben.push({ from, until, values, ...(supplier && { supplier }) });
    if (strukturen) claims.push({ kind: 'buendel', from, until, strukturen, complete: true, around: [lokation] });
  }
  if (periods.length > 0) claims.push({ kind: 'supplierPush', lokation, periods });
  if (zeitscheiben.length > 0) claims.push({ kind: 'values', lokation, zeitscheiben });
  return claims;
}
