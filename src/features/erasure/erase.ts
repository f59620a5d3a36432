import { groupBy } from '../../domain/groups.js';
import { FOREVER, type Instant } from '../../domain/period.js';
import { union } from '../../domain/timeline.js';
import { OPERATOR } from '../../domain/view.js';
import { requireOperator, requireWriter, type Caller } from '../../hub/caller.js';
import { newChangeSet, recordAct } from '../../hub/change-sets/change-set.js';
import { asWriter } from '../../hub/commit/as-writer.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import type { Writer } from '../../hub/writer.js';
import { readHead } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { markForIndexing } from '../clearing/store/schiefstaende.js';
import { directoryOf } from '../outbox/gateway-root.js';
import { replaceFile } from '../outbox/outbox-directory.js';
import { forgetProblems } from '../requests/store/looks.js';
import { holdsWord } from './details.js';
import { Holdings } from './holdings.js';
import { planErasure, type Plan } from './plan.js';
import { readRequest, type ErasureInput } from './read-request.js';
import { redactUnsent } from './redact-unsent.js';
import { findRemaining, type Remaining } from './remaining.js';
import { keyOf } from './scope.js';
import { eraseNotes } from './store/change-sets.js';
import { insertErasure } from './store/erasures.js';
import { rewriteEntry, rewriteEnvelope } from './store/journal.js';
import { rewriteInterchange } from './store/outbox.js';
import { rewriteStates } from './store/states.js';

export interface ErasureReport {
  /** The ID of the erasure's record. Null in a dry run. */
  id: string | null;
  /** Each erased value once. The hub keeps no copy of this list. */
  erased: { stammdatum: string; value: string }[];
  remaining: { lokationId: string; stammdatum: string; value: string; from: Instant; until: Instant | null }[];
  vorgaenge: number;
  states: number;
  interchanges: number;
  /** How many change sets lose their name and reason. */
  changeSets: number;
  /** The references of those interchanges that nobody has acknowledged yet. */
  unacknowledged: string[];
  /** The parties that get an event. */
  parties: string[];
}

/** Erases in one commit, which is on record even if it finds nothing. */
export async function erasePersonalData(
  hub: Hub,
  caller: Caller,
  input: ErasureInput,
  { dryRun = false }: { dryRun?: boolean } = {},
): Promise<ErasureReport> {
  requireOperator(caller, 'erase personal data');
  requireWriter(caller);
  const target = readRequest(input);

  // The long search holds no lock. Under the lock, only what has arrived meanwhile is left to search.
  const { lastVorgang: last } = await readHead(hub.database);
  const { documents } = await Holdings.gather(hub.database, target, last);
  const searched = { last, ids: documents.map(({ entry }) => entry.id) };

  async function prepare(sql: Sql, lastVorgang: number): Promise<[Holdings, Plan, ErasureReport]> {
    const holdings = await Holdings.gather(sql, target, lastVorgang, searched);
    if (holdings.documents.length === 0) {
      throw badInput(`lokationId: the hub holds no Vorgang about ${target.lokationId}. Check the ID.`);
    }
    const plan = await planErasure(sql, holdings);
    if (input.reference && holdsWord(input.reference, plan.words)) {
      throw badInput('reference: it holds some of what is to be erased, and would keep it. Give a file number.');
    }
    return [holdings, plan, reportOf(holdings, plan, await findRemaining(sql, plan))];
  }

  if (dryRun) return inSnapshot(hub, async (sql, head) => (await prepare(sql, head.lastVorgang))[2]);
  const { interchanges, done } = await asWriter(hub, async (writer) => {
    const { sql } = writer;
    const [holdings, plan, report] = await prepare(sql, writer.lastVorgang);
    const known = await writer.begin();
    await store(writer, holdings, plan, known);
    await insertErasure(sql, {
      ...report,
      known,
      object: target.lokationId,
      from: target.from,
      until: input.until ?? null,
      stammdaten: [...new Set(plan.taken.map(({ path }) => path))].sort(),
      reference: input.reference ?? null,
      token: caller.tokenId,
    });
    const act = { kind: 'ERASURE', about: target.lokationId, details: `erasure ${known}` } as const;
    await recordAct(sql, known, newChangeSet(caller, act));
    return { interchanges: plan.interchanges, done: { ...report, id: String(known) } };
  });
  hub.logger.info({ erasure: done.id, vorgaenge: done.vorgaenge, tokenId: caller.tokenId }, 'personal data erased');
  await replaceFiles(hub, interchanges);
  return done;
}

/** Replaces the outbox directories' files. This follows the commit, so a failure says that the database is erased. */
async function replaceFiles(hub: Hub, interchanges: Plan['interchanges']): Promise<void> {
  const failed: string[] = [];
  for (const row of interchanges) {
    // An acknowledged file has left a party's directory, which may itself be gone by now.
    if (row.filedIn !== null && row.acknowledgedAt !== null) continue;
    await directoryOf(hub, row)
      .then((directory) => (directory ? replaceFile(directory, row) : undefined))
      .catch(() => failed.push(row.reference));
  }
  if (failed.length === 0) return;
  const message = `The database is erased, but the files of ${failed.join(', ')} in HUB_OUTBOX_DIR or HUB_GATEWAY_ROOT could not be replaced. Delete them.`;
  throw new HubError('FILES_NOT_ERASED', message);
}

async function store(writer: Writer, holdings: Holdings, plan: Plan, known: Instant): Promise<void> {
  const { sql } = writer;
  for (const entry of plan.entries) await rewriteEntry(sql, entry);
  for (const [envelope, header] of plan.headers) await rewriteEnvelope(sql, envelope, header);
  for (const interchange of plan.interchanges) await rewriteInterchange(sql, interchange);
  await rewriteStates(sql, holdings.versions, plan.versions);
  await redactUnsent(sql, plan);
  await forgetProblems(sql);
  await eraseNotes(sql, plan.changeSets);

  const { lokationId, objekttyp } = plan.scope.target;
  await markForIndexing(sql, [lokationId, ...plan.entries.flatMap(({ lokationen }) => lokationen)]);
  const about = { lokationId, objekttyp: plan.versions.at(-1)?.state.objekttyp ?? objekttyp, erasure: String(known) };
  for (const [reader, { from, stammdaten }] of plan.affected.byReader) {
    writer.announce(reader, { ...about, from, stammdaten: [...stammdaten].sort() });
  }
}

function reportOf(holdings: Holdings, plan: Plan, remaining: readonly Remaining[]): ErasureReport {
  const alike = groupBy(remaining, (mention) => `${mention.lokationId} ${keyOf(mention)}`);
  return {
    id: null,
    erased: [...groupBy(plan.taken, keyOf).values()].map(([first]) => ({
      stammdatum: first!.path,
      value: first!.details.text,
    })),
    remaining: [...alike.values()].flatMap((same) => {
      const { lokationId, path: stammdatum, details } = same[0]!;
      return union(same).map(({ from, until }) => ({
        lokationId,
        stammdatum,
        value: details.text,
        from,
        until: until === FOREVER ? null : until,
      }));
    }),
    vorgaenge: plan.entries.length,
    states: plan.versions.filter(({ state }, at) => state !== holdings.versions[at]!.state).length,
    interchanges: plan.interchanges.length,
    changeSets: plan.changeSets.length,
    unacknowledged: plan.interchanges.filter((row) => row.acknowledgedAt === null).map(({ reference }) => reference),
    parties: [...plan.affected.byReader.keys()].filter((reader) => reader !== OPERATOR).sort(),
  };
}
