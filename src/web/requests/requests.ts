import { detailLabel } from '../ebd/details.js';
import { describeQuestion } from '../ebd/entscheidung.js';
import { gql } from '../hub/gql.js';
import type { NodeOf } from '../hub/use-pages.js';
import { describeEnd } from '../parts/due.js';
import { t } from '../text/language.js';
import { describeProblem } from '../text/problems.js';

export const WORK_LIST = gql(`query WorkList($filter: RequestFilter, $after: String) {
  list: requests(filter: $filter, first: 50, after: $after) {
    nodes {
      sender { id } recipient { id } vorgangsnummer kind lokationId status cause dueAt waitingUntil missingDetails
      question { question text { de en } } problems { ...Problem }
    }
    pageInfo { ...PageInfo }
  }
}`);

export type Request = NodeOf<typeof WORK_LIST>;

export function kindLabels(): Record<Request['kind'], string> {
  return {
    LIEFERBEGINN: 'Lieferbeginn',
    LIEFERENDE: 'Lieferende',
    BEENDIGUNG: 'Beendigung der Zuordnung',
    KUENDIGUNG: 'Kündigung',
    NEUANLAGE: 'Neuanlage',
    GRUNDVERSORGUNG: 'Ersatz-/Grundversorgung',
    ZUORDNUNG: 'Zuordnung',
    STORNIERUNG: 'Stornierung',
    OTHER: t('Sonstige', 'Other'),
  };
}

export function describeStatus(status: Request['status']): { label: string; color: string; open?: true } {
  return {
    NEW: { label: t('Neu', 'New'), color: 'blue', open: true as const },
    WAITING: { label: t('Wartet', 'Waiting'), color: 'blue', open: true as const },
    NEEDS_PERSON: { label: t('Zu entscheiden', 'To decide'), color: 'orange', open: true as const },
    ANSWERED: { label: t('Beantwortet', 'Answered'), color: 'teal' },
    WITHDRAWN: { label: t('Storniert', 'Withdrawn'), color: 'gray' },
    LAPSED: { label: t('Durch Schweigen zugestimmt', 'Agreed by silence'), color: 'gray' },
    RETRACTED: { label: t('Zurückgenommen', 'Retracted'), color: 'gray' },
  }[status];
}

/** What a request waits for, or what it needs of a person. */
export function describeNeed({
  status,
  cause,
  question,
  waitingUntil,
  missingDetails,
  problems,
}: Request): string | undefined {
  const asked = question ? describeQuestion(question) : undefined;
  const faults = problems.map(describeProblem).join(' ');
  if (status === 'WAITING') {
    const until = waitingUntil && `${t('Längstens bis', 'At the latest until')} ${describeEnd(waitingUntil)}.`;
    return [faults || asked, until].filter(Boolean).join(' ');
  }
  if (!cause) return undefined;
  return {
    QUESTION: asked,
    MISSING_DETAIL: `${t('Es fehlt', 'It lacks')}: ${missingDetails.map(detailLabel).join(', ')}`,
    PROBLEM: faults,
    REFUSAL: t('Die Prüfung endet in einer Ablehnung.', 'The check ends in a refusal.'),
    TOO_OLD: t(
      'Die Frist ist lange verstrichen. Der Hub antwortet nicht mehr von selbst.',
      'Its Frist is long past, so the hub will not answer by itself.',
    ),
    REOPENED: t('Die Antwort darauf wurde zurückgenommen.', 'Its answer was retracted.'),
    NOT_AUTOMATIC: t('Geprüft und bereit zum Senden.', 'Checked, and ready to be sent.'),
    FAULT: t(
      'Der Hub ist daran gescheitert. Bitte den Betreiber verständigen.',
      'The hub has failed on it. Please tell the operator.',
    ),
  }[cause];
}
