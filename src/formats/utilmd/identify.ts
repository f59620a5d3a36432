import { error, type Problem } from '../../domain/problem.js';
import type { MpId, Statement } from '../../domain/statement.js';
import { quote } from '../../edifact/problem.js';
import { component, type Segment } from '../../edifact/segment.js';
import { BEARBEITUNGSSTAND } from '../../katalog/clearing.js';
import { IMPOSED } from '../../katalog/fristen.js';
import type { Header } from './header.js';
import { opensList, partOf } from './list-header.js';
import { findSegment, referenceIn } from './segments.js';
import type { RawVorgang } from './split-vorgaenge.js';

/** The MIG allows a Vorgangsnummer 35 characters. The rest is room for the document number of an IFTSTA. */
const MAX_NUMBER_LENGTH = 80;

/** An IFTSTA counts its Vorgänge from 1 in each message, so there the document number is part of the number. */
export function readVorgangsnummer({ header, segments: [first] }: RawVorgang, problems: Problem[]): string | undefined {
  const isIftsta = header.type.name === 'IFTSTA';
  const parts = isIftsta ? [header.dokumentennummer, component(first, 0)] : [component(first, 1)];
  // All messages of a split list have one Listennummer.
  const teil = opensList(first) ? (partOf(header)?.teil ?? 1) : 1;
  if (teil > 1) parts.push(String(teil));
  const nummer = parts.join('/');
  if (parts.some((part) => part.trim() === '')) {
    const advice = isIftsta
      ? 'Give a document number in the BGM and a number in the CNI.'
      : 'Write IDE+24+ and a number of your own.';
    problems.push(
      error('INVALID_VORGANGSNUMMER', `${quote(first.text)} has no Vorgangsnummer. ${advice}`, first.position),
    );
  } else if (nummer.length > MAX_NUMBER_LENGTH) {
    const message = `The Vorgangsnummer ${quote(nummer)} has ${nummer.length} characters. Keep it to 35.`;
    problems.push(error('INVALID_VORGANGSNUMMER', message, first.position));
  } else return nummer;
  return undefined;
}

export function readPid({ header, segments }: RawVorgang, problems: Problem[]): string | undefined {
  const rff = findSegment(segments, 'RFF', 'Z13') ?? findSegment(header.segments, 'RFF', 'Z13');
  if (!rff) {
    const message = 'This Vorgang has no RFF+Z13, which gives its Prüfidentifikator. Add it.';
    problems.push(error('MISSING_SEGMENT', message, segments[0].position));
    return undefined;
  }
  const pid = component(rff, 0, 1);
  const [name, prefix] = header.type.name === 'IFTSTA' ? ['IFTSTA', '21'] : ['UTILMD Strom', '55'];
  const wellFormed = /^\d{5}$/.test(pid);
  if (wellFormed && pid.startsWith(prefix)) return pid;
  const expected = `A Prüfidentifikator of ${name} has five digits and begins with ${prefix}.`;
  problems.push(
    wellFormed && pid.startsWith('44')
      ? error('UNSUPPORTED_SPARTE', `${pid} is a use case of UTILMD Gas. ${expected}`, rff.position)
      : error('INVALID_PID', `${quote(pid)} is no use case of ${name}. ${expected}`, rff.position),
  );
  return undefined;
}

/** RFF+TN names the Vorgang that is answered, which the other side sent; RFF+ACW names one of the sender's own. */
export function readReference(
  header: Header,
  head: readonly Segment[],
  sender: MpId,
  recipient: MpId,
): Statement['refersTo'] {
  const reference = (qualifier: string): string => referenceIn(head, qualifier);
  const to = (party: MpId, vorgangsnummer: string): Statement['refersTo'] =>
    vorgangsnummer === '' || vorgangsnummer.length > MAX_NUMBER_LENGTH ? undefined : { sender: party, vorgangsnummer };

  const earlier = reference('ACW');
  // A Bearbeitungsstand answers a Vorgang of a UTILMD.
  if (reference('Z13') === BEARBEITUNGSSTAND) return to(recipient, earlier);
  if (header.type.name === 'IFTSTA' && earlier) return to(recipient, `${earlier}/${reference('ADY') || '1'}`);
  return to(sender, earlier) ?? to(IMPOSED.has(header.kategorie) ? sender : recipient, reference('TN'));
}
