import { addTo } from '../../domain/groups.js';
import { warning } from '../../domain/problem.js';
import { readsFor } from '../../domain/reader.js';
import { findAuthors, wasVouchingGranted, type Authored } from '../../store/read/find-authors.js';
import type { Sql } from '../../store/sql.js';
import { perHub, type Hub } from '../hub.js';
import type { LateWarning, Verdict } from '../verdict.js';

const ASK_EVERY_MS = 2_000;

/** Whether anybody can have vouched in this hub. Until then, a commit need not search the journal for claims. */
const vouchingOf = perHub(({ settings }) => ({ possible: settings.oidc?.scopeClaim !== undefined, asked: -Infinity }));

/**
 * Tells the operator of the first Vorgang of others on an object that a party has claimed by INGEST_RECEIVED, as that party
 * may now read their data. A party's receipt says nothing, or it could probe for the objects of others.
 */
export async function findVouchedWarnings(hub: Hub, sql: Sql, verdicts: readonly Verdict[]): Promise<LateWarning[]> {
  const vouching = vouchingOf(hub);
  vouching.possible ||= verdicts.some(({ submission }) => submission.vouched);
  const stating = verdicts.filter(
    (one) => statesValues(one) && !one.submission.vouched && one.submission.origin !== 'HUB',
  );
  if (stating.length === 0) return [];
  if (!vouching.possible && performance.now() - vouching.asked > ASK_EVERY_MS) {
    vouching.asked = performance.now();
    vouching.possible = await wasVouchingGranted(sql);
  }
  if (!vouching.possible) return [];

  const claimants = await findClaimants(sql, [...new Set(stating.flatMap(({ lokationen }) => lokationen))]);
  const opened: { lokationId: string; party: string }[] = [];
  const warnings = stating.flatMap(({ id, lokationen, statement, submission: { byOperator } }) =>
    lokationen.flatMap((lokationId) => {
      const party = claimants.get(lokationId);
      if (party === undefined || isWith(party, statement!)) return [];
      claimants.delete(lokationId);
      opened.push({ lokationId, party });
      const message = `Another party has claimed ${lokationId} by INGEST_RECEIVED, and reads it in the role that it gave itself. The operator finds that with changeSets(filter: { lokationId: "${lokationId}" }), and retracts it if it is not true.`;
      return byOperator ? [{ journalId: id!, problem: warning('VOUCHED_OBJECT', message) }] : [];
    }),
  );
  if (opened.length > 0) hub.logger.warn({ opened }, "others' data has come for objects claimed by INGEST_RECEIVED");
  return warnings;
}

/** For each of these objects that a party has vouched for and that has nothing of others yet, that party. */
async function findClaimants(sql: Sql, objects: readonly string[]): Promise<Map<string, string>> {
  const byObject = new Map<string, Authored[]>();
  for (const vorgang of (await findAuthors(sql, objects)).filter(statesValues))
    for (const key of vorgang.keys) addTo(byObject, key, vorgang);
  const claimants = new Map<string, string>();
  for (const [object, all] of byObject) {
    const party = all.find(({ actor, sender }) => actor !== null && !readsFor(actor, sender))?.actor;
    if (party && all.every((one) => readsFor(party, one.actor) || isWith(party, one))) claimants.set(object, party);
  }
  return claimants;
}

function statesValues({ status }: { status: string }): boolean {
  return status === 'APPLIED' || status === 'HELD';
}

function isWith(party: string, { sender, recipient }: { sender: string; recipient?: string | null }): boolean {
  return readsFor(party, sender) || readsFor(party, recipient);
}
