import type { Kontakt } from '../../formats/utilmd/partin.js';
import { requireScope, requireWriter, type Caller } from '../../hub/caller.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import type { Marktrolle } from '../../katalog/market.js';
import { faultOf, KONTAKT_FIELDS, MAX_KONTAKTE } from './fields.js';
import { record } from './record.js';
import { deletePartner, findEntries, lockEntries, saveEntries } from './store/partners.js';

type KontaktInput = { [Field in keyof Kontakt]?: string | null };

export interface MarktpartnerInput {
  id: string;
  name: string;
  rolle: Marktrolle;
  kontakte?: readonly KontaktInput[] | null;
}

/** Why the caller may not set this partner. The operator sets any, and a party only itself, in its token's role. */
export function refusalOf(caller: Caller, id: string, rolle?: Marktrolle): string | undefined {
  if (caller.kind === 'operator') return undefined;
  if (id !== caller.marktpartnerId)
    return `The token belongs to ${caller.marktpartnerId}. Only the operator may change ${id}.`;
  if (rolle && rolle !== caller.rolle)
    return `The token has the role ${caller.rolle}. Only the operator may set ${rolle}.`;
  return undefined;
}

/** An operator's token for imports must not rename or remove the partners of all. */
export function requireSetter(caller: Caller): void {
  requireWriter(caller);
  requireScope(caller, caller.kind === 'operator' ? 'ADMIN' : 'PUSH', 'Changing market partners');
}

export async function setMarktpartner(hub: Hub, caller: Caller, input: MarktpartnerInput): Promise<void> {
  const { id, rolle } = input;
  requireRight(caller, id, rolle);
  const name = cleaned('name', 'name', input.name);
  if (!name) throw badInput('name: it is empty. Give one, or use removeMarktpartner.');
  const given = input.kontakte === undefined ? undefined : readKontakte(input.kontakte ?? []);
  await hub.database.transaction(async (sql) => {
    await lockEntries(sql);
    const kontakte = given ?? (await findEntries(sql, [id]))[0]?.kontakte ?? [];
    const details = given ? `name, role and ${given.length} contacts` : 'name and role';
    const { at } = await record(sql, caller, { kind: 'PARTNER_SET', about: id, details });
    await saveEntries(sql, at, [{ id, name, rolle, kontakte }]);
  });
}

/** Forgets what was set, and lets the partner's PARTINs count no more. They stay in the journal. */
export async function removeMarktpartner(hub: Hub, caller: Caller, id: string): Promise<boolean> {
  requireRight(caller, id);
  return hub.database.transaction(async (sql) => {
    const found = await deletePartner(sql, id);
    if (found) await record(sql, caller, { kind: 'PARTNER_REMOVED', about: id });
    return found;
  });
}

function requireRight(caller: Caller, id: string, rolle?: Marktrolle): void {
  requireSetter(caller);
  requireMpId('id', id);
  const refusal = refusalOf(caller, id, rolle);
  if (refusal) throw new HubError('FORBIDDEN', refusal);
}

function readKontakte(given: readonly KontaktInput[]): Kontakt[] {
  if (given.length > MAX_KONTAKTE) throw badInput(`kontakte: give at most ${MAX_KONTAKTE}.`);
  return given.map((one, index) => {
    const kontakt: Kontakt = {};
    for (const field of KONTAKT_FIELDS) kontakt[field] = cleaned(`kontakte[${index}].${field}`, field, one[field]);
    if (Object.values(kontakt).some(Boolean)) return kontakt;
    throw badInput(`kontakte[${index}]: it is empty. Leave it out.`);
  });
}

function cleaned(path: string, field: keyof Kontakt, given: string | null | undefined): string | undefined {
  const text = given?.trim().normalize() || undefined;
  const fault = text && faultOf(field, text);
  if (fault) throw badInput(`${path}: ${fault}`);
  return text;
}
