import { checkMpId } from '../../domain/ids.js';
import { OPERATOR, readsFor } from '../../domain/reader.js';
import type { SyntaxReport } from '../../edifact/envelope.js';
import { component } from '../../edifact/segment.js';
import { hasScope, type Caller } from '../../hub/caller.js';
import { asWriter } from '../../hub/commit/as-writer.js';
import type { Hub } from '../../hub/hub.js';
import { findPresentParties } from '../../hub/intake/vouching.js';
import { sendsFor } from '../../hub/senders.js';
import { send } from '../outbox/send.js';
import { answersWith } from './settings.js';
import { contrlSegments, isSyntaxFault } from './utilmd/write-contrl.js';

/** The message types that get a CONTRL; others are another system's. '' is a file that breaks off before its UNH. */
const ANSWERED = new Set(['UTILMD', 'IFTSTA', 'APERAK', 'PARTIN', '']);
const MAX_REFERENCE_LENGTH = 14;

/** Writes the CONTRL for each interchange of a file that is addressed to one of the hub's own parties. */
export async function answerSyntax(hub: Hub, caller: Caller, reports: readonly SyntaxReport[]): Promise<void> {
  const own = caller.kind === 'operator' ? OPERATOR : caller.reader;
  const present = hasScope(caller, 'INGEST_RECEIVED') && (await findPresentParties(hub, hub.database));
  const messages = reports.flatMap((report) => {
    const [recipient, sender, reference] = [1, 2, 4].map((at) => component(report.unb, at)) as [string, string, string];
    const wanted = report.fault
      ? answersWith(hub, 'contrl') && isSyntaxFault(report.fault.code, report.type)
      : answersWith(hub, 'empfangsbestaetigung') && report.type !== 'APERAK';
    const genuine = readsFor(own, recipient) || (present && !present.has(recipient) && readsFor(own, sender));
    // A CONTRL repeats these parts of the UNB, so there is none for a UNB that lacks them.
    const addressable = !checkMpId(recipient) && reference !== '' && reference.length <= MAX_REFERENCE_LENGTH;
    if (!(wanted && genuine && addressable && sendsFor(hub, sender) && ANSWERED.has(report.type))) return [];
    return [{ sender, recipient, type: 'CONTRL' as const, write: () => contrlSegments(report) }];
  });
  if (messages.length > 0) await asWriter(hub, (writer) => send(hub, writer, messages));
}
