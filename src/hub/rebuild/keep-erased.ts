import type { Claim, Statement, Values } from '../../domain/statement.js';
import { PERSONAL_PATHS } from '../../katalog/stammdaten/index.js';

/**
 * Keeps erased values null when a source is read again. Where a Stammdatum is sent only on a change, UTILMD cannot say
 * that there is none: its emptied segment reads as silence, under which the customer before would hold again.
 */
export function keepErased(claims: readonly Claim[], stored: Statement): readonly Claim[] {
  return claims.map((claim) => {
    if (claim.kind !== 'values') return claim;
    const before = stored.claims.flatMap((old) =>
      old.kind === 'values' && old.lokation.id === claim.lokation.id ? old.zeitscheiben : [],
    );
    const zeitscheiben = claim.zeitscheiben.map((zeitscheibe) => {
      const old = before.find(({ from }) => from === zeitscheibe.from)?.values;
      return old && zeitscheibe.values ? { ...zeitscheibe, values: withNulls(zeitscheibe.values, old) } : zeitscheibe;
    });
    return { ...claim, zeitscheiben };
  });
}

/** The values that were read and the erased nulls, in the stored order, by which statements are compared. */
function withNulls(read: Values, old: Values): Values {
  const shared = Object.keys(old).filter((path) => path in read || (old[path] === null && PERSONAL_PATHS.has(path)));
  return { ...Object.fromEntries(shared.map((path) => [path, null])), ...read };
}
