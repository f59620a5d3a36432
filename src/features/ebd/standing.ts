import type { MpId } from '../../domain/statement.js';
import { prepared, type Sql } from '../../store/sql.js';
import type { Details } from './dossier/details.js';
import { subjectIn } from './dossier/dossier.js';
import type { Records } from './dossier/records.js';
import type { Step, Tree } from './trees/tree.js';
import type { Walk, WalkOptions } from './trees/walk.js';
import type { ProcessMessage } from './utilmd/message.js';
import { walkTree } from './walk-tree.js';

export interface StandingAnswer {
  ebd: string;
  step: string;
  answer: boolean;
  /** The step's fingerprint when the answer was given. The answer lapses with it, as the step then asks something else. */
  fingerprint: string;
}

/** The details for the requests whose walk begins in `ebd`. */
export interface StandingDetails extends Pick<
  Details,
  'bilanzkreis' | 'versorgungsart' | 'kuendigungsfrist' | 'keepBillingData' | 'sendAbmeldung'
> {
  ebd: string;
  vorjahresverbrauchFromJahresmenge?: boolean;
}

/** What the operator has decided in advance for the requests to one party. */
export interface Standing {
  answers: StandingAnswer[];
  details: StandingDetails[];
  keepRefusals: boolean;
  /** The time that counts as a request's arrival. If it is unset, a Frist is decided only where both times agree. */
  receivedAt?: 'NACHRICHTENDATUM' | 'RECORDED_AT';
}

const NONE: Standing = { answers: [], details: [], keepRefusals: false };
const FIND = prepared('select body from standing_answers where party = $1');

export async function findStanding(sql: Sql, party: MpId): Promise<Standing> {
  return (await sql.query<{ body: Standing }>(FIND, [party]))[0]?.body ?? NONE;
}

export function appliesTo(standing: StandingAnswer, { ebd }: Tree, step: Step | undefined): boolean {
  return standing.ebd === ebd && standing.step === step?.number && standing.fingerprint === step.fingerprint;
}

export async function standingDetailsOf(
  standing: Standing,
  ebd: string | undefined,
  request: ProcessMessage,
  records: Records,
): Promise<Details> {
  const own = standing.details.find((one) => one.ebd === ebd) ?? { ebd: '' };
  const { ebd: _, vorjahresverbrauchFromJahresmenge, ...fixed }: StandingDetails = own;
  const details: Details = fixed;
  const { known, nachrichtendatum } = request;
  if (standing.receivedAt)
    details.receivedAt = standing.receivedAt === 'RECORDED_AT' ? known : Math.min(nachrichtendatum, known);
  const id = subjectIn(request);
  if (vorjahresverbrauchFromJahresmenge && id) {
    const malo = await records.values('MARKTLOKATION', id, await records.nearest(id, known));
    const menge = malo?.veranschlagteJahresmenge;
    if (menge?.einheit === 'KWH') details.vorjahresverbrauch = Math.round(Number(menge.wert));
  }
  return details;
}

/** A standing answer counts only where the hub would ask a person and none has answered. It never cuts a wait short. */
export async function walkWithStanding(tree: Tree, standing: Standing, options: WalkOptions): Promise<Walk> {
  const used = new Set<string>();
  const judge: WalkOptions['judge'] = async (step, round, path) => {
    const said = (await options.judge?.(step, round, path)) ?? {};
    const fixed = standing.answers.find((one) => appliesTo(one, tree, step));
    const isGiven = options.answers.some((one) => one.ebd === tree.ebd && one.step === step.number);
    if (!fixed || isGiven || said.answer !== undefined || said.until !== undefined) return said;
    used.add(step.number);
    return { ...said, answer: fixed.answer };
  };
  const walked = await walkTree(tree, { ...options, judge });
  for (const step of walked.path) if (used.has(step.step)) step.decidedBy = 'STANDING';
  return walked;
}
