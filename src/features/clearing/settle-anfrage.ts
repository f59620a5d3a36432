import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { outside } from '../../domain/timeline.js';
import { OPERATOR } from '../../domain/view.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import { asActor } from '../../hub/change-sets/acts.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { pushMany, readPushOf } from '../../hub/intake/push.js';
import type { PushInput, ZeitscheibeInput } from '../../hub/intake/read-push.js';
import type { Receipt } from '../../hub/receipt.js';
import { sendsFor } from '../../hub/senders.js';
import { submissionOf } from '../../hub/submission.js';
import { BEARBEITUNGSSTAND, outcomeOf, settlingTree } from '../../katalog/clearing.js';
import type { Marktrolle } from '../../katalog/market.js';
import { findVorgangHeaders } from '../../store/read/find-vorgaenge.js';
import type { Sql } from '../../store/sql.js';
import { Content } from '../distribution/plan/content.js';
import { resend } from '../distribution/resend.js';
import type { Numbering } from '../outbox/message.js';
import { send } from '../outbox/send.js';
import { refuseErrors, requireRolle } from './acting.js';
import { loadAnfragen, type AnfrageContent } from './anfrage-content.js';
import { reportedDifferences } from './compare/compare.js';
import { routesAbout, type Situation } from './compare/schiefstaende.js';
import { readAnfrageById } from './read-anfragen.js';
import { requireUnchanged } from './require-unchanged.js';
import { loadSituations } from './situations.js';
import { findAnfragenByNumber } from './store/anfragen.js';
import type { AnfrageRow } from './store/entities.js';
import { pushesFor, requireChange } from './take-over.js';
import { bearbeitungsstandSegments } from './utilmd/bearbeitungsstand.js';
import { berechtigtenRolle } from './views.js';

export interface Settlement {
  id: string;
  decision: 'CHANGE' | 'REFUSE';
  /** The change to make in place of the expected values. Empty where the change has been made already. */
  zeitscheiben?: readonly ZeitscheibeInput[] | null;
  /** Each expected value is taken only until its Stammdatum next changes. */
  untilNextChange?: boolean | null;
  ifUnchangedSince?: Instant | null;
}

/** An open Anfrage as of one commit, with the pushes that would settle it. */
interface Plan {
  row: AnfrageRow;
  content: AnfrageContent;
  situation: Situation;
  pushes: Pick<PushInput, 'lokationId' | 'zeitscheiben'>[];
}

/** The dry run of the change that `settleAnfrage` would make. */
export async function previewSettlement(hub: Hub, caller: Caller, settlement: Settlement): Promise<Receipt[]> {
  const found = await findToSettle(hub, caller, settlement);
  const { pushes } = await inSnapshot(hub, async (sql) => {
    const plan = await planOf(hub, sql, caller, found, settlement);
    if (settlement.decision === 'CHANGE' && plan.pushes.length === 0)
      await requireChange(hub, sql, plan.row, plan.content, plan.situation);
    return plan;
  });
  const receipts: Receipt[] = [];
  const inputs = numbered(pushes, found.recipient, Date.now());
  for await (const part of pushMany(hub, caller, inputs, { dryRun: true })) receipts.push(...part);
  return receipts;
}

/** Makes the change, if any, and writes the Bearbeitungsstand, in one transaction. */
export async function settleAnfrage(hub: Hub, caller: Caller, settlement: Settlement): Promise<AnfrageRow> {
  const found = await findToSettle(hub, caller, settlement);
  const { sender: berechtigter, recipient: verantwortlicher, object, kind } = found;

  return asActor(hub, caller, 'ANFRAGE', async (writer) => {
    const { sql } = writer;
    const now = Date.now();
    const { row, content, situation, pushes } = await planOf(hub, sql, caller, found, settlement);
    const wrongFrom = firstWrongCopy(row, content, situation);
    const ebd = settlingTree(content.change, rolleOfAsker(row, content, situation), kind)!;
    const changes = settlement.decision === 'CHANGE';
    const stand = {
      ebd,
      ...outcomeOf({ kind, changes, expects: content.erwartet.length > 0, copyAgrees: wrongFrom === undefined }),
    };

    const submissions = numbered(pushes, verantwortlicher, await writer.begin()).map((input) =>
      submissionOf(caller, 'PUSH', readPushOf(hub, caller, input)),
    );
    const receipts = await writer.submit(submissions);
    refuseErrors(receipts.flatMap(({ problems }) => problems));
    if (changes) await requireChange(hub, sql, row, content, situation);

    const travels = sendsFor(hub, verantwortlicher) && (await cameAsFile(hub, sql, row));
    const write = (numbering: Numbering): ReturnType<typeof bearbeitungsstandSegments> =>
      bearbeitungsstandSegments(stand, row.vorgangsnummer, numbering);
    const parties = { sender: verantwortlicher, recipient: berechtigter };
    await send(hub, writer, [{ ...parties, type: 'IFTSTA', write, journalOnly: !travels }], now);
    if (wrongFrom !== undefined && sendsFor(hub, verantwortlicher)) {
      const again = await resend(
        hub,
        writer,
        { ...parties, lokationId: object, pid: content.change.pid, from: wrongFrom, isAskedFor: true },
        now,
      );
      // The Bearbeitungsstand promises that the data follows.
      refuseErrors(again.problems);
    }
    return current(sql, found);
  });
}

async function findToSettle(
  hub: Hub,
  caller: Caller,
  { id, decision, zeitscheiben, untilNextChange }: Settlement,
): Promise<AnfrageRow> {
  requireWriter(caller);
  const party = caller.kind === 'party' ? caller.marktpartnerId : OPERATOR;
  const found = await readAnfrageById(hub, party, id);
  if (!found)
    throw new HubError(
      'NOT_FOUND',
      `id: you have no Anfrage ${JSON.stringify(id.slice(0, 100))}. Take one from \`anfragen\`.`,
    );
  if (party !== OPERATOR && party !== found.recipient) {
    throw new HubError(
      'FORBIDDEN',
      `This Anfrage is for ${found.recipient} to settle. Wait for its Bearbeitungsstand.`,
    );
  }
  if (decision === 'REFUSE' && zeitscheiben) {
    throw new HubError(
      'BAD_USER_INPUT',
      'zeitscheiben: a refusal changes nothing. Leave them out, or decide on CHANGE.',
    );
  }
  if (untilNextChange && zeitscheiben) {
    throw new HubError(
      'BAD_USER_INPUT',
      'untilNextChange: it is for the expected values. Set it in each of your zeitscheiben.',
    );
  }
  return found;
}

async function current(sql: Sql, row: AnfrageRow): Promise<AnfrageRow> {
  return (await findAnfragenByNumber(sql, [row])).find(({ vorgang }) => vorgang === row.vorgang)!;
}

async function planOf(hub: Hub, sql: Sql, caller: Caller, found: AnfrageRow, settlement: Settlement): Promise<Plan> {
  const { decision, zeitscheiben, untilNextChange, ifUnchangedSince } = settlement;
  const { object, recipient } = found;
  const row = await current(sql, found);
  if (row.status !== 'OPEN') {
    throw new HubError('ALREADY_SETTLED', `This Anfrage is ${row.status} already. Push any further change as usual.`);
  }
  const content = (await loadAnfragen(sql, [row]))[0]!;
  requireRolle(caller, [content.change.sender], BEARBEITUNGSSTAND);
  await requireUnchanged(sql, [object, ...content.lokationen.map(({ id }) => id)], recipient, ifUnchangedSince);
  const situation = (await loadSituations(hub, sql, [object], Date.now()))(object);
  const pushes =
    decision === 'REFUSE'
      ? []
      : zeitscheiben
        ? [{ lokationId: object, zeitscheiben }]
        : await pushesFor(sql, row, content, situation, untilNextChange ?? false);
  return { row, content, situation, pushes: pushes.filter((push) => push.zeitscheiben.length > 0) };
}

function numbered(pushes: Plan['pushes'], sender: MpId, stamp: Instant): PushInput[] {
  return pushes.map((push, index) => ({ ...push, sender, vorgangsnummer: `ANFRAGE-${stamp}-${index + 1}` }));
}

/**
 * Finds the first instant at which the asker's copy is wrong, for step 10 of E_0573. The copy is compared only with
 * what the asker is entitled to, so the answer code tells it nothing else.
 */
function firstWrongCopy(row: AnfrageRow, content: AnfrageContent, situation: Situation): number | undefined {
  const { truth, version } = situation;
  const route = routesAbout(row.object, situation).find(
    ({ sender, recipient, use, order }) =>
      sender === row.recipient && recipient === row.sender && use.pid === content.change.pid && order === undefined,
  );
  if (!route) return undefined;
  const owed = truth.on(route);
  const objection = { ...content, vorgang: row.vorgang, open: false };
  const wrong = reportedDifferences(new Content(route, truth, version), owed, [], [objection]);
  // Data for a time that is not the asker's is wrong too.
  const surplus = outside(
    content.imSystem.filter(({ values }) => values),
    owed,
  );
  const starts = [...wrong, ...surplus].map(({ from }) => from);
  return starts.length > 0 ? Math.min(...starts) : undefined;
}

function rolleOfAsker(row: AnfrageRow, { change, codes }: AnfrageContent, { truth }: Situation): Marktrolle {
  const rollen = Object.keys(change.ebd) as Marktrolle[];
  const byTree = rollen.find((rolle) => change.ebd[rolle] === codes[0]?.ebd);
  return byTree ?? berechtigtenRolle(change, truth.view(row.object, row.sender)) ?? rollen[0]!;
}

/**
 * Whether the Bearbeitungsstand must go into the outbox. An Anfrage that was only raised through the API is unknown to
 * its sender's other systems, which would refuse an answer to it.
 */
async function cameAsFile(hub: Hub, sql: Sql, { vorgang, sender }: AnfrageRow): Promise<boolean> {
  return sendsFor(hub, sender) || (await findVorgangHeaders(sql, [vorgang]))[0]!.origin === 'UTILMD';
}
