import type { ObjectState } from '../../domain/state.js';
import type { Claim, Statement, Values } from '../../domain/statement.js';
import { PERSONAL_PATHS } from '../../katalog/stammdaten/index.js';
import { mentionOf, type Mention, type Scope } from './scope.js';

/** The personal values that a statement claims, each with its object. */
export function claimedBy(statement: Statement | undefined): (Mention & { lokationId: string })[] {
  return (statement?.claims ?? []).flatMap((claim) => {
    if (claim.kind !== 'values') return [];
    return claim.zeitscheiben.flatMap((zeitscheibe) =>
      Object.entries(zeitscheibe.values ?? {})
        .filter(([path, value]) => value !== null && PERSONAL_PATHS.has(path))
        .map(([path, value]) => ({ ...mentionOf(path, value, zeitscheibe), lokationId: claim.lokation.id })),
    );
  });
}

/** An erased value becomes null and not absent, or the one that it had replaced would hold again. */
export function redactStatement(statement: Statement, scope: Scope): Statement {
  const redact = (claim: Claim): Claim => {
    if (claim.kind !== 'values' || claim.lokation.id !== scope.target.lokationId) return claim;
    const zeitscheiben = claim.zeitscheiben.map((zeitscheibe) => {
      const taken = Object.entries(zeitscheibe.values ?? {}).filter(
        ([path, value]) => PERSONAL_PATHS.has(path) && scope.takes(mentionOf(path, value, zeitscheibe)),
      );
      const cleared: Values = Object.fromEntries(taken.map(([path]) => [path, null]));
      return taken.length === 0 ? zeitscheibe : { ...zeitscheibe, values: { ...zeitscheibe.values, ...cleared } };
    });
    return { ...claim, zeitscheiben };
  };
  return { ...statement, claims: statement.claims.map(redact) };
}

/** The state without the erased values. Where it has none, the very same object is returned. */
export function redactState(state: ObjectState, scope: Scope): ObjectState {
  let redacted = state;
  for (const path of PERSONAL_PATHS) {
    const entries = state.tracks[path] ?? [];
    const left = entries.filter((entry) => !scope.takes(mentionOf(path, entry.value, entry)));
    if (left.length === entries.length) continue;
    const { [path]: _erased, ...others } = redacted.tracks;
    redacted = { ...state, tracks: left.length > 0 ? { ...redacted.tracks, [path]: left } : others };
  }
  return redacted;
}
