import { PROBLEM, VORGANG, type Party, type Problem, type Vorgang } from '../hub/types.js';

export interface Question {
  ebd: string;
  step: string;
  round: number;
  question: string;
  reason: string | null;
}

export interface PathStep extends Question {
  answer: boolean | null;
  decidedBy: 'HUB' | 'PERSON' | null;
  overruled: boolean;
  code: string | null;
  cluster: string | null;
  note: string | null;
}

export interface Answer extends Pick<Question, 'ebd' | 'step' | 'round'> {
  answer: boolean;
  overrule: boolean;
}

export interface Produktpaket {
  id: string;
  prioritaet: number;
  vollumfaenglich: boolean;
  feasible: boolean | null;
  produkte: { code: string; name: string | null; eigenschaft: string | null; wert: string | null }[];
}

export type Details = Readonly<Record<string, string | number | boolean | undefined>>;

export interface Entscheidung {
  status: 'QUESTION' | 'INQUIRY_DUE' | 'WAITING' | 'DECIDED' | 'ANSWERED' | 'WITHDRAWN';
  ebd: string;
  code: string | null;
  request: Vorgang;
  path: PathStep[];
  question: Question | null;
  waitingUntil: string | null;
  produktpakete: Produktpaket[];
  confirmedProduktpaket: string | null;
  problems: Problem[];
  missingDetails: string[];
  drafts: { pruefidentifikator: string; recipient: Party; segments: string[] }[];
  sent: Vorgang[];
}

const QUESTION = 'ebd step round question reason';
const VARIABLES = '$request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput';
const ARGUMENTS = 'request: $request, answers: $answers, details: $details';

export const ENTSCHEIDUNG = `query (${VARIABLES}) {
  entscheidung(${ARGUMENTS}) {
    status ebd code request ${VORGANG} sent ${VORGANG}
    path { ${QUESTION} answer decidedBy overruled code cluster note }
    question { ${QUESTION} } waitingUntil
    produktpakete { id prioritaet vollumfaenglich feasible produkte { code name eigenschaft wert } }
    confirmedProduktpaket problems ${PROBLEM} missingDetails
    drafts { pruefidentifikator recipient { id } segments }
  }
}`;

export const ANSWER_REQUEST = `mutation (${VARIABLES}, $expect: String) {
  answerRequest(${ARGUMENTS}, expect: $expect) { status }
}`;

export function isSameStep(a: Pick<Question, 'ebd' | 'step' | 'round'>, b: typeof a): boolean {
  return a.ebd === b.ebd && a.step === b.step && a.round === b.round;
}
