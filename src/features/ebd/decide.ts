import type { Instant } from '../../domain/period.js';
import { error, warning } from '../../domain/problem.js';
import { OPERATOR } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { readHead } from '../../store/head.js';
import type { VorgangNumber } from '../../store/write/find-numbers.js';
import { antwortDue } from '../clearing/frist-rules.js';
import { readBearbeitungsstand } from '../clearing/utilmd/bearbeitungsstand.js';
import { askIncumbents } from './answers/make-way.js';
import { Plan } from './answers/plan.js';
import { judgeOf } from './bindings.js';
import { checkDrafts } from './check-drafts.js';
import { checkDetails, type Details } from './dossier/details.js';
import { receiptOf, Unanswerable, type Dossier } from './dossier/dossier.js';
import { unaskedIncumbents } from './dossier/incumbents.js';
import type { JudgedPaket } from './dossier/produktpakete.js';
import { Records } from './dossier/records.js';
import { answerIn, isWithdrawn, openStornierungOf } from './dossier/replies.js';
import { clearingTreeOf, processIn, type Process } from './processes.js';
import { replyInClearing } from './rules/stammdaten.js';
import { findStanding, standingDetailsOf, walkWithStanding, type Standing } from './standing.js';
import { findDecision } from './store/decisions.js';
import { findMessage } from './store/find-messages.js';
import type { EbdTrees } from './trees/trees.js';
import { codesOn, type GivenAnswer, type PathStep, type Walk } from './trees/walk.js';
import { ProcessMessage } from './utilmd/message.js';
import { readProduktpakete } from './utilmd/produktpakete.js';
import { checkAnswers, treeOf, treesOf } from './walk-tree.js';

export type DecisionStatus = 'QUESTION' | 'INQUIRY_DUE' | 'WAITING' | 'DECIDED' | 'ANSWERED' | 'WITHDRAWN';

export interface DecisionInput {
  request: VorgangNumber;
  answers?: readonly GivenAnswer[];
  details?: Details;
  /** Details that count only where neither a person nor the operator's standing ones say otherwise. */
  defaults?: Details;
}

/** Where a request stands. */
export interface Decision extends Walk {
  dossier: Dossier;
  /** The code of the tree in which the walk begins. */
  ebd: string;
  status: DecisionStatus;
  /** The request's process. A Stammdatenänderung and its clearing have none, as they are answered in their own ways. */
  process?: Process;
  /** The answer code, once the walk has reached one. */
  code?: string;
  pakete: JudgedPaket[];
  standing: Standing;
  /** What answering the request now would send and push. */
  plan: Plan;
  /** The journal IDs of the Vorgänge that have been sent on account of the request. */
  sent: number[];
  /** The journal ID of the open Stornierung for which the request waits. */
  stornierung?: number;
}

/** What the table `decision` holds of a request for which the hub has sent something. */
export interface Stored {
  path: PathStep[];
  pakete: JudgedPaket[];
  /** The details that were given before the old suppliers were asked. */
  details?: Details;
  sent: number[];
}

const CLUSTERS = new Map([
  ['Zustimmung', true],
  ['Ablehnung', false],
]);

/** Walks the trees of a recorded request, on the data of its recipient, whoever asks. It changes nothing. */
export async function decide(
  hub: Hub,
  caller: Caller,
  input: DecisionInput,
  now: Instant = Date.now(),
): Promise<Decision> {
  const trees = treesOf(hub);
  const head = await readHead(hub.database);
  const request = await findRequest(hub, caller, input.request);
  checkDetails(input.details ?? {}, hub.settings.idCheck, now);
  const stored = await findDecision<Stored>(hub.database, request.id);
  const records = new Records(hub, request.recipient, head);
  const process = await processIn({ request, records });
  const standing = await findStanding(hub.database, request.recipient);
  const fixed = await standingDetailsOf(standing, process?.ebd, request, records);
  const details = { ...input.defaults, ...fixed, ...stored?.details, ...input.details };
  const dossier: Dossier = { request, records, details, now, firstJudged: stored?.pakete };
  const ebd = process?.ebd ?? (await clearingTreeOf(dossier));
  if (!ebd) {
    const advice = 'Where a tree exists for it, go through that with walkEbd.';
    throw new HubError('NOT_A_REQUEST', `The hub knows no tree by which this ${request.pid} is answered. ${advice}`);
  }
  const { answers = [] } = input;
  checkAnswers(
    [ebd, process?.second ?? []].flat().map((code) => treeOf(trees, code)),
    answers,
  );
  const decision: Decision = {
    dossier,
    ebd,
    process,
    standing,
    status: 'DECIDED',
    path: stored?.path ?? [],
    pakete: stored?.pakete ?? readProduktpakete(request.segments),
    plan: new Plan(versionInForce('UTILMD', now)),
    sent: stored?.sent ?? [],
  };
  if (process) await followProcess(decision, process, trees, answers);
  else await followClearing(decision, trees, answers);
  return decision;
}

/** When the confirmation or refusal of a decision's request is due. */
export function dueAtOf({ process, dossier }: Decision): Instant | undefined {
  return process && antwortDue(openVorgang(dossier.request.source), receiptOf(dossier));
}

async function findRequest(hub: Hub, { reader }: Caller, ref: VorgangNumber): Promise<ProcessMessage> {
  const row = await findMessage(hub.database, ref);
  if (row && [OPERATOR, row.recipient].includes(reader)) return new ProcessMessage(row);
  if (row?.sender === reader) throw new HubError('FORBIDDEN', 'Only the recipient of a request may decide it.');
  const named = `Vorgang ${quote(ref.vorgangsnummer)} of ${quote(ref.sender)}`;
  throw new HubError('NOT_FOUND', `The hub has accepted no ${named} for you. Look for it with the query vorgaenge.`);
}

async function followClearing(decision: Decision, trees: EbdTrees, answers: readonly GivenAnswer[]): Promise<void> {
  const { dossier } = decision;
  const tree = treeOf(trees, decision.ebd);
  const done = take(
    decision,
    await walkWithStanding(tree, decision.standing, { answers, judge: judgeOf(trees, tree, dossier) }),
  );
  const reply = await replyInClearing(dossier);
  const codes = codesOn(decision.path).map(({ code }) => code);
  if (done && new Set(codes).size === 1) decision.code = codes[0];
  if (!reply) return;
  decision.code ??= readBearbeitungsstand(reply.segments)?.code;
  decision.sent = [reply.id];
  if (done) decision.status = 'ANSWERED';
}

async function followProcess(
  decision: Decision,
  process: Process,
  trees: EbdTrees,
  answers: readonly GivenAnswer[],
): Promise<void> {
  const { dossier, plan } = decision;
  const { request, records } = dossier;
  const answer = answerIn({ request, replies: await records.repliesTo(request) });
  if (answer) {
    // Another system may have answered in place of the hub, so the answer need not be among those that were sent.
    if (!decision.sent.includes(answer.id)) decision.sent = [...decision.sent, answer.id];
    plan.produktpaket = answer.text('RFF', 'Z60', 0, 1);
    return void Object.assign(decision, { status: 'ANSWERED', code: answer.codes[0]?.code });
  }
  if (await isWithdrawn(records, request)) return void (decision.status = 'WITHDRAWN');
  const stornierung = await openStornierungOf(records, request);
  if (stornierung) {
    const message = `Its sender asks to withdraw it. Answer Vorgang ${quote(stornierung.vorgangsnummer)} first.`;
    plan.problems.push(warning('STORNIERUNG_OPEN', message));
    return void Object.assign(decision, { status: 'WAITING', waiting: {}, stornierung: stornierung.id });
  }

  const go = async (ebd: string): Promise<boolean> => {
    const tree = treeOf(trees, ebd);
    const options = { answers, judge: judgeOf(trees, tree, dossier), loopsWait: true };
    return take(decision, await walkWithStanding(tree, decision.standing, options));
  };
  const planning = async (work: () => unknown): Promise<void> => {
    const lacking = await lackIn(work);
    if (lacking) plan.problems.push(error('UNANSWERABLE', lacking));
    if (plan.problems.length === 0) checkDrafts(records, plan, dossier.now);
  };

  await lackIn(async () => (decision.pakete = (await process.pakete?.(dossier)) ?? []));
  // The first tree is not walked again once the old suppliers have been asked, as their answers rest on it.
  if (decision.path.length === 0 && !(await go(process.ebd))) return;
  if (process.second && codesOn(decision.path).length === 0) {
    await planning(async () => {
      const incumbents = await unaskedIncumbents(dossier);
      if (incumbents.length > 0) await askIncumbents(dossier, incumbents, plan);
    });
    if (plan.drafts.length + plan.problems.length > 0) return void (decision.status = 'INQUIRY_DUE');
    if (!(await go(process.second))) return;
  }

  const last = codesOn(decision.path).at(-1);
  decision.code = last?.code;
  await planning(() => {
    const consents = CLUSTERS.get(last?.cluster?.split(' ')[0] ?? '');
    if (!last || consents === undefined)
      throw new Unanswerable('The tree ends in no code of the clusters Zustimmung or Ablehnung.');
    const reason = last.decidedBy === 'HUB' ? last.reasonText?.de : undefined;
    return process.answer(dossier, { ebd: last.ebd, code: last.code, consents, reason }, plan);
  });
}

/** Adds a walk to the decision. It gives false where the walk has stopped short of the tree's end. */
function take(decision: Decision, { path, open, waiting }: Walk): boolean {
  decision.path = [...decision.path, ...path];
  if (open) Object.assign(decision, { open, waiting, status: waiting ? 'WAITING' : 'QUESTION' });
  return !open;
}

/** Runs `work`, and gives the message of the `Unanswerable` that it throws, if any. */
async function lackIn(work: () => unknown): Promise<string | undefined> {
  try {
    await work();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Unanswerable) return thrown.message;
    throw thrown;
  }
}
