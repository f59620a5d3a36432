import { readsFor } from '../../domain/reader.js';
import type { MpId } from '../../domain/statement.js';
import { quote } from '../../edifact/problem.js';
import { requireOperator, requireWriter, type Caller } from '../../hub/caller.js';
import { onRecord } from '../../hub/change-sets/acts.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { checkDetails } from '../ebd/dossier/details.js';
import { appliesTo, findStanding, type Standing, type StandingAnswer, type StandingDetails } from '../ebd/standing.js';
import { StandingAnswersRow } from '../ebd/store/entities.js';
import { checkAnswers, treeOf, treesOf } from '../ebd/walk-tree.js';
import { wakeCurrent } from './store/looks.js';

export interface StandingInput extends Partial<Omit<Standing, 'answers'>> {
  party: MpId;
  answers?: Omit<StandingAnswer, 'fingerprint'>[];
}

export interface StandingReport extends Standing {
  party: MpId;
  answers: (StandingAnswer & { applies: boolean })[];
}

/** The details that the answers of each tree use, by the tree in which their walk begins. */
const DETAILS: Record<string, readonly (keyof StandingDetails)[]> = {
  E_0622: ['keepBillingData'],
  E_0608: ['keepBillingData'],
  E_0614: ['kuendigungsfrist', 'vorjahresverbrauchFromJahresmenge', 'sendAbmeldung'],
  E_0615: ['bilanzkreis', 'versorgungsart'],
  E_0603: ['bilanzkreis'],
  E_0604: ['bilanzkreis'],
  E_0605: ['bilanzkreis'],
  E_0606: ['bilanzkreis'],
};

export async function readStandingAnswers(hub: Hub, { reader }: Caller, party: MpId): Promise<StandingReport> {
  requireMpId('party', party);
  if (!readsFor(reader, party))
    throw new HubError('FORBIDDEN', `Only ${party} and the operator may see the standing answers of ${party}.`);
  const standing = await findStanding(hub.database, party);
  const answers = standing.answers.map((one) => {
    const tree = treesOf(hub).byCode.get(one.ebd);
    return { ...one, applies: !!tree && appliesTo(one, tree, tree.steps.get(one.step)) };
  });
  return { ...standing, party, answers };
}

/** Replaces all that stands for a party, and has its open requests looked at again. */
export async function setStandingAnswers(hub: Hub, caller: Caller, input: StandingInput): Promise<StandingReport> {
  requireOperator(caller, 'give standing answers');
  requireWriter(caller);
  const { party, details = [], keepRefusals = false, receivedAt } = input;
  requireMpId('party', party);
  checkStandingDetails(hub, details);
  const body: Standing = { answers: checked(hub, input.answers ?? []), details, keepRefusals, receivedAt };
  await onRecord(hub, caller, { kind: 'STANDING_ANSWERS_SET', about: party, details: describe(body) }, (manager) =>
    manager.upsert(StandingAnswersRow, { party, body }, ['party']),
  );
  await wakeCurrent(hub.database, [party]);
  return readStandingAnswers(hub, caller, party);
}

function checked(hub: Hub, answers: NonNullable<StandingInput['answers']>): StandingAnswer[] {
  const trees = answers.map(({ ebd }) => treeOf(treesOf(hub), ebd));
  checkAnswers([...new Set(trees)], answers);
  return answers.map(({ ebd, step, answer }, index) => {
    const { branches, fingerprint } = trees[index]!.steps.get(step)!;
    if (branches.length < 2) throw badInput(`answers[${index}]: Step ${step} of ${ebd} asks nothing. Leave it out.`);
    return { ebd, step, answer, fingerprint };
  });
}

function checkStandingDetails({ settings }: Hub, all: readonly StandingDetails[]): void {
  for (const [index, { ebd, ...details }] of all.entries()) {
    const refuse = (fault: string): HubError => badInput(`details[${index}]: ${fault}`);
    if (!Object.hasOwn(DETAILS, ebd))
      throw refuse(`${quote(ebd)} takes no standing details. Give one of ${Object.keys(DETAILS).join(', ')}.`);
    if (all.findIndex((one) => one.ebd === ebd) < index) throw refuse(`${ebd} comes twice. Give one entry for it.`);
    const unused = Object.keys(details).find((field) => !DETAILS[ebd]!.includes(field as keyof StandingDetails));
    if (unused) throw refuse(`No answer by ${ebd} has ${unused}. It takes ${DETAILS[ebd]!.join(' and ')}.`);
    checkDetails(details, settings.idCheck, Date.now());
  }
}

function describe({ answers, details, keepRefusals, receivedAt }: Standing): string {
  const parts = [
    ...answers.map(({ ebd, step, answer }) => `${ebd}/${step} ${answer ? 'yes' : 'no'}`),
    ...details.flatMap(({ ebd, ...own }) => Object.entries(own).map(([field, value]) => `${ebd} ${field} ${value}`)),
    keepRefusals && 'refusals are kept for a person',
    receivedAt && `receivedAt ${receivedAt}`,
  ];
  return parts.filter(Boolean).join(', ') || 'none';
}
