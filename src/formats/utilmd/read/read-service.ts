import { error, hasError, type Problem } from '../../../domain/problem.js';
import type { MpId } from '../../../domain/statement.js';
import { utc } from '../../../domain/time.js';
import { fragmentOf } from '../../../edifact/fragment.js';
import { quote } from '../../../edifact/problem.js';
import { component, type Segment } from '../../../edifact/segment.js';
import { ERROR_ELEMENT, meaningOf } from '../../../katalog/fehlercodes.js';
import { canonicalText } from '../content.js';
import { readHeader, type Header } from '../header.js';
import { findSegment, readMpId, referenceIn } from '../segments.js';
import type { RawVorgang } from '../split-vorgaenge.js';
import type { ReadVorgang } from './read-vorgang.js';

export interface ServiceFault {
  /** The APERAK's ERC, or the CONTRL's DE0085. */
  code: string;
  /** The sender's free text, which follows the code's meaning unless the sender describes the fault itself. */
  text: string;
}

/** What a CONTRL or an APERAK says. */
export interface ServiceAnswer {
  type: 'CONTRL' | 'APERAK';
  accepted: boolean;
  /** The UNB reference of the interchange that is answered. */
  interchange: string;
  /** The numbers that the answered Vorgang may have in the journal. None where it is about the whole interchange. */
  vorgangsnummern: string[];
  faults: ServiceFault[];
}

const MAX_NUMBER_LENGTH = 70;
const ACCEPTED = { APERAK: '312', CONTRL: '7' };
const REFUSED = { APERAK: '313', CONTRL: '4' };

export function isService({ type }: Header): boolean {
  return type.name === 'APERAK' || type.name === 'CONTRL';
}

const answerCodeOf = (first: Segment): string => component(first, first.tag === 'UCI' ? 3 : 0);

export function readServiceAnswer({ header, segments }: RawVorgang): ServiceAnswer {
  const [first] = segments;
  if (header.type.name === 'CONTRL') {
    const accepted = answerCodeOf(first) === ACCEPTED.CONTRL;
    const faults = segments.flatMap(syntaxFaultIn);
    return { type: 'CONTRL', accepted, interchange: component(first, 0), vorgangsnummern: [], faults };
  }
  const reference = (qualifier: string): string => referenceIn(segments, qualifier).slice(0, MAX_NUMBER_LENGTH);
  const errors: { code: string; texts: Segment[] }[] = [];
  for (const segment of segments) {
    if (segment.tag === 'ERC') errors.push({ code: component(segment, 0), texts: [] });
    else if (segment.tag === 'FTX' && segment.elements[3]?.join('').trim()) errors.at(-1)?.texts.push(segment);
  }
  const faults = errors.map(({ code, texts }) => {
    const meaning = findSegment(texts, 'FTX', 'AAO') ? [] : [meaningOf('APERAK', code).en];
    return { code, text: [...meaning, ...texts.flatMap(({ elements }) => elements[3]!)].join(' ') };
  });
  const nummer = reference('TN');
  return {
    type: 'APERAK',
    accepted: answerCodeOf(first) === ACCEPTED.APERAK,
    interchange: reference('ACE'),
    // An IFTSTA numbers its Vorgänge within each message.
    vorgangsnummern: nummer ? [nummer, `${reference('AGO')}/${nummer}`] : [],
    faults,
  };
}

function syntaxFaultIn(segment: Segment): ServiceFault[] {
  const element = ERROR_ELEMENT[segment.tag];
  const code = element === undefined ? '' : component(segment, element);
  return code ? [{ code, text: `${meaningOf('CONTRL', code).en} ${segment.text}` }] : [];
}

/** A CONTRL or an APERAK as an entry of the journal. It has no PID, names no object and changes no value. */
export function readService(raw: RawVorgang): ReadVorgang {
  const { header, segments } = raw;
  const [first] = segments;
  const type = header.type.name as ServiceAnswer['type'];
  const { sender, recipient, nachrichtendatum, dokumentennummer, ...rest } =
    type === 'APERAK' ? readHeader(header.type, [...header.segments, ...segments], header.service) : addressOf(header);
  const problems = [...rest.problems];
  if (raw.exceeds !== undefined) {
    const message = `This ${type} is longer than the limit of ${raw.exceeds} bytes. Send one for each Vorgang.`;
    problems.push(error('VORGANG_TOO_LARGE', message, first.position));
  }
  const numbered = dokumentennummer.trim() !== '' && dokumentennummer.length <= MAX_NUMBER_LENGTH;
  if (!numbered) {
    const message = `${quote(dokumentennummer)} will not do as the number of this ${type}. Give it one of up to 35 characters.`;
    problems.push(error('INVALID_VORGANGSNUMMER', message, first.position));
  }
  if (![ACCEPTED[type], REFUSED[type]].includes(answerCodeOf(first))) {
    const message = `${quote(first.text)} neither accepts (${ACCEPTED[type]}) nor refuses (${REFUSED[type]}). Use one of these codes.`;
    problems.push(error('INVALID_VALUE', message, first.position));
  }
  const { interchange, vorgangsnummern } = readServiceAnswer(raw);
  if (interchange === '' && vorgangsnummern.length === 0) {
    const where = type === 'APERAK' ? 'RFF+ACE and RFF+TN' : 'the first element of the UCI';
    problems.push(
      error('MISSING_SEGMENT', `This ${type} does not say what it answers. Give ${where}.`, first.position),
    );
  }

  // The prefix keeps the number apart from the sender's Vorgangsnummern, which may be counted alike.
  const vorgangsnummer = numbered ? `${type}/${dokumentennummer}` : undefined;
  const kept = raw.exceeds === undefined ? segments : [first];
  const text = fragmentOf(kept);
  const read: ReadVorgang = {
    sender,
    recipient,
    vorgangsnummer,
    nachrichtendatum,
    lokationen: [],
    position: first.position,
    source: { una: header.service.una, header: header.text, text },
    content: `${recipient ?? ''}'${canonicalText(kept, text, header.service)}`,
    problems,
  };
  if (sender && vorgangsnummer && nachrichtendatum !== undefined && !hasError(problems)) {
    const said = { lokationen: [], claims: [] };
    read.statement = { origin: 'UTILMD', sender, recipient, vorgangsnummer, nachrichtendatum, ...said };
  }
  return read;
}

type Address = Pick<Header, 'sender' | 'recipient' | 'nachrichtendatum' | 'dokumentennummer' | 'problems'>;

/** A CONTRL has its parties and its date in the UNB alone. */
function addressOf({ segments: [unb, unh] }: Header): Address {
  const problems: Problem[] = [];
  const party = (element: number): MpId | undefined => readMpId(unb!, element, problems);
  const nachrichtendatum = preparedAt(unb!);
  if (nachrichtendatum === undefined) {
    const message = `${quote(unb!.text)} holds no date, and a CONTRL has no other. Write it as in 260701:1200.`;
    problems.push(error('INVALID_DATE', message, unb!.position));
  }
  const dokumentennummer = `${component(unb!, 4)}/${component(unh!, 0)}`;
  return { sender: party(1), recipient: party(2), nachrichtendatum, dokumentennummer, problems };
}

/** The date of a UNB, which is in UTC. */
export function preparedAt(unb: Segment): number | undefined {
  const match = /^(\d\d)(\d\d)(\d\d):(\d\d)(\d\d)$/.exec(`${component(unb, 3)}:${component(unb, 3, 1)}`);
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0] = match?.slice(1).map(Number) ?? [];
  return utc(2000 + year, month, day, hour, minute);
}
