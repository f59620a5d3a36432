import { hasFormOf, type IdCheck } from '../../../domain/ids.js';
import type { Instant } from '../../../domain/period.js';
import { error, hasError, warning, type Problem } from '../../../domain/problem.js';
import type { LokationRef, MpId, StatementDraft } from '../../../domain/statement.js';
import { fragmentOf } from '../../../edifact/fragment.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { readClaims, senderRolleOf } from '../claims/read-claims.js';
import { canonicalText } from '../content.js';
import { readPid, readReference, readVorgangsnummer } from '../identify.js';
import { listContentOf } from '../list-header.js';
import type { RawVorgang } from '../split-vorgaenge.js';
import { mentionsIn, Vorgang, type Mention } from '../vorgang.js';
import { lokationIds } from './lokation-ids.js';
import { nachrichtendatumNotAhead } from './nachrichtendatum-not-ahead.js';
import { readPartin } from './read-partin.js';
import { isService, readService } from './read-service.js';

/** All that is needed to read a Vorgang again. */
export interface VorgangSource {
  una: string;
  /** The UNB, and the message up to its first Vorgang. For an entry of a list, also what it needs of the list's head. */
  header: string;
  text: string;
}

/** One Vorgang of a file. What is missing or malformed in it is unset here. */
export interface ReadVorgang {
  sender?: MpId;
  recipient?: MpId;
  vorgangsnummer?: string;
  pid?: string;
  /** The version of UTILMD. An IFTSTA has none. */
  version?: FormatVersion;
  nachrichtendatum?: Instant;
  lokationen: readonly LokationRef[];
  /** The position of the Vorgang's first segment in the file. */
  position: number;
  source: VorgangSource;
  /** The recipient and the segments in one canonical spelling, which tells a duplicate from a reused number. */
  content: string;
  problems: Problem[];
  /** What the Vorgang says. Absent where `problems` holds an error. */
  statement?: StatementDraft;
}

export interface VorgangOptions {
  idCheck: IdCheck;
  /** The time of arrival. Without it, no Nachrichtendatum is too far ahead. */
  now?: Instant;
}

const MAX_PROBLEMS = 50;

export function readVorgang(raw: RawVorgang, { idCheck, now }: VorgangOptions): ReadVorgang {
  const { header, segments, exceeds } = raw;
  if (isService(header)) return readService(raw);
  if (header.type.name === 'PARTIN') return readPartin(raw, now);
  const { sender, recipient, nachrichtendatum, service } = header;
  const { position } = segments[0];
  const problems = [...header.problems, ...(now === undefined ? [] : nachrichtendatumNotAhead(header, now))];
  const vorgangsnummer = readVorgangsnummer(raw, problems);
  // The PID of a Vorgang that is cut short may lie in the part that was dropped.
  const pid = readPid(raw, exceeds === undefined ? problems : []);
  const kept = exceeds === undefined ? segments : [segments[0]];
  const mentions = mentionsIn(kept);

  let said: Pick<StatementDraft, 'claims' | 'refersTo' | 'keineDaten'> | undefined;
  if (exceeds !== undefined) {
    const message = `This Vorgang is longer than the limit of ${exceeds} bytes. Check that each Vorgang begins with its own ${segments[0].tag}.`;
    problems.push(error('VORGANG_TOO_LARGE', message, position));
  } else if (pid && sender && recipient) {
    const vorgang = new Vorgang(header, segments, pid, sender, recipient, mentions, problems);
    const refersTo = readReference(header, vorgang.head, sender, recipient);
    said = { claims: readClaims(vorgang, refersTo !== undefined) };
    if (refersTo) said.refersTo = refersTo;
    if (vorgang.keineDaten.length > 0) said.keineDaten = vorgang.keineDaten;
  }
  const found = listed(problems.concat(lokationIds(mentions, idCheck)));
  const lokationen = lokationenOf(mentions);
  const text = fragmentOf(kept);
  const read: ReadVorgang = {
    sender,
    recipient,
    vorgangsnummer,
    pid,
    version: header.type.version,
    nachrichtendatum,
    lokationen,
    position,
    source: { una: service.una, header: header.text, text },
    content: `${recipient ?? ''}'${canonicalText(kept, text, service)}${listContentOf(header, segments[0])}`,
    problems: found,
  };
  if (said && pid && sender && vorgangsnummer && nachrichtendatum !== undefined && !hasError(found)) {
    const senderRolle = senderRolleOf(pid);
    const draft = { origin: 'UTILMD' as const, sender, recipient, vorgangsnummer, pid, nachrichtendatum, lokationen };
    read.statement = Object.assign(draft, said, senderRolle && { senderRolle });
  }
  return read;
}

/** The objects that a Vorgang names, each once. A text that has not even the form of an ID names none. */
function lokationenOf(mentions: readonly Mention[]): LokationRef[] {
  const byId = new Map<string, LokationRef>();
  for (const { id, objekttyp, needed } of mentions) {
    if ((needed || !byId.has(id)) && hasFormOf(id, objekttyp)) byId.set(id, { id, objekttyp });
  }
  return [...byId.values()];
}

/** The problems to list, in the order of the file. Where there are too many, errors are kept before warnings. */
function listed(problems: Problem[]): Problem[] {
  const inOrder = (some: Problem[]): Problem[] => some.sort((a, b) => (a.segment ?? 0) - (b.segment ?? 0));
  if (problems.length <= MAX_PROBLEMS) return inOrder(problems);
  const ranked = inOrder(problems).sort((a, b) => Number(b.severity === 'ERROR') - Number(a.severity === 'ERROR'));
  const message = `Another ${problems.length - MAX_PROBLEMS} problems of this Vorgang are not listed.`;
  return [
    ...inOrder(ranked.slice(0, MAX_PROBLEMS)),
    warning('TOO_MANY_PROBLEMS', message, ranked[MAX_PROBLEMS]?.segment),
  ];
}
