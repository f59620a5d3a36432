import { flatMap } from './groups.js';
import type { Claim, MpId, Statement } from './statement.js';

const ASSIGNING_PATHS = ['messstellenbetreiber', 'uebertragungsnetzbetreiber'];

/** The suppliers, MSBs and ÜNBs that a claim of this statement names. */
export function assignedBy({ recipient }: Statement, claim: Claim): MpId[] {
  switch (claim.kind) {
    case 'word':
    case 'request':
      return [claim.word.party];
    case 'hint':
      return [claim.supplier];
    case 'uenbTask':
      return [recipient!];
    case 'supplierPush':
      return flatMap(claim.periods, ({ supplier }) => (supplier ? [supplier] : []));
    case 'values':
      return flatMap(claim.zeitscheiben, ({ values }) =>
        flatMap(ASSIGNING_PATHS, (path) => (values?.[path] ? [values[path] as MpId] : [])),
      );
    default:
      return [];
  }
}
