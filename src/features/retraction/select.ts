import { warning, type Problem } from '../../domain/problem.js';
import type { Instant } from '../../domain/period.js';
import { membersOf, readsFor } from '../../domain/reader.js';
import { describeInstant } from '../../domain/time.js';
import { OPERATOR } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import type { Caller } from '../../hub/caller.js';
import { findChangeSet } from '../../hub/change-sets/read-change-sets.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { findPresentParties, findShared } from '../../hub/intake/vouching.js';
import type { ChangeSetKind } from '../../store/entities/change-set.js';
import type { Sql } from '../../store/sql.js';
import type { VorgangNumber } from '../../store/write/find-numbers.js';
import { findCarriedOut } from '../ebd/store/decisions.js';
import { findMembers, findNumbered, findVouchedObjects } from './store/journal.js';

export interface RetractInput {
  changeSetId?: string | null;
  vorgang?: VorgangNumber | null;
  reason: string;
}

/** What a retraction takes. */
export interface Selection {
  /** The change set that holds it. What release 0.1.0 stored has none. */
  changeSetId: string | undefined;
  /** The journal IDs of the Vorgänge that are left to retract, and then those of `answers`. */
  ids: number[];
  /** What the hub has sent or pushed in answer to those Vorgänge. It lapses with them. */
  answers: ReadonlySet<number>;
  /** Says why nothing is left. */
  whyNothing: Problem;
}

const SUBMITTED: readonly ChangeSetKind[] = ['FILE', 'TABLE', 'PUSH', 'MASS_CHANGE', 'ANFRAGE'];

const WRITTEN_BY_HUB =
  'What the hub has written stays written and told. Retract or correct what caused it, and the hub sends the corrections.';

/** What the caller may not read is answered like what does not exist. */
export async function select(
  hub: Hub,
  sql: Sql,
  caller: Caller,
  { changeSetId, vorgang }: RetractInput,
): Promise<Selection> {
  if (typeof changeSetId === 'string' && !vorgang) return selectSet(hub, sql, caller, changeSetId.trim());
  if (vorgang && typeof changeSetId !== 'string') return selectVorgang(sql, caller, vorgang);
  throw badInput('input: give either changeSetId or vorgang.');
}

async function selectSet(hub: Hub, sql: Sql, caller: Caller, id: string): Promise<Selection> {
  const set = await findChangeSet(sql, caller.reader, id);
  if (!set)
    throw new HubError('NOT_FOUND', `You see no change set ${quote(id)}. Look for it with the query changeSets.`);
  const { live, retracted, writtenByHub } = await findMembers(sql, set.id);
  if (writtenByHub) throw notRetractable(WRITTEN_BY_HUB);
  if (set.kind === 'RETRACTION')
    throw notRetractable(
      'A retraction cannot be retracted. It has freed the Vorgangsnummern, so send that input again.',
    );
  if (!SUBMITTED.includes(set.kind))
    throw notRetractable(
      `This change set is an act of the kind ${set.kind}. Only submitted Vorgänge can be retracted.`,
    );
  if (caller.kind === 'party') await requireVouchedAlone(hub, sql, caller, set.id);
  // A retraction that was interrupted may have taken a request, and not yet its answer.
  const answers = await findCarriedOut(sql, [...live, ...retracted]);
  return selection(caller, set.id, live, answers, nothingLeft('This change set', set.retracted));
}

async function selectVorgang(sql: Sql, caller: Caller, number: VorgangNumber): Promise<Selection> {
  const { reader } = caller;
  const found = await findNumbered(sql, number, reader === OPERATOR ? null : reader);
  if (!found) {
    const named = `Vorgang ${quote(number.vorgangsnummer)} of ${quote(number.sender)}`;
    throw new HubError('NOT_FOUND', `You see no ${named}. Look for it with the query vorgaenge.`);
  }
  if (found.writtenByHub) throw notRetractable(WRITTEN_BY_HUB);
  if (!readsFor(reader, number.sender))
    throw new HubError(
      'FORBIDDEN',
      'You have received this Vorgang. Only the party that submitted it and the operator may retract it. If you have submitted it, retract its change set.',
    );
  const live = found.status !== 'REJECTED' && found.retracted === null ? [found.id] : [];
  const answers = await findCarriedOut(sql, live);
  return selection(caller, found.changeSet ?? undefined, live, answers, nothingLeft('This Vorgang', found.retracted));
}

/** Taking back an end that it has vouched for would otherwise give a party what others have submitted since. */
async function requireVouchedAlone(hub: Hub, sql: Sql, caller: Caller, changeSetId: string): Promise<void> {
  const objects = await findVouchedObjects(sql, changeSetId, membersOf(caller.reader));
  if (objects.length === 0) return;
  const shared = await findShared(sql, caller.reader, await findPresentParties(hub, sql), objects);
  const id = objects.find((object) => shared.has(object));
  if (id === undefined) return;
  throw new HubError('FORBIDDEN', `${id} is no longer yours alone in this hub, so only the operator may retract this.`);
}

function selection(
  caller: Caller,
  changeSetId: string | undefined,
  live: number[],
  answers: number[],
  whyNothing: Problem,
): Selection {
  if (caller.kind === 'party' && answers.length > 0)
    throw new HubError(
      'FORBIDDEN',
      'The recipient has acted on a request in this, so only the operator may retract it.',
    );
  return { changeSetId, ids: [...live, ...answers], answers: new Set(answers), whyNothing };
}

function nothingLeft(subject: string, retracted: Instant | null): Problem {
  return retracted === null
    ? warning('NOTHING_TO_RETRACT', `${subject} was rejected and has changed nothing, so there is nothing to retract.`)
    : warning(
        'ALREADY_RETRACTED',
        `${subject} was retracted at ${describeInstant(retracted)}. Nothing more has changed.`,
      );
}

function notRetractable(message: string): HubError {
  return new HubError('NOT_RETRACTABLE', message);
}
