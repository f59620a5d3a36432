import { equal } from '../../domain/equal.js';
import { checkMpId } from '../../domain/ids.js';
import { defaultScopes, type Scope } from '../../domain/scopes.js';
import { describeInstant, formatInstant } from '../../domain/time.js';
import type { Holder } from '../../hub/caller.js';
import type { TokenInfo } from '../../hub/tokens/list-tokens.js';
import type { Marktrolle } from '../../katalog/market.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { instantOption } from '../common/instant-option.js';
import { note, print, printable } from '../common/output.js';
import { createToken, listTokens, revokeToken } from '../common/token-store.js';

interface CreateOptions {
  also?: Holder[];
  operator?: boolean;
  scopes?: Scope[];
  readOnly?: boolean;
  expires?: string;
  label?: string;
  acceptVouched?: boolean;
  json?: boolean;
}

/** Only the secret goes to stdout, for `TOKEN=$(stammdaten-hub token create ...)`. */
export async function create(
  marktpartnerId: string | undefined,
  rolle: Marktrolle | undefined,
  options: CreateOptions,
): Promise<void> {
  const { readOnly = false, expires, label, json, also: furtherParties, operator, scopes, acceptVouched } = options;
  if (!operator && !rolle) throw new Error('Give the MP-ID and the role of a party, or --operator.');
  const problem = marktpartnerId === undefined ? undefined : checkMpId(marktpartnerId);
  if (problem) throw new Error(problem.message);
  const expiresAt = expires === undefined ? undefined : instantOption('--expires', expires);
  const issued = await createToken({
    marktpartnerId,
    rolle,
    furtherParties,
    operator,
    scopes,
    readOnly,
    expiresAt,
    label,
    acceptVouched,
  });
  const holder = operator ? 'the operator' : `${rolle} ${marktpartnerId}`;
  if (!json) note(`Made token ${issued.id} for ${holder}. Its secret is shown only this once:`);
  await print(`${json ? JSON.stringify(issued) : issued.token}\n`);
}

export async function list({ json }: { json?: boolean }): Promise<void> {
  const tokens = await listTokens();
  if (tokens.length === 0) note('No party has a token. Make one with "stammdaten-hub token create".');
  for (const token of tokens) await print(`${json ? asJson(token) : printable(describe(token))}\n`);
}

export async function revoke(id: string): Promise<ExitCode> {
  const revoked = await revokeToken(id);
  // The argument is not repeated, as it may be a secret that was given in place of its ID.
  note(
    revoked ? `Revoked token ${id}.` : 'No token has that ID, or it is revoked already. "token list" shows the IDs.',
  );
  return revoked ? EXIT.ok : EXIT.found;
}

function asJson(token: TokenInfo): string {
  // A token's only numbers are instants.
  return JSON.stringify(token, (_, value) => (typeof value === 'number' ? formatInstant(value) : value));
}

function describe(token: TokenInfo): string {
  const { id, marktpartnerId, rolle, furtherParties, scopes, readOnly, label } = token;
  const holder = rolle ? `${marktpartnerId}  ${rolle.padEnd(4)}` : 'operator'.padEnd(19);
  const isUsual = equal(scopes, defaultScopes(!rolle, readOnly));
  const rights = isUsual ? (readOnly ? 'read-only ' : 'read-write') : scopes.join();
  const further = furtherParties.map((party) => `also ${party.marktpartnerId}:${party.rolle}`);
  const columns = [id, holder, rights, stateOf(token), ...further, label];
  return columns.filter(Boolean).join('  ');
}

function stateOf({ expiresAt, revokedAt }: TokenInfo): string {
  if (revokedAt !== null) return `revoked ${describeInstant(revokedAt)}`;
  if (expiresAt === null) return 'valid';
  return `${expiresAt <= Date.now() ? 'expired' : 'valid until'} ${describeInstant(expiresAt)}`;
}
