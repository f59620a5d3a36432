import { gql, type EbdAnswerInput, type EntscheidungQuery } from '../hub/gql.js';

export type Details = Readonly<Record<string, string | number | boolean | undefined>>;

export const ENTSCHEIDUNG =
  gql(`query Entscheidung($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput) {
  entscheidung(request: $request, answers: $answers, details: $details) {
    status ebd code request { ...Vorgang } sent { ...Vorgang }
    path { ebd step round question text { de en } reason answer decidedBy overruled code cluster note meaning { de en } }
    question { ebd step round question text { de en } reason } waitingUntil
    produktpakete { id prioritaet vollumfaenglich feasible produkte { code name eigenschaft wert } }
    confirmedProduktpaket problems { ...Problem } missingDetails
    drafts { pruefidentifikator recipient { id } segments }
  }
}`);

export type Entscheidung = EntscheidungQuery['entscheidung'];
export type Question = NonNullable<Entscheidung['question']>;
export type PathStep = Entscheidung['path'][number];
export type Produktpaket = Entscheidung['produktpakete'][number];

export const ANSWER_REQUEST =
  gql(`mutation AnswerRequest($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput,
  $expect: String) {
  answerRequest(request: $request, answers: $answers, details: $details, expect: $expect) { status }
}`);

export function isSameStep(a: Pick<EbdAnswerInput, 'ebd' | 'step' | 'round'>, b: typeof a): boolean {
  return a.ebd === b.ebd && a.step === b.step && a.round === b.round;
}
