/** What a token may be allowed to do. */
export const SCOPES = ['READ', 'PUSH', 'INGEST', 'INGEST_RECEIVED', 'OUTBOX', 'ADMIN'] as const;
export type Scope = (typeof SCOPES)[number];

/** One scope, or several of which any will do. */
export type Need = Scope | readonly Scope[];

const READ_ONLY: readonly Scope[] = ['READ'];
const OF_PARTY: readonly Scope[] = ['READ', 'PUSH', 'INGEST', 'OUTBOX'];
const OF_OPERATOR: readonly Scope[] = [...OF_PARTY, 'ADMIN'];

/** The scopes of a token that names none. */
export function defaultScopes(isOperator: boolean, readOnly: boolean): readonly Scope[] {
  return readOnly ? READ_ONLY : isOperator ? OF_OPERATOR : OF_PARTY;
}

/** The scopes that a token can have. The operator needs no scope to submit what others have received. */
export function possibleScopes(isOperator: boolean): readonly Scope[] {
  return SCOPES.filter((scope) => scope !== (isOperator ? 'INGEST_RECEIVED' : 'ADMIN'));
}

export function isReadOnly(scopes: readonly Scope[]): boolean {
  return scopes.every((scope) => scope === 'READ');
}
