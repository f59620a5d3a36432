import { graphql } from '../hub/client.js';
import { gql, type EraseMutation, type ErasureInput, type ErasuresQuery } from '../hub/gql.js';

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

export async function erase(input: ErasureInput, dryRun: boolean): Promise<ErasureReport> {
  return (await graphql(ERASE, { input, dryRun })).erasePersonalData;
}

export async function loadErasures(id: string): Promise<Erasure[]> {
  return (await graphql(LIST, { id })).erasures.nodes;
}
