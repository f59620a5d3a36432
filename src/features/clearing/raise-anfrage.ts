import { BUENDEL } from '../../domain/edges.js';
import { equal } from '../../domain/equal.js';
import { groupBy } from '../../domain/groups.js';
import { FOREVER, type Instant } from '../../domain/period.js';
import { isRelative } from '../../domain/push/input.js';
import { demandsOf, type Demand } from '../../domain/report.js';
import type { Claim, MpId } from '../../domain/statement.js';
import { addDays, describePeriod, isGermanMidnight } from '../../domain/time.js';
import { during, inside, outside, union } from '../../domain/timeline.js';
import { plainBuendel } from '../../domain/told/plain-buendel.js';
import { quote } from '../../edifact/problem.js';
import { DATENCLEARING, PAKET_ID } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import type { Caller } from '../../hub/caller.js';
import { asActor } from '../../hub/change-sets/acts.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { readPush, type ZeitscheibeInput } from '../../hub/intake/read-push.js';
import { sendsFor } from '../../hub/senders.js';
import type { Marktrolle } from '../../katalog/market.js';
import type { Sql } from '../../store/sql.js';
import { Content } from '../distribution/plan/content.js';
import { DIFFERENZ_KEY } from '../distribution/plan/differenz.js';
import type { Route } from '../distribution/plan/route.js';
import { BUENDEL_KEY, keyOf } from '../distribution/plan/data-keys.js';
import { send } from '../outbox/send.js';
import { actingParty, refuseErrors, requireRolle } from './acting.js';
import type { AnfrageContent } from './anfrage-content.js';
import { copyOn } from './compare/copy.js';
import { draftAnfrage, UnaskableError } from './compare/draft-anfrage.js';
import { routesAbout, type Situation } from './compare/schiefstaende.js';
import { requireUnchanged } from './require-unchanged.js';
import { utilmdOf } from './rueckmeldungen.js';
import { loadSituations } from './situations.js';
import { findAnfragenByNumber } from './store/anfragen.js';
import type { AnfrageRow } from './store/entities.js';
import type { Rueckmeldung } from './utilmd/write-rueckmeldung.js';

export interface AnfrageInput {
  lokationId: string;
  sender?: string | null;
  erwartet?: readonly ZeitscheibeInput[] | null;
  compare?: { stammdaten: readonly string[]; from: Instant } | null;
  ifUnchangedSince?: Instant | null;
}

interface Drafted {
  route: Route;
  draft: Rueckmeldung;
}

interface Asked extends Pick<AnfrageInput, 'lokationId' | 'compare' | 'ifUnchangedSince'> {
  asker: MpId;
  demands: readonly Demand[];
}

/** What one Anfrage would say, and to whom. */
export interface AnfragePreview extends Pick<AnfrageContent, 'demands' | 'imSystem'> {
  verantwortlicher: MpId;
}

/** Judges the input as `raiseAnfrage` does, and stores nothing. */
export async function previewAnfrage(hub: Hub, caller: Caller, input: AnfrageInput): Promise<AnfragePreview[]> {
  const now = Date.now();
  const asked = readAsked(caller, input, now);
  const { drafts } = await inSnapshot(hub, (sql) => planOf(hub, sql, caller, asked, now));
  return drafts.map(({ route, draft: { erwartet, imSystem } }) => ({
    verantwortlicher: route.sender,
    demands: demandsOf(erwartet, imSystem),
    imSystem,
  }));
}

/** Raises one Anfrage for each Verantwortlicher and PID that the input concerns. If any cannot be written, none is. */
export async function raiseAnfrage(hub: Hub, caller: Caller, input: AnfrageInput): Promise<AnfrageRow[]> {
  const now = Date.now();
  const asked = readAsked(caller, input, now);
  const { asker } = asked;

  return asActor(hub, caller, 'ANFRAGE', async (writer) => {
    const { sql } = writer;
    const { drafts, situation } = await planOf(hub, sql, caller, asked, now);
    const messages = [...groupBy(drafts, ({ route }) => route.sender)].map(([verantwortlicher, own]) => ({
      ...utilmdOf(
        DATENCLEARING,
        verantwortlicher,
        own.map(({ draft }) => draft),
        situation.version,
      ),
      journalOnly: !sendsFor(hub, asker),
    }));
    const receipts = (await send(hub, writer, messages, now)).flatMap((sent) => sent.receipts);
    return findAnfragenByNumber(
      sql,
      receipts.map(({ vorgangsnummer }) => ({ sender: asker, vorgangsnummer: vorgangsnummer! })),
    );
  });
}

function readAsked(caller: Caller, input: AnfrageInput, now: Instant): Asked {
  const asker = actingParty(caller, input.sender, 'sender');
  const { lokationId, erwartet, compare, ifUnchangedSince } = input;
  if (!erwartet?.length && !compare?.stammdaten.length) {
    throw new HubError('BAD_USER_INPUT', 'Give the values that you expect in `erwartet`, or Stammdaten to `compare`.');
  }
  if (compare && !isGermanMidnight(compare.from)) {
    throw new HubError(
      'NOT_MIDNIGHT',
      'compare.from is not midnight in Germany, where Stammdaten change. Give a date.',
    );
  }
  const demands = erwartet?.length ? demandsIn(lokationId, asker, erwartet, now) : [];
  return { lokationId, asker, demands, compare, ifUnchangedSince };
}

async function planOf(
  hub: Hub,
  sql: Sql,
  caller: Caller,
  asked: Asked,
  now: Instant,
): Promise<{ drafts: Drafted[]; situation: Situation }> {
  const { lokationId, asker, ifUnchangedSince } = asked;
  await requireUnchanged(sql, [lokationId], asker, ifUnchangedSince);
  const situation = (await loadSituations(hub, sql, [lokationId], now))(lokationId);
  const drafts = draftAll(asked, situation, now);
  for (const { draft } of drafts)
    requireRolle(caller, Object.keys(draft.change.ebd) as Marktrolle[], draft.change.answerPid!);
  return { drafts, situation };
}

/** Expected values are written, and checked, like pushed ones. */
function demandsIn(
  lokationId: string,
  sender: MpId,
  zeitscheiben: readonly ZeitscheibeInput[],
  now: Instant,
): Demand[] {
  const relative = zeitscheiben.findIndex(isRelative);
  if (relative >= 0) {
    const message = `erwartet[${relative}]: merge and untilNextChange are for pushes. Give whole values, and their end as until.`;
    throw new HubError('BAD_USER_INPUT', message);
  }
  const { statement, problems } = readPush(
    { vorgangsnummer: '-', lokationId, zeitscheiben },
    { sender, idCheck: 'warn', now },
  );
  refuseErrors(
    problems.map((problem) => ({ ...problem, message: problem.message.replaceAll('zeitscheiben', 'erwartet') })),
  );
  const { objekttyp } = statement!.lokationen[0]!;
  return statement!.claims.flatMap(valuesClaimedIn).map(({ from, until, path, value }) => {
    if (value !== null) return { from, until, objekttyp, path, value };
    throw new HubError(
      'BAD_USER_INPUT',
      `erwartet: UTILMD cannot say that ${path} is expected to be empty. Give a value, or leave it out.`,
    );
  });
}

function valuesClaimedIn(claim: Claim): (Omit<Demand, 'objekttyp' | 'value'> & { value: Demand['value'] | null })[] {
  if (claim.kind === 'handover') return [{ ...claim, path: 'netzbetreiber', value: claim.to }];
  if (claim.kind === 'supplierPush')
    return claim.periods.map((one) => ({ ...one, path: 'lieferant', value: one.supplier }));
  if (claim.kind === 'buendel')
    return [{ ...claim, path: BUENDEL, value: claim.strukturen[0] ? plainBuendel(claim) : null }];
  if (claim.kind !== 'values') return [];
  return claim.zeitscheiben.flatMap(({ from, until, values }) =>
    Object.entries(values ?? {}).map(([path, value]) => ({ from, until, path, value })),
  );
}

function draftAll(asked: Asked, situation: Situation, now: Instant): Drafted[] {
  const { lokationId, asker, demands, compare } = asked;
  const { truth, version } = situation;
  const ways = routesAbout(lokationId, situation)
    // The Rückmeldung on ordered data names no object, so it cannot stand alone.
    .filter(
      ({ recipient, use, order }) =>
        recipient === asker && use.answerPid && use.pid !== PAKET_ID && order === undefined,
    )
    .map((route) => {
      const keys = route.use.kind === 'buendel' ? [BUENDEL_KEY] : route.use.carried.map(keyOf);
      const carries = (path: string): boolean => {
        const key = keyOf({ objekttyp: route.subject.objekttyp, path });
        return key !== DIFFERENZ_KEY && keys.includes(key);
      };
      return { route, carries, held: truth.on(route), copy: copyOn(route, situation) };
    });

  const compared = compare?.stammdaten.map((path) => ({ path, from: compare.from, until: FOREVER })) ?? [];
  for (const { path, ...period } of [...demands, ...compared]) {
    const entitled = union(ways.flatMap(({ carries, held }) => (carries(path) ? held : [])));
    // An open end means "for as long as I am entitled".
    const needed = period.until === FOREVER ? { from: period.from, until: period.from + 1 } : period;
    if (outside([needed], entitled).length === 0) continue;
    const message = `${asker} cannot raise an Anfrage about ${JSON.stringify(path.slice(0, 80))} of ${quote(lokationId)} ${describePeriod(period)}. Ask about an object and a time that are yours, and a Stammdatum that a Verantwortlicher sends you by UTILMD.`;
    throw new HubError('NOT_ENTITLED', message);
  }
  if (demands.length > 0 && !compare?.stammdaten.length) {
    const isNew = (demand: Demand): boolean =>
      ways.some(({ carries, held, copy }) => {
        const same = copy.filter(({ data }) => equal(data[keyOf(demand)], demand.value));
        return carries(demand.path) && outside(during(held, demand), same).length > 0;
      });
    if (!demands.some(isNew))
      throw new HubError(
        'BAD_USER_INPUT',
        'erwartet: these are the values that you have. Give others, or use `compare`.',
      );
  }

  const tomorrow = addDays(now, 1);
  return ways.flatMap(({ route, carries, held, copy }) => {
    const entitled = union(held);
    const own = demands.filter(({ path }) => carries(path)).flatMap((demand) => inside([demand], entitled));
    const starts = [...own, ...compared.filter(({ path }) => carries(path)).flatMap((one) => inside([one], entitled))];
    if (starts.length === 0) return [];
    try {
      const from = Math.min(...starts.map((one) => one.from));
      return [{ route, draft: draftAnfrage(new Content(route, truth, version), held, copy, own, from, tomorrow) }];
    } catch (fault) {
      throw fault instanceof UnaskableError ? new HubError('UNWRITABLE', fault.message) : fault;
    }
  });
}
