import { NAMES } from '../../api/types/objects.js';
import type { Instant } from '../../domain/period.js';
import { warning } from '../../domain/problem.js';
import { OPERATOR, type View } from '../../domain/view.js';
import type { Caller } from '../../hub/caller.js';
import { badInput } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { isGiven } from '../../domain/push/push-check.js';
import { readPushOf } from '../../hub/intake/push.js';
import type { ZeitscheibeInput } from '../../hub/intake/read-push.js';
import { shareOf } from '../../hub/pace.js';
import { plainId, withoutNulls, type Conditions, type Filter } from '../../hub/read/filter.js';
import { requireFinal } from '../../hub/read/known-at.js';
import { findMatches } from '../../hub/read/portfolio.js';
import { MAX_ROUND, Reading, type ReadingOptions } from '../../hub/read/reading.js';
import { OBJEKTTYPEN, SHORT_NAMES, type Objekttyp } from '../../katalog/market.js';
import { selectByGap, type GapKey, type Selected } from '../readiness/select-by-gap.js';
import { Survey, type ReadinessRequest } from '../readiness/survey.js';
import { Refusal, type Change } from './change.js';
import type { Reference } from './reference.js';
import type { PlacedProblem } from './report.js';

type Gap = GapKey & Pick<ReadinessRequest, 'version'>;

/** `SelectionInput` as plain data: `at`, `knownAt`, `gap`, and a filter under the plural of its object type. */
export type SelectionInput = Readonly<Record<string, Filter | Gap | Instant | null | undefined>>;

/** The same Zeitscheiben for each object that a filter matches, or that has a gap, or both. */
export interface Selection {
  objekttyp: Objekttyp;
  conditions: Conditions;
  gap?: Gap;
  at: Instant | undefined;
  knownAt: Instant | undefined;
  ifUnchangedSince?: Instant;
  alreadyCommunicated?: boolean;
  zeitscheiben: readonly ZeitscheibeInput[];
}

export function readSelection(where: SelectionInput, zeitscheiben: readonly ZeitscheibeInput[]): Selection {
  const pluralOf = (objekttyp: Objekttyp): string => NAMES[objekttyp].many;
  const gap = (where.gap as Gap | null) ?? undefined;
  const given = OBJEKTTYPEN.filter((each) => isGiven(where[pluralOf(each)]));
  if (given.length > 1 || (given.length === 0 && !gap)) {
    const names = given.map(pluralOf).join(' and ') || 'no filter';
    throw badInput(`where has ${names}. Give exactly one of ${OBJEKTTYPEN.map(pluralOf).join(', ')}, or a gap.`);
  }
  const sets = (zeitscheibe: ZeitscheibeInput | undefined, objekttyp: Objekttyp): boolean =>
    isGiven(zeitscheibe?.[NAMES[objekttyp].one as keyof ZeitscheibeInput]);
  const objekttyp = given[0] ?? OBJEKTTYPEN.find((each) => sets(zeitscheiben[0], each)) ?? 'MARKTLOKATION';
  const { one, many } = NAMES[objekttyp];
  const conditions = withoutNulls((where[many] ?? {}) as Filter);
  if (Object.keys(conditions).length === 0 && !gap) {
    throw badInput(
      `where.${many} is empty, and would match every object. If you mean that, name your own MP-ID in it, as netzbetreiber for example.`,
    );
  }
  if (zeitscheiben.length === 0) throw badInput('zeitscheiben is empty. Give at least one.');
  const other = zeitscheiben.findIndex((each) => !sets(each, objekttyp));
  if (other >= 0)
    throw badInput(`zeitscheiben[${other}] does not set ${one}, though where selects ${many}. Set that field.`);
  const [at, knownAt] = [where.at, where.knownAt].map((instant) => (instant as Instant | null) ?? undefined);
  return { objekttyp, conditions, gap, at, knownAt, zeitscheiben };
}

/** The selected objects as the sender saw them at `knownAt`, or else when the mass change was first sent, in the order of the IDs. */
async function* selected(
  hub: Hub,
  caller: Caller,
  sender: string,
  { objekttyp, conditions, gap, at, knownAt }: Selection,
  reference: Reference,
  budget: ReadingOptions['budget'],
): AsyncGenerator<Selected> {
  if (knownAt !== undefined) await requireFinal(hub, knownAt);
  const { now } = reference.start;
  const known = knownAt ?? reference.start.known;
  const after = reference.reached?.lokationId ?? '';
  const options = { share: shareOf(hub, caller.tokenId) };
  async function* matching(): AsyncGenerator<View[]> {
    const search = { objekttypen: [objekttyp], conditions, at: at ?? now, knownAt: known };
    // A filter may pass many objects without a match, and so without a step after which its caller could stop it.
    // One that is sent again stores as it scans, and stops only at a step, which tells how much is stored.
    const reading = new Reading(hub, sender, { ...options, budget: reference.earlier ? undefined : budget });
    for await (const matches of findMatches(reading, search, after, MAX_ROUND)) yield matches.map(({ view }) => view);
  }
  if (gap) {
    const reader = caller.kind === 'operator' ? OPERATOR : sender;
    const survey = new Survey(hub, reader, { sender, at, version: gap.version }, options, now);
    const isFiltered = Object.keys(conditions).length > 0;
    return yield* selectByGap(survey, gap, isFiltered ? matching() : survey.scan(known, [objekttyp], after), known);
  }
  for await (const views of matching())
    for (const { lokationId } of views) yield { lokationId, fit: (zeitscheiben) => zeitscheiben };
}

/** A push for each selected object. At its end, `problems` gets a warning for each listed ID that has none. */
export async function* selectedChanges(
  hub: Hub,
  caller: Caller,
  sender: string,
  selection: Selection,
  reference: Reference,
  budget: ReadingOptions['budget'],
  problems: PlacedProblem[],
): AsyncGenerator<Change> {
  const { objekttyp, conditions, at: _at, knownAt: _knownAt, gap, ...said } = selection;
  const reached = reference.reached?.lokationId ?? '';
  const skipped = new Set(conditions.lokationIds?.map(plainId).filter((id) => id > reached));
  let isFirst = !reference.earlier;
  for await (const { lokationId, fit } of selected(hub, caller, sender, selection, reference, budget)) {
    const zeitscheiben = fit(said.zeitscheiben);
    if (zeitscheiben.length === 0) continue;
    const push = {
      vorgangsnummer: `MASS-${reference.key.slice(0, 20)}-${lokationId}`,
      lokationId,
      sender,
      ...said,
      zeitscheiben,
    };
    skipped.delete(lokationId);
    yield { place: { lokationId }, push };
    // Zeitscheiben that are wrong in themselves would give the same problems for every object.
    const faults = isFirst ? readPushOf(hub, caller, push).problems : [];
    if (faults.some(({ severity, message }) => severity === 'ERROR' && message.startsWith('zeitscheiben'))) return;
    isFirst = false;
  }
  for (const lokationId of skipped) {
    const message = `It is not changed: ${sender} does not see it on that day, or it does not meet the rest of where.`;
    problems.push({ ...warning('NOT_SELECTED', message), lokationId });
  }
  if (!isFirst) return;
  const message = gap
    ? `No selected ${SHORT_NAMES[objekttyp]} of ${sender} has that gap in the time of the zeitscheiben. The query readiness names the gaps.`
    : `The filter matches nothing that ${sender} sees on that day. Try it in the query ${NAMES[objekttyp].many}, or give another day as where.at.`;
  throw new Refusal('NO_MATCH', message);
}
