import { graphql } from '../hub/client.js';
import { gql, type EraseMutation, type ErasureInput, type ErasuresQuery } from '../hub/gql.js';
import { t } from '../text/language.js';

const ERASE = gql(`mutation Erase($input: ErasureInput!, $dryRun: Boolean) {
  erasePersonalData(input: $input, dryRun: $dryRun) {
    erased { stammdatum value } remaining { lokationId stammdatum value from until }
    vorgaenge interchanges changeSets unacknowledged parties
  }
}`);

const LIST = gql(`query Erasures($id: ID) {
  erasures(lokationId: $id) { nodes { id recordedAt from until stammdaten reference vorgaenge } }
}`);

export type ErasureReport = EraseMutation['erasePersonalData'];
export type Erasure = ErasuresQuery['erasures']['nodes'][number];

/** An erasure has no `ifUnchangedSince`, so its dry run is made once more, and must still name the values of `previewed`. */
export async function erase(input: ErasureInput, dryRun: boolean, previewed?: ErasureReport): Promise<ErasureReport> {
  if (previewed && JSON.stringify((await erase(input, true)).erased) !== JSON.stringify(previewed.erased)) {
    throw new Error(
      t(
        'Die Daten haben sich seit der Vorschau geändert, und nichts ist gelöscht. Sehen Sie die Vorschau noch einmal an.',
        'The data has changed since the preview, and nothing is erased. Look at the preview again.',
      ),
    );
  }
  return (await graphql(ERASE, { input, dryRun })).erasePersonalData;
}

export async function loadErasures(id: string): Promise<Erasure[]> {
  return (await graphql(LIST, { id })).erasures.nodes;
}
