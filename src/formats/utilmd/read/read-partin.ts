import type { Instant } from '../../../domain/period.js';
import { error, hasError, warning, type Problem } from '../../../domain/problem.js';
import { describeInstant } from '../../../domain/time.js';
import { fragmentOf } from '../../../edifact/fragment.js';
import { quote } from '../../../edifact/problem.js';
import { PARTIN_PIDS } from '../../../katalog/partin.js';
import { canonicalText } from '../content.js';
import { isPartin, partinOf } from '../partin.js';
import { findSegment, isSegment, referenceIn } from '../segments.js';
import type { RawVorgang } from '../split-vorgaenge.js';
import { nachrichtendatumNotAhead } from './nachrichtendatum-not-ahead.js';
import type { ReadVorgang } from './read-vorgang.js';

const MAX_NUMBER_LENGTH = 70;
const MAX_PROBLEMS = 50;

/**
 * A PARTIN as an entry of the journal: one Vorgang that names no object. Its content is judged only when it arrives, which
 * is when `now` is given, as an erasure may have emptied it since.
 */
export function readPartin(raw: RawVorgang, now: Instant | undefined): ReadVorgang {
  const { header, segments, exceeds } = raw;
  const { sender, recipient, nachrichtendatum, dokumentennummer, service } = header;
  const { position } = segments[0];
  const problems = [...header.problems];
  const numbered = dokumentennummer.trim() !== '' && dokumentennummer.length <= MAX_NUMBER_LENGTH;
  if (!numbered) {
    const message = `${quote(dokumentennummer)} will not do as the number of this PARTIN. Give the BGM one of up to 35 characters.`;
    problems.push(error('INVALID_VORGANGSNUMMER', message, header.segments[2]?.position));
  }
  const named = referenceIn(header.segments, 'Z13');
  const pid = isPartin({ pid: named }) ? named : undefined;
  if (!pid) {
    const message = `${quote(named)} in RFF+Z13 is no use case of PARTIN Strom, which has ${[...PARTIN_PIDS.keys()].join(', ')}.`;
    problems.push(error('INVALID_PID', message, findSegment(header.segments, 'RFF', 'Z13')?.position ?? position));
  } else if (exceeds !== undefined) {
    problems.push(error('VORGANG_TOO_LARGE', `This PARTIN is longer than the limit of ${exceeds} bytes.`, position));
  } else if (now !== undefined) problems.push(...problemsOnArrival(raw, now));

  // The prefix keeps the number apart from the sender's Vorgangsnummern, which may be counted alike.
  const vorgangsnummer = numbered ? `PARTIN/${dokumentennummer}` : undefined;
  const kept = exceeds === undefined ? segments : [segments[0]];
  // The version and its first day stand in the header, and are part of what the message says.
  const said = [...header.segments.slice(2).filter((segment) => !isSegment(segment, 'DTM', '137')), ...kept];
  const read: ReadVorgang = {
    sender,
    recipient,
    vorgangsnummer,
    pid,
    nachrichtendatum,
    lokationen: [],
    position,
    source: { una: service.una, header: header.text, text: fragmentOf(kept) },
    content: canonicalText(said, fragmentOf(said), service),
    problems,
  };
  if (sender && vorgangsnummer && nachrichtendatum !== undefined && !hasError(problems)) {
    const senderRolle = PARTIN_PIDS.get(pid!)!.rolle;
    const draft = { origin: 'UTILMD' as const, sender, recipient, vorgangsnummer, pid, nachrichtendatum };
    read.statement = { ...draft, lokationen: [], claims: [], ...(senderRolle && { senderRolle }) };
  }
  return read;
}

function problemsOnArrival(raw: RawVorgang, now: Instant): Problem[] {
  const problems = nachrichtendatumNotAhead(raw.header, now);
  const { version, validFrom } = partinOf(raw, problems);
  if (validFrom > now && !hasError(problems)) {
    const message = `Version ${version} holds from ${describeInstant(validFrom)}. Until then it replaces nothing.`;
    problems.unshift(warning('NOT_YET_VALID', message, findSegment(raw.header.segments, 'DTM', '157')?.position));
  }
  return problems.slice(0, MAX_PROBLEMS);
}
