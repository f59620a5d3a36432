import type { MpId } from '../../domain/statement.js';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { Reading, type ReadingOptions } from '../../hub/read/reading.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { sendsFor } from '../../hub/senders.js';
import type { Sql } from '../../store/sql.js';
import { actingParty } from '../clearing/acting.js';
import { disclose } from './disclose.js';
import { identify } from './identify.js';
import {
  DEFAULT_MAX_IDENTS_PER_HOUR,
  type Criteria,
  type IdentData,
  type Identified,
  type Refusal,
} from './model/ident.js';
import { findPartner } from './partners.js';
import { callOf, newCall } from './service/transactions.js';
import type { MaloIdentRow } from './store/entities.js';
import {
  insertIdent,
  isStored,
  lockAsker,
  noteBadAnswer,
  storeAnswer,
  waitOf,
  type IdentKey,
  type NewIdent,
} from './store/idents.js';

export interface Request {
  netzbetreiber: MpId;
  criteria: Criteria;
}

export class TooManyRequests extends HubError {
  constructor(
    asker: MpId,
    limit: number,
    readonly seconds: number,
  ) {
    const rule = `${asker} may make ${limit} MaLo-Ident requests an hour (HUB_MAX_IDENTS_PER_HOUR).`;
    super('RATE_LIMITED', `${rule} Try again in ${seconds} s.`);
  }
}

/** Answers at once: the NB itself, the operator, or a supplier that the operator has made the NB's partner. */
export async function identifyNow(
  hub: Hub,
  caller: Caller,
  { netzbetreiber, criteria }: Request,
  options: ReadingOptions,
): Promise<{ row: MaloIdentRow; data?: IdentData }> {
  requireMpId('netzbetreiber', netzbetreiber);
  const asker = caller.kind === 'party' ? caller.marktpartnerId : netzbetreiber;
  if (asker !== netzbetreiber) await admitSupplier(hub, caller, netzbetreiber);
  const call = newCall();
  const key = { id: call, side: 'NB', netzbetreiber, asker } as const;
  await requireAllowance(hub, hub.database, key);
  const reading = new Reading(hub, netzbetreiber, options);
  const outcome = await identify(reading, criteria);
  const data = 'code' in outcome ? undefined : await disclose(reading, outcome, criteria.at);
  const row = await record(hub, { ...draft(key, caller, criteria, outcome), call, status: 'ANSWERED' });
  return { row: row!, data };
}

/** Takes a request of the web service. It is decided at once, so that its criteria need not be kept. */
export async function acceptRequest(hub: Hub, caller: Caller, id: string, request: Request): Promise<void> {
  const { netzbetreiber, criteria } = request;
  const { partner: asker, url } = await admitSupplier(hub, caller, netzbetreiber);
  if (!url) throw noAddress(netzbetreiber, asker);
  const key = { id, side: 'NB', netzbetreiber, asker } as const;
  if (await isStored(hub.database, key)) return;
  await requireAllowance(hub, hub.database, key);
  const outcome = await identify(new Reading(hub, netzbetreiber), criteria);
  await record(hub, { ...draft(key, caller, criteria, outcome), call: newCall(), status: 'SENDING' });
}

/** Queues a supplier's request to an NB's web service. */
export async function sendRequest(
  hub: Hub,
  caller: Caller,
  sender: MpId | null | undefined,
  { netzbetreiber, criteria }: Request,
): Promise<MaloIdentRow> {
  if (caller.kind === 'party') requireRolle(caller, 'LF');
  const asker = actingParty(caller, sender, 'sender');
  requireMpId('netzbetreiber', netzbetreiber);
  if (!sendsFor(hub, asker)) throw new HubError('NOT_SENDING', `The hub does not send for ${asker}. Ask the operator.`);
  if (!(await findPartner(hub, asker, netzbetreiber))?.url) throw noAddress(asker, netzbetreiber);
  const call = newCall();
  const key = { id: call, side: 'LF', netzbetreiber, asker } as const;
  return (await record(hub, { ...draft(key, caller, criteria, null), call, criteria, status: 'SENDING' }))!;
}

/**
 * Takes an NB's answer to a request that the hub has sent it. Only the first answer counts. The supplier learns of one
 * that `readAnswer` refuses, as it would otherwise wait in vain.
 */
export async function acceptAnswer(
  hub: Hub,
  caller: Caller,
  referenceId: string,
  readAnswer: () => Refusal | IdentData,
): Promise<void> {
  const [netzbetreiber, call] = [requireRolle(caller, 'NB'), callOf(referenceId)];
  let outcome: Refusal | IdentData;
  try {
    outcome = readAnswer();
  } catch (fault) {
    await noteBadAnswer(hub.database, call, netzbetreiber, `The NB's answer was refused. ${(fault as Error).message}`);
    throw fault;
  }
  const object = 'code' in outcome ? null : outcome.objects[0]!.lokationId;
  if (await storeAnswer(hub.database, { call, netzbetreiber, object, outcome })) return;
  throw new HubError('NOT_FOUND', `referenceId: the hub has sent ${netzbetreiber} no request ${referenceId}.`);
}

async function admitSupplier(
  hub: Hub,
  caller: Caller,
  netzbetreiber: MpId,
): Promise<{ partner: MpId; url: string | null }> {
  const asker = requireRolle(caller, 'LF');
  if (!sendsFor(hub, netzbetreiber)) throw new HubError('NOT_FOUND', `The hub does not answer for ${netzbetreiber}.`);
  const partner = await findPartner(hub, netzbetreiber, asker);
  if (partner) return partner;
  throw new HubError('FORBIDDEN', `${asker} is no MaLo-Ident partner of ${netzbetreiber}. Ask the operator.`);
}

function requireRolle(caller: Caller, rolle: 'LF' | 'NB'): MpId {
  if (caller.kind === 'party' && caller.rolle === rolle) return caller.marktpartnerId;
  throw new HubError('FORBIDDEN', `This takes the token of a party in the role ${rolle}.`);
}

function noAddress(party: MpId, partner: MpId): HubError {
  return new HubError('NO_ADDRESS', `${party} has no MaLo-Ident address of ${partner}. Ask the operator to set it.`);
}

function draft(
  key: IdentKey,
  { tokenId }: Caller,
  { at, ...criteria }: Criteria,
  outcome: Identified | Refusal | null,
): Omit<NewIdent, 'call' | 'status'> {
  const given = Object.entries(criteria).flatMap(([name, value]) =>
    value === undefined || name === 'energierichtung' ? [] : name,
  );
  const object = outcome && 'lokationId' in outcome ? outcome.lokationId : null;
  return { ...key, token: tokenId, stichtag: at, given, criteria: null, object, outcome };
}

/** Counts and stores a request in one step. Undefined where another process has just stored the same one. */
function record(hub: Hub, row: NewIdent): Promise<MaloIdentRow | undefined> {
  return hub.database.transaction(async (sql) => {
    await lockAsker(sql, row.asker);
    if (await isStored(sql, row)) return undefined;
    await requireAllowance(hub, sql, row);
    return insertIdent(sql, row);
  });
}

async function requireAllowance({ settings }: Hub, sql: Sql, key: IdentKey): Promise<void> {
  const limit = settings.maxIdentsPerHour ?? DEFAULT_MAX_IDENTS_PER_HOUR;
  const wait = await waitOf(sql, key, limit);
  if (wait !== undefined) throw new TooManyRequests(key.asker, limit, Math.max(1, Math.ceil(wait / 1000)));
}
