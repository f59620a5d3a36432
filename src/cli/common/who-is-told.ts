import { groupBy } from '../../domain/groups.js';
import type { Problem } from '../../domain/problem.js';
import { describeInstant, startOfMinute } from '../../domain/time.js';
import { counted, indented } from './output.js';

interface ShownDelivery {
  lokationId: string;
  recipient: { id: string };
  pruefidentifikator: string;
  problems: Problem[];
  keptBackUntil?: string | null;
}

/** What `deliveries=true` adds to the answer of a route. */
export interface ShownDeliveries {
  deliveries?: ShownDelivery[];
  unplanned?: number;
}

/** The most objects that one line names. */
const MAX_NAMED = 10;

/** The time is cut to the minute, as the delay ends a moment later for each commit of an upload. */
function sentFrom({ keptBackUntil }: ShownDelivery): string {
  return keptBackUntil ? ` from ${describeInstant(startOfMinute(Date.parse(keptBackUntil)))}` : '';
}

/** Says which messages an upload causes, and warns of those that cannot be sent. Messages that differ only in their object share a line. */
export function whoIsTold({ deliveries = [], unplanned = 0 }: ShownDeliveries): string[] {
  const alike = groupBy(deliveries, (one) =>
    JSON.stringify([one.pruefidentifikator, one.recipient.id, one.problems, sentFrom(one)]),
  );
  const lines = [...alike.values()].flatMap((group) => {
    const { pruefidentifikator, recipient, problems } = group[0]!;
    const ids = group.slice(0, MAX_NAMED).map(({ lokationId }) => lokationId);
    const more = group.length > MAX_NAMED ? ` and ${(group.length - MAX_NAMED).toLocaleString('en')} more` : '';
    const message = `${pruefidentifikator} to ${recipient.id} about ${ids.join(', ')}${more}`;
    if (problems.length === 0) return [`To be sent${sentFrom(group[0]!)}: ${message}`];
    if (problems.every(({ code }) => code === 'ALREADY_COMMUNICATED')) return [`Already communicated: ${message}`];
    return [`Warning, cannot be sent: ${message}`, ...problems.map((one) => indented(`${one.code}: ${one.message}`))];
  });
  if (unplanned === 0) return lines.length > 0 ? lines : ['Nobody is told.'];
  return [
    ...lines,
    `Who is told is not shown for ${counted(unplanned, 'change')}: the hub plans only the first changes of a file, and only what the token may read. Once the file is stored, the query unsentVorgaenge lists what cannot be sent.`,
  ];
}
