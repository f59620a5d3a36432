import { foldKeys } from '../../domain/fold/keys.js';
import { addTo } from '../../domain/groups.js';
import { error, type Problem } from '../../domain/problem.js';
import { readsFor, type Reader } from '../../domain/reader.js';
import type { MpId } from '../../domain/statement.js';
import { findAuthors, findTokenHolders, type Authored } from '../../store/read/find-authors.js';
import { searchChangeSets } from '../../store/read/find-change-sets.js';
import type { Sql } from '../../store/sql.js';
import type { Caller } from '../caller.js';
import { HubError } from '../errors.js';
import type { Hub } from '../hub.js';
import { sendersOf } from '../senders.js';
import type { Submission } from '../submission.js';

/** The parties that speak for themselves in this hub, and for which nobody may vouch. */
export async function findPresentParties(hub: Hub, sql: Sql): Promise<Set<MpId>> {
  return new Set([...sendersOf(hub), ...(await findTokenHolders(sql, Date.now()))]);
}

/** Keeps an absent party out while others' word in its name counts: they would read what it submits, by roles of their choice. */
export async function requireUnvouched(hub: Hub, sql: Sql, parties: readonly MpId[]): Promise<void> {
  const present = await findPresentParties(hub, sql);
  for (const party of parties.filter((one) => !present.has(one))) {
    const found = await describeVouched(sql, party);
    if (found) throw new HubError('VOUCHED_FOR', `${found} To let it stand, give acceptVouched or --accept-vouched.`);
  }
}

/** Like `requireUnvouched`, but only warns. A party that signs in with a JWT needs no act of the operator's that could be refused. */
export async function logIfVouched(hub: Hub, party: MpId): Promise<void> {
  const found = await describeVouched(hub.database, party);
  if (found) hub.logger.warn({ party }, found);
}

const MAX_NAMED_SETS = 5;

async function describeVouched(sql: Sql, party: MpId): Promise<string | undefined> {
  const sets = await searchChangeSets(sql, { vouchedFor: party }, MAX_NAMED_SETS + 1);
  if (sets.length === 0) return undefined;
  const named = sets.slice(0, MAX_NAMED_SETS).map((set) => `${set.id} of ${set.party}`);
  return (
    `Others have submitted in the name of ${party} by INGEST_RECEIVED, and will read its data in the roles that they gave themselves: ` +
    `change set ${named.join(', ')}${sets.length > named.length ? ' and more' : ''}. ` +
    `Look through changeSets(filter: { vouchedFor: "${party}" }), and take back what is not true with "stammdaten-hub retract ID --reason TEXT".`
  );
}

/** Refuses what a party submits in another's name, where that other is present or the objects are not the party's alone. */
export async function checkVouched(
  hub: Hub,
  sql: Sql,
  { reader }: Caller,
  submissions: readonly Submission[],
): Promise<readonly Submission[]> {
  const vouched = submissions.filter((submission) => submission.vouched && !submission.refusal);
  if (vouched.length === 0) return submissions;
  const present = await findPresentParties(hub, sql);
  const keysOf = new Map(vouched.map((submission) => [submission, keysIn(submission)]));
  const shared = await findShared(sql, reader, present, [...keysOf.values()].flat());

  function refusalOf(submission: Submission): Problem | undefined {
    const { sender, position } = submission.parsed;
    if (present.has(sender!)) {
      const message = `${sender} has a token here, or the hub sends for it, so INGEST_RECEIVED does not cover it. It submits this itself, or the operator does.`;
      return error('WRONG_SENDER', message, position);
    }
    const key = keysOf.get(submission)!.find((one) => shared.has(one));
    if (key === undefined) return undefined;
    const message = `The hub holds what others have submitted on ${key} or its bundle, so INGEST_RECEIVED does not cover it. Ask the operator to submit this.`;
    return error('SHARED_OBJECT', message, position);
  }

  return submissions.map((submission) => {
    const refusal = keysOf.has(submission) && refusalOf(submission);
    return refusal ? { ...submission, refusal: [refusal] } : submission;
  });
}

function keysIn({ parsed: { lokationen, statement } }: Submission): string[] {
  return statement ? [...new Set([...lokationen.map(({ id }) => id), ...foldKeys(statement)])] : [];
}

/**
 * The keys among `keys` that are connected to a Vorgang of others, held ones included. A forged confirmation or bundle could
 * open such a Vorgang to the reader, or overrule it.
 */
export async function findShared(
  sql: Sql,
  reader: Reader,
  present: ReadonlySet<MpId>,
  keys: readonly string[],
): Promise<Set<string>> {
  const isOwn = ({ sender, recipient, byOperator, actor }: Authored): boolean =>
    readsFor(reader, sender) || (!present.has(sender) && readsFor(reader, byOperator ? recipient : actor));
  const shared = new Set<string>();
  const groupsOf = new Map<string, Set<string>[]>();
  const asked = new Set(keys);
  for (let next = [...asked]; next.length > 0;) {
    const found = await findAuthors(sql, next);
    next = [];
    for (const vorgang of found) {
      if (!isOwn(vorgang)) {
        for (const key of vorgang.keys) shared.add(key);
        continue;
      }
      const group = new Set([...vorgang.keys, ...vorgang.lokationen]);
      for (const key of group) {
        addTo(groupsOf, key, group);
        if (!asked.has(key)) next.push(key);
        asked.add(key);
      }
    }
  }
  // The loop also visits the keys that it adds. A group is emptied, so that a large bundle is passed once.
  for (const key of shared) {
    for (const group of groupsOf.get(key) ?? []) {
      for (const other of group) shared.add(other);
      group.clear();
    }
  }
  return shared;
}
