import type { Instant } from '../domain/period.js';
import { jointReader, membersOf, OPERATOR, type Reader } from '../domain/reader.js';
import { defaultScopes, type Need, type Scope } from '../domain/scopes.js';
import type { MpId } from '../domain/statement.js';
import type { Marktrolle } from '../katalog/market.js';
import type { Via } from '../store/entities/change-set.js';
import { badInput, HubError } from './errors.js';
import { requireMpId } from './require-mp-id.js';

interface CallerBase {
  /** Whose view the caller's reads get: its MP-IDs, or `*` for all. */
  readonly reader: Reader;
  /** The token has no scope but READ. */
  readonly readOnly: boolean;
  /** Unset: the token names none, and has `defaultScopes`. */
  readonly scopes?: readonly Scope[];
  readonly tokenId: string;
  readonly expiresAt?: Instant;
  /** How the caller came, for the record of its acts. Unset: with a token of the hub. */
  readonly via?: Via;
  /** The token's label, and the JWT's subject. */
  readonly label?: string;
  readonly subject?: string;
}

export interface Operator extends CallerBase {
  readonly kind: 'operator';
}

export interface Holder {
  readonly marktpartnerId: MpId;
  /** The role limits what the token submits. Reads go by MP-ID alone. */
  readonly rolle: Marktrolle;
}

export interface Party extends CallerBase, Holder {
  readonly kind: 'party';
  /** The token's other MP-IDs, if it has several. */
  readonly further?: readonly Holder[];
}

export type Caller = Operator | Party;

export const OPERATOR_BY_TOKEN: Operator = { kind: 'operator', reader: '*', readOnly: false, tokenId: 'operator' };
/** The caller of a command that has opened the database itself. */
export const OPERATOR_CALLER: Operator = { ...OPERATOR_BY_TOKEN, via: 'COMMAND' };
/** The hub itself, where it acts unasked. */
export const THE_HUB: Operator = { ...OPERATOR_BY_TOKEN, via: 'HUB' };

export const MAX_PARTIES = 20;

/** Who holds a token with these MP-IDs: a party, or without any the operator. */
export function holderOf([first, ...further]: readonly Holder[]):
  Pick<Operator, 'kind' | 'reader'> | Pick<Party, 'kind' | 'reader' | 'further' | keyof Holder> {
  if (!first) return { kind: 'operator', reader: OPERATOR };
  const reader = jointReader([first, ...further].map(({ marktpartnerId }) => marktpartnerId));
  return { kind: 'party', ...first, reader, ...(further.length > 0 && { further }) };
}

export function partiesOf({ marktpartnerId, rolle, further = [] }: Party): Holder[] {
  return [{ marktpartnerId, rolle }, ...further];
}

/** The caller as just one of its MP-IDs. Undefined where that is none of them. */
export function narrowedTo(caller: Party, id: string | null | undefined): Party | undefined {
  if (!caller.further) return caller.marktpartnerId === id ? caller : undefined;
  const own = partiesOf(caller).find(({ marktpartnerId }) => marktpartnerId === id);
  return own && { ...caller, ...own, reader: own.marktpartnerId, further: undefined };
}

/** A token of several MP-IDs acts as the one that it names, if it names one. */
export function actingFor(caller: Caller, sender: string | null | undefined): Caller {
  return (caller.kind === 'party' && narrowedTo(caller, sender)) || caller;
}

/** Lets the operator read as the party that `X-Marktpartner` names. A party may name only an MP-ID of its token. */
export function readingAs(caller: Caller, marktpartnerId: string): Caller {
  requireMpId('X-Marktpartner', marktpartnerId);
  const narrowed = caller.kind === 'party' ? narrowedTo(caller, marktpartnerId) : { ...caller, reader: marktpartnerId };
  if (narrowed) return narrowed;
  throw new HubError('FORBIDDEN', 'Only the operator may read as another party. Leave X-Marktpartner out.');
}

/** Refuses a token of several MP-IDs that has chosen none. `subject` names the field or route in the message. */
export function requireOneParty(caller: Caller, subject: string): void {
  if (caller.kind === 'operator' || !caller.further) return;
  const ids = membersOf(caller.reader).join(', ');
  throw badInput(`${subject} serves one MP-ID at a time, and this token has ${ids}. Choose one by X-Marktpartner.`);
}

/** `action` completes "Only the operator may". */
export function requireOperator(caller: Caller, action: string): void {
  if (caller.kind !== 'operator') throw new HubError('FORBIDDEN', `Only the operator may ${action}.`);
}

export function requireWriter(caller: Caller): void {
  if (caller.readOnly) {
    throw new HubError('FORBIDDEN', 'This token is read-only. Ask the operator for one that may submit changes.');
  }
}

export function scopesOf({ kind, readOnly, scopes }: Caller): readonly Scope[] {
  return scopes ?? defaultScopes(kind === 'operator', readOnly);
}

export function hasScope(caller: Caller, need: Need): boolean {
  const scopes = scopesOf(caller);
  return typeof need === 'string' ? scopes.includes(need) : need.some((scope) => scopes.includes(scope));
}

/** `subject` is the field, route or act that needs the scope. */
export function requireScope(caller: Caller, need: Need, subject = 'This'): void {
  if (!hasScope(caller, need)) throw new HubError('FORBIDDEN', lackOf(caller, need, subject));
}

export function lackOf(caller: Caller, need: Need, subject: string): string {
  const needs = `${subject} needs the scope ${[need].flat().join(' or ')}`;
  if (need === 'ADMIN' && caller.kind === 'party') return `Only the operator may do this: ${needs}.`;
  const has = caller.readOnly ? 'is read-only' : `has only ${scopesOf(caller).join(', ')}`;
  return `${needs}, and this token ${has}. Ask the operator for another.`;
}
