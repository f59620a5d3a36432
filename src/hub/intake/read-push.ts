import { checkMpId, type IdCheck } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { hasError } from '../../domain/problem.js';
import type { PushInput } from '../../domain/push/input.js';
import { isGiven, listed, PushCheck, shown } from '../../domain/push/push-check.js';
import { isInstant, readZeitscheiben } from '../../domain/push/read-zeitscheiben.js';
import type { MpId } from '../../domain/statement.js';
import { DAY, formatInstant, startOfMinute } from '../../domain/time.js';
import type { Marktrolle } from '../../katalog/market.js';
import type { ParsedVorgang } from '../submission.js';

export { OBJECT_FIELDS, type PushInput, type ZeitscheibeInput } from '../../domain/push/input.js';

export interface PushContext {
  /** The MP-ID and the role of a party's token. The operator has neither. */
  sender?: MpId;
  senderRolle?: Marktrolle;
  idCheck: IdCheck;
  now: Instant;
  /** The push is in the journal already, and is read again. */
  stored?: boolean;
}

const MAX_NUMBER_LENGTH = 70;

/** Turns a push into claims, or says all that is wrong with it. The commit spells out `merge` and `untilNextChange`. */
export function readPush(input: PushInput, context: PushContext): ParsedVorgang {
  const check = new PushCheck(context.idCheck, context.stored);
  const vorgangsnummer = readVorgangsnummer(input.vorgangsnummer, check);
  const sender = readSender(input.sender ?? context.sender, check);
  const nachrichtendatum = readNachrichtendatum(input.nachrichtendatum, context.now, check);
  if (isGiven(input.ifUnchangedSince)) isInstant(input.ifUnchangedSince, 'ifUnchangedSince', check);
  const { lokationen, claims } = readZeitscheiben(input.lokationId, input.zeitscheiben, check);

  const parsed: ParsedVorgang = {
    sender,
    vorgangsnummer,
    nachrichtendatum,
    lokationen,
    // The reason is free text, and is kept only with the change set, where an erasure reaches it.
    source: { text: JSON.stringify({ ...input, reason: undefined }) },
    content: contentOf(input),
    problems: listed(check.problems),
  };
  if (hasError(check.problems) || !sender || !vorgangsnummer) return parsed;
  const { senderRolle } = context;
  parsed.statement = { origin: 'PUSH', sender, senderRolle, vorgangsnummer, nachrichtendatum, lokationen, claims };
  if (input.alreadyCommunicated) parsed.statement.communicated = true;
  return parsed;
}

function readVorgangsnummer(input: string, check: PushCheck): string | undefined {
  if (input.trim() !== '' && input.length <= MAX_NUMBER_LENGTH && !/[\p{Cc}\p{Cs}]/u.test(input)) return input;
  const message = `${shown(input)} will not do. Give a reference of your own, of 1 to ${MAX_NUMBER_LENGTH} printable characters.`;
  return check.refuse('vorgangsnummer', 'INVALID_VALUE', message);
}

function readSender(sender: string | undefined, check: PushCheck): MpId | undefined {
  if (sender === undefined) {
    return check.refuse(
      'sender',
      'MISSING_VALUE',
      'The operator pushes on behalf of a party, and so does a token of several. Give its MP-ID.',
    );
  }
  const problem = checkMpId(sender);
  check.add('sender', problem);
  return problem ? undefined : sender;
}

/** A push's date is cut to the minute like DTM+137, or it would hide the UTILMD that follows within the same minute. */
function readNachrichtendatum(given: Instant | null | undefined, now: Instant, check: PushCheck): Instant {
  const received = startOfMinute(now);
  if (!isGiven(given) || !isInstant(given, 'nachrichtendatum', check)) return received;
  if (given > now + DAY) {
    const message = `${formatInstant(given)} is more than a day ahead. Leave it out; the day from which a change holds is \`from\`.`;
    check.refuse('nachrichtendatum', 'FUTURE_NACHRICHTENDATUM', message);
  }
  return Math.min(given, received);
}

/** The text that tells a repeated push. It ignores the Nachrichtendatum, the order of fields, a null `until` and a false flag. */
function contentOf({ lokationId, zeitscheiben }: PushInput): string {
  const given = zeitscheiben.map((one) =>
    Object.fromEntries(Object.entries(one).filter(([, v]) => isGiven(v) && v !== false)),
  );
  return JSON.stringify([lokationId, given], (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}
