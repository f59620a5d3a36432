import type { MpId } from '../../domain/statement.js';
import { requireOperator, type Caller } from '../../hub/caller.js';
import { onRecord } from '../../hub/change-sets/acts.js';
import { badInput } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { isSafeAddress } from '../../hub/settings.js';
import { MaloIdentPartnerRow } from './store/entities.js';

const MAX_LENGTH = 4_000;
/** An address makes the hub call into the network that it runs in, which no party may direct. */
const MANAGE = 'manage the partners of MaLo-Ident';

export async function setPartner(hub: Hub, caller: Caller, row: MaloIdentPartnerRow): Promise<void> {
  requireOperator(caller, MANAGE);
  requireMpId('party', row.party);
  requireMpId('partner', row.partner);
  const url = row.url === null ? null : readUrl(row.url);
  if (row.token !== null && !(/^[!-~]+$/.test(row.token) && row.token.length <= MAX_LENGTH))
    throw badInput(`token: give up to ${MAX_LENGTH} ASCII characters without a blank, and without the word Bearer.`);
  const details = `MaLo-Ident with ${row.party}, ${url ? `at ${new URL(url).origin}` : 'without an address'}`;
  await onRecord(hub, caller, { kind: 'IDENT_PARTNER_SET', about: row.partner, details }, (manager) =>
    manager.upsert(MaloIdentPartnerRow, { ...row, url }, ['party', 'partner']),
  );
}

export function removePartner(hub: Hub, caller: Caller, party: MpId, partner: MpId): Promise<boolean> {
  requireOperator(caller, MANAGE);
  requireMpId('party', party);
  requireMpId('partner', partner);
  const act = { kind: 'IDENT_PARTNER_REMOVED', about: partner, details: `MaLo-Ident with ${party}` } as const;
  return onRecord(hub, caller, act, (manager) => manager.delete(MaloIdentPartnerRow, { party, partner }));
}

export function listPartners(hub: Hub, caller: Caller): Promise<MaloIdentPartnerRow[]> {
  requireOperator(caller, MANAGE);
  return findAllPartners(hub);
}

export function findAllPartners({ database }: Hub): Promise<MaloIdentPartnerRow[]> {
  return database.query('select * from malo_ident_partner order by party, partner');
}

export async function findPartner(hub: Hub, party: MpId, partner: MpId): Promise<MaloIdentPartnerRow | undefined> {
  const find = 'select * from malo_ident_partner where party = $1 and partner = $2';
  return (await hub.database.query<MaloIdentPartnerRow>(find, [party, partner]))[0];
}

/** A call carries names and a token, so it must not cross a network in plain. */
function readUrl(text: string): string {
  const url = text.length <= MAX_LENGTH && isSafeAddress(text) ? new URL(text) : undefined;
  if (!url || url.username || url.password || /[?#]/.test(text))
    throw badInput('url: give an https:// address, or an http:// one on this machine, without a user name or a query.');
  if (/\/maloId(\/|$)/.test(url.pathname)) throw badInput('url: give only the part before /maloId.');
  return url.href.replace(/\/+$/, '');
}
