import { NAMES } from '../../api/types/objects.js';
import type { Instant } from '../../domain/period.js';
import type { Caller } from '../../hub/caller.js';
import { badInput } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { isGiven } from '../../domain/push/push-check.js';
import { readPushOf } from '../../hub/intake/push.js';
import type { ZeitscheibeInput } from '../../hub/intake/read-push.js';
import { shareOf } from '../../hub/pace.js';
import { withoutNulls, type Conditions, type Filter } from '../../hub/read/filter.js';
import { findMatches } from '../../hub/read/portfolio.js';
import { MAX_ROUND, Reading } from '../../hub/read/reading.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { Refusal, type Change } from './change.js';
import type { Reference } from './reference.js';

/** `SelectionInput` as plain data: `at`, and a filter under the plural of its object type. */
export type SelectionInput = Readonly<Record<string, Filter | Instant | null | undefined>>;

/** The same Zeitscheiben for each object that a filter matches. */
export interface Selection {
  objekttyp: Objekttyp;
  conditions: Conditions;
  at: Instant | undefined;
  ifUnchangedSince?: Instant;
  zeitscheiben: readonly ZeitscheibeInput[];
}

export function readSelection(where: SelectionInput, zeitscheiben: readonly ZeitscheibeInput[]): Selection {
  const pluralOf = (objekttyp: Objekttyp): string => NAMES[objekttyp].many;
  const given = OBJEKTTYPEN.filter((each) => isGiven(where[pluralOf(each)]));
  if (given.length !== 1) {
    const names = given.map(pluralOf).join(' and ') || 'no filter';
    throw badInput(`where has ${names}. Give exactly one of ${OBJEKTTYPEN.map(pluralOf).join(', ')}.`);
  }
  const objekttyp = given[0]!;
  const { one, many } = NAMES[objekttyp];
  const conditions = withoutNulls(where[many] as Filter);
  if (Object.keys(conditions).length === 0) {
    throw badInput(
      `where.${many} is empty, and would match every object. If you mean that, name your own MP-ID in it, as netzbetreiber for example.`,
    );
  }
  if (zeitscheiben.length === 0) throw badInput('zeitscheiben is empty. Give at least one.');
  const other = zeitscheiben.findIndex((each) => !isGiven(each[one as keyof ZeitscheibeInput]));
  if (other >= 0)
    throw badInput(`zeitscheiben[${other}] does not set ${one}, though where selects ${many}. Set that field.`);
  return { objekttyp, conditions, at: (where.at as Instant | null) ?? undefined, zeitscheiben };
}

/** A push for each object that the sender saw when the mass change was first sent, in the order of the IDs. */
export async function* selectedChanges(
  hub: Hub,
  caller: Caller,
  sender: string,
  { objekttyp, conditions, at, ...said }: Selection,
  reference: Reference,
): AsyncGenerator<Change> {
  const { known, now } = reference.start;
  const reading = new Reading(hub, sender, { share: shareOf(hub, caller.tokenId) });
  const search = { objekttypen: [objekttyp], conditions, at: at ?? now, knownAt: known };
  let isFirst = !reference.earlier;
  for await (const matches of findMatches(reading, search, reference.reached?.lokationId ?? '', MAX_ROUND)) {
    for (const { lokationId } of matches.map(({ slice }) => slice)) {
      const push = {
        vorgangsnummer: `MASS-${reference.key.slice(0, 20)}-${lokationId}`,
        lokationId,
        sender,
        ...said,
      };
      yield { place: { lokationId }, push };
      // Zeitscheiben that are wrong in themselves would give the same problems for every object.
      const problems = isFirst ? readPushOf(hub, caller, push).problems : [];
      if (problems.some(({ severity, message }) => severity === 'ERROR' && message.startsWith('zeitscheiben'))) return;
      isFirst = false;
    }
  }
  if (!isFirst) return;
  const message = `The filter matches nothing that ${sender} sees on that day. Try it in the query ${NAMES[objekttyp].many}, or give another day as where.at.`;
  throw new Refusal('NO_MATCH', message);
}
