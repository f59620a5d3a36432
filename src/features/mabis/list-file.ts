import { randomBytes } from 'node:crypto';
import type { Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import { OPERATOR } from '../../domain/view.js';
import { HubError } from '../../hub/errors.js';
import type { Reading } from '../../hub/read/reading.js';
import { isTestSystem } from '../../hub/settings.js';
import { CLEARINGZEILE, LIST_KINDS } from '../../katalog/mabis/listen.js';
import type { RecordValue } from '../../katalog/value-type.js';
import { monthIn } from './objects.js';
import { lacking } from './utilmd/lacking.js';
import { ListTooLong, writeList, type ListHead } from './utilmd/write-list.js';

/** With the same `knownAt`, number and date, a list comes out the same to the byte. */
export interface FileOptions {
  knownAt?: Instant;
  /** The Listennummer of what is written. Its entries are numbered after it. Unset: a new one. */
  nummer?: string;
  nachrichtendatum?: Instant;
  /** The most entries in one message. Unset: as many as the format allows. */
  proNachricht?: number;
}

type Rounds = AsyncIterable<readonly RecordValue[]> | Iterable<readonly RecordValue[]>;
export type UnnumberedHead = Omit<ListHead, 'listennummer' | 'nachrichtendatum'>;
export type Rolle = 'NB' | 'UENB';

/** A list's file as it comes. It may fail at its very end, so keep it from its recipient until then. */
export type ListFile = AsyncGenerator<Buffer>;

const MAX_NAMED = 20;

/** Writes a list as UTILMD. Where entries lack what the AHB demands, it fails and names them. */
export async function* listFile(
  reading: Reading,
  head: UnnumberedHead,
  rounds: Rounds,
  options: FileOptions & { rolle?: Rolle; fromTable?: boolean },
): ListFile {
  const {
    nummer: listennummer = newNumber(),
    nachrichtendatum = thisMinute(reading),
    proNachricht,
    rolle = 'NB',
  } = options;
  monthIn(head.monat);
  const named: string[] = [];
  let [seen, faulty] = [0, 0];
  async function* checked(): AsyncGenerator<readonly RecordValue[]> {
    for await (const round of rounds) {
      for (const entry of round) {
        const lacks = lacking(head.art, entry, rolle);
        seen++;
        if (lacks.length > 0 && ++faulty <= MAX_NAMED) named.push(`${nameOf(entry, seen)} needs ${lacks.join(', ')}`);
      }
      if (faulty === 0) yield round;
    }
    if (faulty === 0) return;
    const more = faulty > MAX_NAMED ? `; and ${faulty - MAX_NAMED} more` : '';
    const isClearing = LIST_KINDS[head.art].entry.type === CLEARINGZEILE;
    const inputs =
      isClearing && !options.fromTable
        ? 'give amounts as `mengen` and the versions of profiles as `profilversionen`, and '
        : '';
    const advice = `The hub makes nothing up: ${inputs}complete the data.`;
    throw new HubError(
      'DATA_MISSING',
      `${faulty} of ${seen} entries cannot be written: ${named.join('; ')}${more}. ${advice}`,
    );
  }
  try {
    const test = isTestSystem(reading.hub.settings);
    yield* writeList({ ...head, listennummer, nachrichtendatum, test }, checked(), proNachricht);
  } catch (cause) {
    if (!(cause instanceof ListTooLong)) throw cause;
    const limit = LIST_KINDS[head.art].splits ? '99 messages' : 'one message';
    throw new HubError(
      'LIST_TOO_LONG',
      `A ${head.art} may take ${limit}, and this one needs more. Raise proNachricht, or leave it out.`,
    );
  }
}

/** Only a message's sender or the operator may have it written: any other party sees just a part of its data. */
export function requireSender({ reader }: Reading, sender: string): void {
  if (reader === OPERATOR || reader === sender) return;
  throw new HubError('FORBIDDEN', `This message is sent by ${sender}. Use that party's token, or the operator's.`);
}

/** A random number of 14 characters, which fits a Vorgangsnummer as well as the reference of an interchange. */
export function newNumber(): string {
  return `L${randomBytes(7).toString('hex').slice(1).toUpperCase()}`;
}

export function thisMinute({ now }: Reading): Instant {
  return now - (now % 60_000);
}

function nameOf({ lokationId, zaehlpunkt, from }: RecordValue, place: number): string {
  const name = (lokationId ?? zaehlpunkt ?? `entry ${place}`) as string;
  return typeof from === 'number' ? `${name} from ${describeInstant(from)}` : name;
}
