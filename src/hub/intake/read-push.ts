import { positionsOf } from '../../domain/buendel/positions.js';
import { checkLokationId, checkMpId, type IdCheck } from '../../domain/ids.js';
import { FOREVER, overlaps, type Instant, type Period } from '../../domain/period.js';
import { hasError, warning, type Problem } from '../../domain/problem.js';
import type { Claim, LokationRef, MpId, StatedStruktur, Values, Zeitscheibe } from '../../domain/statement.js';
import { DAY, describeInstant, formatInstant, isGermanMidnight, isOpenEnd, periodEnd } from '../../domain/time.js';
import { checkValues } from '../../domain/value-rules/check-values.js';
import type { Marktrolle, Objekttyp } from '../../katalog/market.js';
import type { ParsedVorgang } from '../submission.js';
import { isGiven, PushCheck, shown, type Fields } from './push-check.js';
import { readPushedBuendel } from './read-pushed-buendel.js';
import { BUENDEL_FIELD, readPushedValues } from './read-pushed-values.js';

export const OBJECT_FIELDS = {
  marktlokation: 'MARKTLOKATION',
  messlokation: 'MESSLOKATION',
  netzlokation: 'NETZLOKATION',
  technischeRessource: 'TECHNISCHE_RESSOURCE',
  steuerbareRessource: 'STEUERBARE_RESSOURCE',
  tranche: 'TRANCHE',
} as const satisfies Record<string, Objekttyp>;

type ObjectField = keyof typeof OBJECT_FIELDS;

/** `StammdatenaenderungInput` as plain data. */
export interface PushInput {
  vorgangsnummer: string;
  lokationId: string;
  sender?: string | null;
  nachrichtendatum?: Instant | null;
  alreadyCommunicated?: boolean | null;
  reason?: string | null;
  mustExist?: boolean | null;
  ifUnchangedSince?: Instant | null;
  zeitscheiben: readonly ZeitscheibeInput[];
}

export interface ZeitscheibeInput extends Partial<Record<ObjectField, object | null>> {
  from: Instant;
  until?: Instant | null;
  untilNextChange?: boolean | null;
  merge?: boolean | null;
}

export interface PushContext {
  /** The MP-ID and the role of a party's token. The operator has neither. */
  sender?: MpId;
  senderRolle?: Marktrolle;
  idCheck: IdCheck;
  now: Instant;
  /** The push is in the journal already, and is read again. */
  stored?: boolean;
}

/** One Zeitscheibe of the input, read. */
interface Part extends Period {
  path: string;
  values: Values;
  strukturen?: StatedStruktur[];
}

const FIELD_NAMES = Object.keys(OBJECT_FIELDS) as ObjectField[];
const MINUTE = 60_000;
const EARLIEST = Date.UTC(1900, 0, 1);
const MAX_NUMBER_LENGTH = 70;
const MAX_ZEITSCHEIBEN = 1_000;
const MAX_PROBLEMS = 50;

/** Turns a push into claims by the catalogue, or says all that is wrong with it. */
export function readPush(input: PushInput, context: PushContext): ParsedVorgang {
  const check = new PushCheck(context.idCheck, context.stored);
  const vorgangsnummer = readVorgangsnummer(input.vorgangsnummer, check);
  const sender = readSender(input.sender ?? context.sender, check);
  const nachrichtendatum = readNachrichtendatum(input.nachrichtendatum, context.now, check);
  const field = readObjectField(input.zeitscheiben, check);
  let lokationen: LokationRef[] = [];
  let claims: Claim[] = [];

  if (field) {
    const subject = { id: input.lokationId, objekttyp: OBJECT_FIELDS[field] };
    check.add('lokationId', checkLokationId(subject.id, subject.objekttyp, check.idCheck));
    // A new push that begins at an open end is refused. In a stored one, that Zeitscheibe holds at no time.
    const parts = input.zeitscheiben.flatMap((zeitscheibe, index) =>
      context.stored && isOpenEnd(zeitscheibe.from)
        ? []
        : (readPart(subject, zeitscheibe, field, `zeitscheiben[${index}]`, check) ?? []),
    );
    parts.sort((a, b) => a.from - b.from);
    refuseOverlaps(parts, check);
    claims = claimsOf(subject, parts);
    const members = parts.flatMap(({ strukturen = [] }) => positionsOf({ strukturen }));
    lokationen = [...new Map([subject, ...members].map(({ id, objekttyp }) => [id, { id, objekttyp }])).values()];
  }

  const parsed: ParsedVorgang = {
    sender,
    vorgangsnummer,
    nachrichtendatum,
    lokationen,
    // The reason is free text, and is kept only with the change set, where an erasure reaches it.
    source: { text: JSON.stringify({ ...input, reason: undefined }) },
    content: contentOf(input),
    problems: listed(check.problems),
  };
  if (hasError(check.problems) || !sender || !vorgangsnummer) return parsed;
  const { senderRolle } = context;
  parsed.statement = { origin: 'PUSH', sender, senderRolle, vorgangsnummer, nachrichtendatum, lokationen, claims };
  if (input.alreadyCommunicated) parsed.statement.communicated = true;
  return parsed;
}

function readVorgangsnummer(input: string, check: PushCheck): string | undefined {
  if (input.trim() !== '' && input.length <= MAX_NUMBER_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(input)) return input;
  const message = `${shown(input)} will not do. Give a reference of your own, of 1 to ${MAX_NUMBER_LENGTH} printable characters.`;
  return check.refuse('vorgangsnummer', 'INVALID_VALUE', message);
}

function readSender(sender: string | undefined, check: PushCheck): MpId | undefined {
  if (sender === undefined) {
    return check.refuse('sender', 'MISSING_VALUE', 'The operator pushes on behalf of a party. Give its MP-ID.');
  }
  const problem = checkMpId(sender);
  check.add('sender', problem);
  return problem ? undefined : sender;
}

/** A push's date is cut to the minute like DTM+137, or it would hide the UTILMD that follows within the same minute. */
function readNachrichtendatum(given: Instant | null | undefined, now: Instant, check: PushCheck): Instant {
  const received = now - (now % MINUTE);
  if (!isGiven(given) || !isInstant(given, 'nachrichtendatum', check)) return received;
  if (given > now + DAY) {
    const message = `${formatInstant(given)} is more than a day ahead. Leave it out; the day from which a change holds is \`from\`.`;
    check.refuse('nachrichtendatum', 'FUTURE_NACHRICHTENDATUM', message);
  }
  return Math.min(given, received);
}

function isInstant(input: Instant, path: string, check: PushCheck): boolean {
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
function readObjectField(zeitscheiben: PushInput['zeitscheiben'], check: PushCheck): ObjectField | undefined {
  if (zeitscheiben.length === 0 || zeitscheiben.length > MAX_ZEITSCHEIBEN) {
    const message = `There are ${zeitscheiben.length}. Give 1 to ${MAX_ZEITSCHEIBEN} in one push.`;
    return check.refuse('zeitscheiben', zeitscheiben.length === 0 ? 'MISSING_VALUE' : 'INVALID_VALUE', message);
  }
  let field: ObjectField | undefined;
  for (const [index, zeitscheibe] of zeitscheiben.entries()) {
    const path = `zeitscheiben[${index}]`;
    check.fields(zeitscheibe, path, ['from', 'until', ...FIELD_NAMES]);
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
  const values = readPushedValues(subject.objekttyp, object, at, check);
  for (const problem of checkValues(subject.objekttyp, values)) check.add(at, problem);
  if (object.netzbetreiber === null) {
    const message = 'An object always has an NB, so it cannot be cleared. Name the next one, or leave it out.';
    check.refuse(`${at}.netzbetreiber`, 'INVALID_VALUE', message);
  }
  const buendel = object[BUENDEL_FIELD];
  const strukturen =
    buendel === undefined ? undefined : readPushedBuendel(subject, buendel, `${at}.${BUENDEL_FIELD}`, check);
  if (!strukturen && Object.keys(values).length === 0 && check.problems.length === problemsBefore) {
    check.refuse(at, 'MISSING_VALUE', 'It names no field. Give a value, or null to clear one.');
  }
  return period && { ...period, path, values, strukturen };
}

function readPeriod({ from, until: given }: ZeitscheibeInput, path: string, check: PushCheck): Period | undefined {
  const until = periodEnd(given);
  const isBound = (instant: Instant, name: string): boolean => {
    if (!isInstant(instant, `${path}.${name}`, check)) return false;
    if (isGermanMidnight(instant)) return true;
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
    for (const name of [...Object.keys(part.values), ...(part.strukturen ? [BUENDEL_FIELD] : [])]) {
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

/** The text that tells a repeated push. It ignores the Nachrichtendatum, the order of fields and a null `until`. */
function contentOf({ lokationId, zeitscheiben }: PushInput): string {
  const given = zeitscheiben.map((one) => Object.fromEntries(Object.entries(one).filter(([, v]) => isGiven(v))));
  return JSON.stringify([lokationId, given], (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

function listed(problems: Problem[]): Problem[] {
  if (problems.length <= MAX_PROBLEMS) return problems;
  const errorsFirst = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const rest = warning('TOO_MANY_PROBLEMS', `${problems.length - MAX_PROBLEMS} more problems are not listed.`);
  return [...errorsFirst.slice(0, MAX_PROBLEMS), rest];
}
