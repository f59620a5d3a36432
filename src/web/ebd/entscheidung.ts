import { ANSWER_FRISTEN } from '../../katalog/fristen.js';
import { gql, type EbdAnswerInput, type EntscheidungQuery } from '../hub/gql.js';
import { t } from '../text/language.js';

export const ENTSCHEIDUNG =
  gql(`query Entscheidung($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput) {
  entscheidung(request: $request, answers: $answers, details: $details) {
    status ebd code digest dueAt request { ...Vorgang } sent { ...Vorgang daten { ...Datenblock } } stornierung { ...VorgangRef }
    details {
      receivedAt remark produktpaket marktlokation tranche date contractEnd netzbetreiber keepBillingData sendAbmeldung
      vorjahresverbrauch kuendigungsfrist bilanzkreis versorgungsart
    }
    path { ebd step round question text { de en } reason reasonText { de en } answer decidedBy overruled code cluster note meaning { de en } }
    question { ebd step round question text { de en } reason reasonText { de en } } waitingUntil
    produktpakete { id prioritaet vollumfaenglich feasible produkte { code name eigenschaft wert } }
    confirmedProduktpaket problems { ...Problem } missingDetails
    drafts { recipient { id } segments daten { ...Datenblock } }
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

export function describeQuestion({ text, question }: Pick<Question, 'text' | 'question'>): string {
  return text ? t(text.de, text.en) : question;
}

/** Whether the answer that has been sent, or else the one in which the walk ends, is a confirmation. Undefined without either. */
export function consentsIn({ status, request, sent, path }: Entscheidung): boolean | undefined {
  const answers = ANSWER_FRISTEN.get(request.pruefidentifikator!)?.answers;
  if (!answers) return undefined;
  const given = sent.find(({ pruefidentifikator }) => answers.includes(pruefidentifikator!));
  if (given) return given.pruefidentifikator === answers[0];
  const cluster = status === 'DECIDED' && path.findLast(({ code }) => code)?.cluster;
  return cluster ? cluster.startsWith('Zustimmung') : undefined;
}
