import { graphql } from '../hub/client.js';
import { gql, type OwnReportFragment } from '../hub/gql.js';
import type { Kind } from './own-requests.js';

gql(`fragment OwnReport on OwnRequestReport { outcome problems { ...Problem } segments }`);

const MUTATIONS = {
  ANMELDUNG: gql(`mutation SendAnmeldung($input: AnmeldungInput!, $dryRun: Boolean) {
    report: sendAnmeldung(input: $input, dryRun: $dryRun) { ...OwnReport }
  }`),
  ABMELDUNG: gql(`mutation SendAbmeldung($input: AbmeldungInput!, $dryRun: Boolean) {
    report: sendAbmeldung(input: $input, dryRun: $dryRun) { ...OwnReport }
  }`),
  KUENDIGUNG: gql(`mutation SendKuendigung($input: KuendigungInput!, $dryRun: Boolean) {
    report: sendKuendigung(input: $input, dryRun: $dryRun) { ...OwnReport }
  }`),
  STORNIERUNG: gql(`mutation SendStornierung($input: StornierungInput!, $dryRun: Boolean) {
    report: sendStornierung(input: $input, dryRun: $dryRun) { ...OwnReport }
  }`),
};

/** `input` is read from a form along the schema's type for this kind. */
export async function sendRequest(kind: Kind, input: object, dryRun: boolean): Promise<OwnReportFragment> {
  return (await graphql(MUTATIONS[kind] as typeof MUTATIONS.STORNIERUNG, { input: input as never, dryRun })).report;
}
