import { gql } from '../hub/gql.js';
import type { NodeOf } from '../hub/use-pages.js';
import { t } from '../text/language.js';

export const SCHIEFSTAENDE = gql(`query Schiefstaende($filter: SchiefstandFilter, $first: Int = 50, $after: String) {
  list: schiefstaende(filter: $filter, first: $first, after: $after) {
    nodes {
      kind lokationId objekttyp stammdatum from until verantwortlicher { id } berechtigter { id } pruefidentifikator
      subjectId resendable critical dueAt entitled value theirValue
      provenance { vorgang { ...VorgangRef } } theirVorgang { ...VorgangRef } anfrage { id }
    }
    pageInfo { ...PageInfo }
  }
}`);

export type Schiefstand = NodeOf<typeof SCHIEFSTAENDE>;

export function describeKind(kind: Schiefstand['kind']): string {
  return {
    NEVER_TOLD: t('Nie mitgeteilt', 'Never told'),
    TOLD_OTHERWISE: t('Anders mitgeteilt', 'Told otherwise'),
    EXPECTS_OTHERWISE: t('Erwartet anderes', 'Expects otherwise'),
    HOLDS_OTHERWISE: t('Führt anderes', 'Holds otherwise'),
  }[kind];
}
