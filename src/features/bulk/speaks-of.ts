import { BUENDEL } from '../../domain/edges.js';
import { objectsOf } from '../../domain/fold/keys.js';
import { FOREVER, overlaps, type Period } from '../../domain/period.js';
import type { Claim, Statement } from '../../domain/statement.js';
import { SENDER_COLUMNS } from '../../formats/csv/columns.js';

/** Whether a statement says what a Stammdatum or the bundle of an object is, or that there is none, within a period. */
export function speaksOf({ claims }: Statement, lokationId: string, path: string, period: Period): boolean {
  return claims.some(
    (claim) =>
      ('lokation' in claim ? [claim.lokation] : objectsOf(claim)).some(({ id }) => id === lokationId) &&
      periodsOf(claim, path).some((spoken) => overlaps(spoken, period)),
  );
}

function periodsOf(claim: Claim, path: string): readonly Period[] {
  switch (claim.kind) {
    case 'values':
      return claim.zeitscheiben.filter(
        ({ values, supplier }) => (path === 'lieferant' ? supplier : values?.[path]) !== undefined,
      );
    case 'hint':
    case 'supplierPush':
      return path === 'lieferant' ? claim.periods : [];
    case 'buendel':
      return path === BUENDEL ? [claim] : [];
    case 'word':
    case 'request': {
      const { rolle, date, until = FOREVER } = claim.word;
      const isSpokenOf =
        path === SENDER_COLUMNS[rolle] || ('consequences' in claim && claim.consequences?.[path] !== undefined);
      return isSpokenOf ? [{ from: date, until }] : [];
    }
    default:
      return [];
  }
}
