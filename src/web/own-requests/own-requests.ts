import { gql } from '../hub/gql.js';
import type { Viewer } from '../hub/hub-context.js';
import type { NodeOf } from '../hub/use-pages.js';
import { t } from '../text/language.js';

/** The query key of a supplier's own requests. */
export const OWN = 'own-requests';

export const OWN_REQUESTS = gql(`query OwnRequests($filter: OwnRequestFilter, $after: String) {
  list: ownRequests(filter: $filter, first: 50, after: $after) {
    nodes {
      kind status vorgangsnummer lokationId date dueAt withdraws code meaning { de en } text confirmedDate nextPossibleDate
      vorgang { ...VorgangRef recipient { id } }
    }
    pageInfo { ...PageInfo }
  }
}`);

export type OwnRequest = NodeOf<typeof OWN_REQUESTS>;
export type Kind = OwnRequest['kind'];

export const KINDS: Readonly<Record<Kind, string>> = {
  ANMELDUNG: 'Anmeldung',
  ABMELDUNG: 'Abmeldung',
  KUENDIGUNG: 'Kündigung',
  STORNIERUNG: 'Stornierung',
};

export function formPathOf(kind: Kind): string {
  return `/own-requests/${kind.toLowerCase()}`;
}

export function ownStatusLabels(): Record<OwnRequest['status'], string> {
  return {
    OPEN: t('Wartet auf Antwort', 'Awaits its answer'),
    OVERDUE: t('Antwort überfällig', 'Answer overdue'),
    CONFIRMED: t('Bestätigt', 'Confirmed'),
    REJECTED: t('Abgelehnt', 'Refused'),
    WITHDRAWING: t('Stornierung läuft', 'Being withdrawn'),
    WITHDRAWN: t('Storniert', 'Withdrawn'),
    NOT_TAKEN_IN: t('Nicht angenommen', 'Not taken in'),
  };
}

export function seesOwnRequests({ rolle }: Viewer): boolean {
  return rolle === null || rolle === 'LF';
}
