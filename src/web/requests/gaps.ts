import { gql } from '../hub/gql.js';
import type { Viewer } from '../hub/hub-context.js';
import type { NodeOf } from '../hub/use-pages.js';
import { describeEnd } from '../parts/due.js';
import { t } from '../text/language.js';
import { describeProblem } from '../text/problems.js';

export const GAPS = gql(`query SupplierGaps($filter: SupplierGapFilter, $after: String) {
  list: supplierGaps(filter: $filter, first: 50, after: $after) {
    nodes { lokationId netzbetreiber { id } from until status cause grundversorger { id } nextStepAt code problems { ...Problem } }
    pageInfo { ...PageInfo }
  }
}`);

export type SupplierGap = NodeOf<typeof GAPS>;

export function seesGaps({ rolle }: Viewer): boolean {
  return rolle === null || rolle === 'NB';
}

export function gapLabels(): Record<SupplierGap['status'], string> {
  return {
    NEEDS_PERSON: t('Zu klären', 'To settle'),
    SCHEDULED: t('Anmeldung geplant', 'Scheduled'),
    WAITING: t('Wartet', 'Waiting'),
    ANNOUNCED: t('Angemeldet', 'Announced'),
  };
}

/** Why a gap is still there, and what happens next. */
export function describeGap({ status, cause, nextStepAt, code, problems }: SupplierGap): string {
  const next = nextStepAt ? describeEnd(nextStepAt) : '';
  if (status === 'SCHEDULED')
    return t(
      `Der Hub meldet sie ab ${next} beim Grundversorger an.`,
      `The hub announces it to the Grundversorger from ${next}.`,
    );
  if (status === 'ANNOUNCED')
    return t(`Ohne Antwort ordnet der Hub sie am ${next} zu.`, `Without an answer, the hub assigns it on ${next}.`);
  if (!cause) return t('Eine Anmeldung für diese Zeit ist noch offen.', 'An Anmeldung for that time is still open.');
  return {
    NO_GRUNDVERSORGER: t(
      'Für diese MaLo ist kein Grundversorger benannt.',
      'No Grundversorger is named for this MaLo.',
    ),
    NOT_SENDING: t('Der Hub sendet nicht für diesen Netzbetreiber.', 'The hub does not send for this NB.'),
    NEVER_SUPPLIED: t(
      'Davor ist keine Belieferung bekannt. Vielleicht fehlt nur der Lieferant in den Daten.',
      'No supply comes before it. The data may only lack its supplier.',
    ),
    TOO_OLD: t(
      'Die Lücke ist zu alt, als dass der Hub sie von selbst anmeldet.',
      'The gap is too old for the hub to announce it by itself.',
    ),
    ERSATZVERSORGUNG_ENDED: t(
      'Der Grundversorger hat die Ersatzversorgung beendet.',
      'The Grundversorger has ended the Ersatzversorgung.',
    ),
    REFUSED: `${t('Der Grundversorger hat die Anmeldung abgelehnt', 'The Grundversorger has refused it')}${code ? ` (${code})` : ''}.`,
    REOPENED: t(
      'Die Lücke ist wieder da, oder eine Nachricht dazu wurde zurückgenommen.',
      'The gap is back, or a message about it was retracted.',
    ),
    PROBLEM: problems.map(describeProblem).join(' '),
  }[cause];
}
