import { randomUUID } from 'node:crypto';
import { HOUR } from '../../domain/time.js';
import { OPERATOR } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { requireOperator, requireWriter, type Caller } from '../../hub/caller.js';
import { onRecord } from '../../hub/change-sets/acts.js';
import { badInput, HubError } from '../../hub/errors.js';
import { writeCursor } from '../../hub/feed/cursor.js';
import { checkFilter, type FilterRequest } from '../../hub/feed/event-filter.js';
import { readStart, type StartRequest } from '../../hub/feed/start.js';
import type { Hub } from '../../hub/hub.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { requireOneLine } from '../../hub/require-one-line.js';
import { equalText } from '../../store/equal-text.js';
import { NOW } from '../../store/sql.js';
import { isRequestFeed, partyOfFeed, requestFeedOf } from '../requests/feed.js';
import { newSigningSecret } from './signature.js';
import { WebhookRow } from './store/entities.js';
import { findWebhooks, wakeDispatchers, type StoredWebhook } from './store/webhooks.js';

export type WebhookState = 'IDLE' | 'DELIVERING' | 'RETRYING' | 'PAUSED';

export interface WebhookInput extends FilterRequest, Omit<StartRequest, 'consumer'> {
  /** The party whose feed is delivered. Unset: the operator's own feed. */
  marktpartnerId?: string | null;
  url: string;
  withDeltas?: boolean | null;
  /** The party's work list is delivered, in place of its feed. */
  requests?: boolean | null;
  label?: string | null;
}

export interface Webhook extends Omit<StoredWebhook, 'reader' | 'known' | 'n' | 'paused'> {
  marktpartnerId: string | null;
  requests: boolean;
  state: WebhookState;
  cursor: string;
}

export interface WebhookSecret {
  id: string;
  secret: string;
}

const MAX_URL_LENGTH = 2_000;
const MAX_OVERLAP_HOURS = 720;

export async function createWebhook(hub: Hub, caller: Caller, input: WebhookInput): Promise<WebhookSecret> {
  requireManager(caller);
  const { marktpartnerId = null, label = null } = input;
  if (marktpartnerId !== null) requireMpId('marktpartnerId', marktpartnerId);
  requireOneLine('label', label);
  const url = readUrl(input.url);
  if (input.requests && (input.stammdaten || input.objekttypen || input.withDeltas))
    throw badInput('requests: a work list has no Stammdaten. Leave stammdaten, objekttypen and withDeltas out.');
  const reader = input.requests ? requestFeedOf(marktpartnerId ?? OPERATOR) : (marktpartnerId ?? OPERATOR);
  const content = { ...checkFilter(input), withDeltas: input.withDeltas ?? false };
  const start = await readStart(hub, { ...caller, reader }, input, 'next');
  const issued = { id: randomUUID(), secret: newSigningSecret() };
  const details = `the ${input.requests ? 'work list' : 'feed'} of ${marktpartnerId ?? 'the operator'}, ${describeTarget(url)}${content.withDeltas ? ', with values' : ''}`;
  await onRecord(hub, caller, { kind: 'WEBHOOK_CREATED', about: issued.id, details }, (manager) =>
    manager.insert(WebhookRow, {
      ...issued,
      ...start,
      ...content,
      url,
      label,
      createdAt: () => NOW,
      paused: false,
      failures: 0,
    }),
  );
  await wakeDispatchers(hub.database);
  return issued;
}

export async function listWebhooks(hub: Hub, caller: Caller): Promise<Webhook[]> {
  requireOperator(caller, 'see webhooks');
  return (await findWebhooks(hub.database)).map(toWebhook);
}

/** Changes the fields that are given. A webhook that waits for a retry is tried at once. */
export async function updateWebhook(
  hub: Hub,
  caller: Caller,
  id: string,
  {
    url = null,
    paused = null,
    withDeltas = null,
  }: { url?: string | null; paused?: boolean | null; withDeltas?: boolean | null },
): Promise<Webhook> {
  requireManager(caller);
  const changes = {
    url: url === null ? undefined : readUrl(url),
    paused: paused ?? undefined,
    withDeltas: withDeltas ?? undefined,
    retryAt: null,
  };
  const parts = [
    changes.url && describeTarget(changes.url),
    paused !== null && (paused ? 'paused' : 'resumed'),
    withDeltas !== null && (withDeltas ? 'with values' : 'without values'),
  ];
  const details = parts.filter(Boolean).join(', ') || 'tried at once';
  await onRecord(hub, caller, { kind: 'WEBHOOK_CHANGED', about: id, details }, (manager) =>
    manager.update(WebhookRow, { id: equalText(id) }, changes),
  );
  await wakeDispatchers(hub.database);
  const [changed] = await findWebhooks(hub.database, id);
  if (!changed) throw unknown(id);
  return toWebhook(changed);
}

/** Gives a webhook a new secret. The old one signs too for a while, so that the receiver can switch without refusing a message. */
export async function rotateWebhookSecret(
  hub: Hub,
  caller: Caller,
  id: string,
  overlapHours: number,
): Promise<WebhookSecret> {
  requireManager(caller);
  if (overlapHours < 0 || overlapHours > MAX_OVERLAP_HOURS) {
    throw badInput(`overlapHours: ${overlapHours} is out of range. Give 0 to ${MAX_OVERLAP_HOURS}.`);
  }
  const secret = newSigningSecret();
  const oldSecret = overlapHours > 0 ? () => 'secret' : null;
  const oldSecretUntil = (): string => `${NOW} + ${overlapHours * HOUR}`;
  const rotated = await onRecord(
    hub,
    caller,
    { kind: 'WEBHOOK_CHANGED', about: id, details: 'a new secret' },
    (manager) => manager.update(WebhookRow, { id: equalText(id) }, { secret, oldSecret, oldSecretUntil }),
  );
  if (!rotated) throw unknown(id);
  return { id, secret };
}

export async function deleteWebhook(hub: Hub, caller: Caller, id: string): Promise<boolean> {
  requireManager(caller);
  return onRecord(hub, caller, { kind: 'WEBHOOK_DELETED', about: id }, (manager) =>
    manager.delete(WebhookRow, { id: equalText(id) }),
  );
}

/** The record keeps neither path nor query, where many receivers have their key. */
function describeTarget(url: string): string {
  return `to ${new URL(url).origin}`;
}

/** A webhook makes the hub call into the network that it runs in, which no party may direct. */
function requireManager(caller: Caller): void {
  requireOperator(caller, 'set up webhooks');
  requireWriter(caller);
}

function readUrl(text: string): string {
  const url = text.length <= MAX_URL_LENGTH && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password) {
    throw badInput(
      'url: it holds a user name or a password. Leave them out; the signature tells the receiver who calls.',
    );
  }
  if (url?.protocol === 'https:' || url?.protocol === 'http:') return url.href;
  throw badInput(
    `url: ${JSON.stringify(text.slice(0, 80))} is no endpoint. Give an https:// or http:// URL of at most ${MAX_URL_LENGTH} characters.`,
  );
}

function toWebhook({ reader, known, n, paused, ...rest }: StoredWebhook): Webhook {
  const active = rest.failures > 0 ? 'RETRYING' : rest.pending > 0 ? 'DELIVERING' : 'IDLE';
  return {
    ...rest,
    marktpartnerId: partyOfFeed(reader),
    requests: isRequestFeed(reader),
    state: paused ? 'PAUSED' : active,
    retryAt: paused ? null : rest.retryAt,
    cursor: writeCursor({ reader, known, n }),
  };
}

function unknown(id: string): HubError {
  return badInput(`id: there is no webhook ${quote(id)}. The query \`webhooks\` lists them.`);
}
