import { gql } from '../hub/gql.js';
import type { NodeOf } from '../hub/use-pages.js';
import { decisionPath, withParameters } from '../parts/links.js';
import { t } from '../text/language.js';

export const FRISTEN = gql(`query Fristen($filter: FristFilter, $after: String) {
  list: fristen(filter: $filter, first: 50, after: $after) {
    nodes {
      kind owedBy { id } owedTo { id } dueAt overdue silenceIsConsent source
      vorgang { ...VorgangRef lokationIds decidable }
    }
    pageInfo { ...PageInfo }
  }
}`);

/** The filter for the answers that are the reader's to give. */
export const OWED = { owedByMe: true, needsPerson: true };

export type Frist = NodeOf<typeof FRISTEN>;

export function describeAnswer({ kind }: Frist): string {
  return {
    APERAK: 'APERAK',
    RUECKMELDUNG: 'Rückmeldung',
    BEARBEITUNGSSTAND: 'Bearbeitungsstand',
    ANTWORT: t('Bestätigung oder Ablehnung', 'Confirmation or refusal'),
  }[kind];
}

/** The page on which a Frist's answer is given, where the reader has one. */
export function answerPathOf({ kind, vorgang }: Frist): string | undefined {
  if (kind === 'ANTWORT' && vorgang.decidable) return decisionPath(vorgang);
  if (kind !== 'BEARBEITUNGSSTAND') return undefined;
  return withParameters('/schiefstaende', {
    tab: 'anfragen',
    anfrage: `${vorgang.sender?.id}/${vorgang.vorgangsnummer}`,
  });
}
