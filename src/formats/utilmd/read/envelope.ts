import { error, hasError, warning, type Problem } from '../../../domain/problem.js';
import { quote } from '../../../edifact/problem.js';
import { component, type Segment } from '../../../edifact/segment.js';
import { findSegment } from '../segments.js';
import type { RawVorgang } from '../split-vorgaenge.js';
import type { ReadVorgang } from './read-vorgang.js';

/** What becomes of an interchange that its sender has marked as a test. */
export type TestInterchanges = 'reject' | 'warn' | 'accept';

const TEST_INTERCHANGE = 'TEST_INTERCHANGE';
export const ENVELOPE_MISMATCH = 'ENVELOPE_MISMATCH';
const WRONG_INBOX = 'WRONG_INBOX';
const DISOWNING = new Set([TEST_INTERCHANGE, ENVELOPE_MISMATCH, WRONG_INBOX]);

/** Whether a Vorgang with these problems is not its named sender's real word, and so must not be kept or answered as that. */
export function isDisowned(problems: readonly Problem[]): boolean {
  return hasError(problems.filter(({ code }) => DISOWNING.has(code)));
}

/** The market uses only 1 in UNB DE0035. ISO 9735 has further codes for it, and none of them marks real data. */
export function testIndicator(unb: Segment, mode: TestInterchanges): Problem[] {
  const indicator = component(unb, 10).trim();
  if (indicator === '' || indicator === '0' || mode === 'accept') return [];
  const finding = `Interchange ${quote(component(unb, 4))} is marked as a test: its UNB has ${quote(indicator)} in DE0035.`;
  const advice = 'Only a hub with HUB_TEST_INTERCHANGES=accept takes it. Send real data without that indicator.';
  return [(mode === 'reject' ? error : warning)(TEST_INTERCHANGE, `${finding} ${advice}`, unb.position)];
}

/** The gateway of one party vouches for nothing between two others. */
export function ofParty(unb: Segment, party: string | undefined): Problem[] {
  const [sender, recipient] = [component(unb, 1), component(unb, 2)];
  if (party === undefined || party === sender || party === recipient) return [];
  const message = `This inbox takes only what ${party} sends or receives, and interchange ${quote(component(unb, 4))} goes from ${quote(sender)} to ${quote(recipient)}. Put it into the inbox of one of those.`;
  return [error(WRONG_INBOX, message, unb.position)];
}

/**
 * A gateway vouches for the UNB alone, so a message that names other parties could be written in anyone's name. We have
 * the BDEW's rule that both are equal (Allgemeine Festlegungen) only second-hand.
 */
export function sameParties({ header, segments }: RawVorgang, read: ReadVorgang): Problem[] {
  const [unb] = header.segments as [Segment];
  const [first] = segments;
  const isContrl = header.type.name === 'CONTRL';
  const problems: Problem[] = [];
  for (const { role, element, qualifier } of PARTIES) {
    // A UCI repeats the UNB of the interchange that it answers, which went the other way.
    const named = isContrl ? component(first, 3 - element) : read[role];
    const enveloped = component(unb, element);
    if (named === undefined || named === enveloped) continue;
    const inner = isContrl ? first : findSegment([...header.segments, ...segments], 'NAD', qualifier);
    const finding = isContrl
      ? `the UCI answers an interchange ${role === 'sender' ? 'to' : 'from'} ${quote(named)}`
      : `NAD+${qualifier} names ${quote(named)}`;
    const message = `The UNB has the ${role} ${quote(enveloped)}, but ${finding}. Name the same party in both.`;
    problems.push(error(ENVELOPE_MISMATCH, message, inner?.position));
  }
  return problems;
}

const PARTIES = [
  { role: 'sender', element: 1, qualifier: 'MS' },
  { role: 'recipient', element: 2, qualifier: 'MR' },
] as const;
