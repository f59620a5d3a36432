import { readsFor } from '../../domain/reader.js';
import type { MpId } from '../../domain/statement.js';
import type { SenderRolle } from '../../formats/csv/columns.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { sendsFor } from '../../hub/senders.js';
import { readinessSteps } from '../readiness/readiness.js';
import { readinessJson, type ReadinessJson } from '../readiness/summary.js';

export interface LoadReadiness {
  readiness: ReadinessJson[];
  /** The senders whose portfolio is too large to be looked through in the time that a load has for it. */
  readinessSkipped?: MpId[];
}

/** Readiness is about all of a sender's objects, so a table of three rows would otherwise wait for a million MaLos. */
const MIN_MS = 30_000;

/**
 * The readiness of the parties that a table has spoken for. A party gets its own. The operator gets that of each for
 * which the hub sends, or else that of the NBs. It takes no longer than the load has, or `MIN_MS`, and yields on the way.
 */
export async function* readinessAfter(
  hub: Hub,
  caller: Caller,
  parties: ReadonlyMap<MpId, SenderRolle>,
  { began, latestStart }: { began: number; latestStart: number },
): AsyncGenerator<undefined, LoadReadiness> {
  const now = Date.now();
  const deadline = now + Math.max(MIN_MS, now - began);
  const named = [...parties.keys()].filter((id) => readsFor(caller.reader, id));
  const sentFor = named.filter((id) => sendsFor(hub, id));
  const ofOperator = sentFor.length > 0 ? sentFor : named.filter((id) => parties.get(id) === 'NB');
  const [readiness, skipped]: [ReadinessJson[], MpId[]] = [[], []];
  for (const sender of caller.kind === 'party' ? [caller.marktpartnerId] : ofOperator) {
    const before = readiness.length;
    const request = { sender, at: latestStart > now ? latestStart : undefined };
    for await (const step of Date.now() > deadline ? [] : readinessSteps(hub, caller, request, { listed: 10 })) {
      if (step.readiness) readiness.push(readinessJson(step.readiness));
      else if (Date.now() > deadline) break;
      else yield;
    }
    if (readiness.length === before) skipped.push(sender);
  }
  return { readiness, readinessSkipped: skipped.length > 0 ? skipped : undefined };
}
