import { equal } from '../../domain/equal.js';
import { extended, groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import { FileCheck, type AhbSettings } from '../../formats/utilmd/read/ahb-check.js';
import { readFile } from '../../formats/utilmd/read/read-file.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { vorgangSegments } from '../../formats/utilmd/write/frame.js';
import type { Hub } from '../../hub/hub.js';
import type { ParsedVorgang } from '../../hub/submission.js';
import { utilmdMessage, writeMessage, type OutgoingMessage } from '../outbox/message.js';
import { equalAt } from './plan/data-keys.js';
import type { Owed } from './plan/plan.js';

/** The most Vorgänge in one message: few enough for any gateway, and a rejected file holds back little. */
const MAX_VORGAENGE = 1_000;

/** Whether two plans for one route would write the same, or fail to write the same for the same reasons. */
export function isSameOwed(a: Owed, b: Owed): boolean {
  if (a.frame || b.frame) return equal(a.frame, b.frame);
  if (!equal(a.problems, b.problems) || a.periods.length !== b.periods.length) return false;
  return a.periods.every(({ from, data }, place) => {
    const other = b.periods[place]!;
    const keys = Object.keys({ ...data, ...other.data });
    return from === other.from && !data === !other.data && keys.every((key) => equalAt(key, data!, other.data!));
  });
}

/** Gives a test of whether an owed Vorgang is missing from `earlier`, or differs from the one on its route there. */
export function isNewBeside(earlier: readonly Owed[]): (one: Owed) => boolean {
  const byRoute = groupBy(earlier, routeKeyOf);
  return (one) => !byRoute.get(routeKeyOf(one))?.some((other) => isSameOwed(one, other));
}

export function routeKeyOf({ route: { subject, sender, recipient, use, order } }: Owed): string {
  return [subject.id, sender, recipient, use.pid, order].join();
}

/** The owed Vorgänge that can be written, as messages of one sender to one recipient. */
export function messagesFor(owed: readonly Owed[], now: Instant): (OutgoingMessage & { owed: Owed[] })[] {
  const writable = owed.filter(({ frame }) => frame);
  return [...groupBy(writable, ({ route }) => `${route.sender} ${route.recipient}`).values()].flatMap((all) =>
    Array.from({ length: Math.ceil(all.length / MAX_VORGAENGE) }, (_, index) => {
      const own = all.slice(index * MAX_VORGAENGE, (index + 1) * MAX_VORGAENGE);
      const vorgaenge = own.map(
        ({ frame }) =>
          (vorgangsnummer: string) =>
            vorgangSegments(extended(frame!, { vorgangsnummer })),
      );
      return { ...utilmdMessage(own[0]!.route, 'E03', versionInForce('UTILMD', now), vorgaenge), owed: own };
    }),
  );
}

/** Whether a problem that the reader finds in a written Vorgang keeps it from being sent. */
export function holdsBack(hub: Hub, { severity, code }: Problem): boolean {
  // An ID that was taken in under HUB_ID_CHECK=warn, or where no claim rested on it, is only a warning here.
  return severity === 'ERROR' || (hub.settings.idCheck === 'strict' && code === 'INVALID_ID');
}

/** Holds back what the hub's own reader would refuse and, where the operator has supplied tables, what the AHB would. */
export async function vetted(hub: Hub, owed: readonly Owed[], now: Instant): Promise<Owed[]> {
  const refused = new Map<Owed, Problem[]>();
  for await (const [one, { problems }] of readOnTrial(owed, now, hub.settings.ahb?.tables)) {
    const errors = problems
      .filter((problem) => holdsBack(hub, problem))
      .map(({ code, message }) => error(code, message));
    if (errors.length > 0) refused.set(one, errors);
  }
  return owed.map((one) =>
    refused.has(one) ? { route: one.route, periods: one.periods, problems: refused.get(one)! } : one,
  );
}

/** Writes the Vorgänge that can be written, and gives each with what its recipient would read. Nothing is stored. */
export async function* readOnTrial(
  owed: readonly Owed[],
  now: Instant,
  tables?: AhbSettings['tables'],
): AsyncGenerator<[Owed, ParsedVorgang]> {
  for (const message of messagesFor(owed, now)) {
    const { bytes } = writeMessage(message, 'TRIAL', now, (n) => String(n - 1));
    const ahb = tables && new FileCheck({ tables, mode: 'reject' });
    for await (const { vorgaenge } of readFile(bytes, { idCheck: 'warn', now, ahb }))
      for (const parsed of vorgaenge) yield [message.owed[Number(parsed.vorgangsnummer)]!, parsed];
  }
}
