import { error, type Problem } from '../../domain/problem.js';
import { quote } from '../../edifact/problem.js';
import { component, type Segment } from '../../edifact/segment.js';
import { PARTIN_VERSION } from '../../katalog/partin.js';
import { FORMAT_VERSIONS, type FormatVersion } from '../../katalog/versions.js';

export type MessageType =
  | { name: 'UTILMD'; opener: 'IDE'; version: FormatVersion }
  | { name: keyof typeof OPENERS; opener: string; version?: undefined };

/** The segment that opens a Vorgang, by type of message. A CONTRL, an APERAK or a PARTIN is one Vorgang as a whole. */
const OPENERS = { IFTSTA: 'CNI', APERAK: 'BGM', CONTRL: 'UCI', PARTIN: 'UNS' };

const OTHER_TYPES = new Map([
  ['MSCONS', 'meter readings'],
  ['INVOIC', 'an invoice'],
  ['REMADV', 'a payment advice'],
  ['COMDIS', 'a dispute over an invoice'],
  ['ORDERS', 'an order'],
  ['ORDRSP', 'an answer to an order'],
  ['ORDCHG', 'a change to an order'],
  ['REQOTE', 'a request for a quote'],
  ['QUOTES', 'a quote'],
  ['PRICAT', 'a price list'],
  ['INSRPT', 'a fault report'],
  ['UTILTS', 'formulas and Zählzeiten'],
]);

const ACCEPTED = `The hub reads UTILMD Strom ${FORMAT_VERSIONS.join(' and ')}, IFTSTA on a change of MSB or on a Datenclearing, PARTIN ${PARTIN_VERSION}, APERAK and CONTRL.`;

/** What a UNH announces, or a refusal that names it. */
export function messageTypeOf(unh: Segment): MessageType | Problem {
  const name = component(unh, 1, 0);
  const given = component(unh, 1, 4);
  const refusal = (code: string, what: string): Problem =>
    error(code, `Message ${quote(component(unh, 0))} is ${what}. ${ACCEPTED}`, unh.position);

  if (name === 'IFTSTA' || name === 'APERAK' || name === 'CONTRL') return { name, opener: OPENERS[name] };
  if (name === 'PARTIN') {
    if (given === PARTIN_VERSION) return { name, opener: OPENERS[name] };
    return refusal('UNSUPPORTED_VERSION', `PARTIN in version ${quote(given)}`);
  }
  if (name !== 'UTILMD') {
    const content = OTHER_TYPES.get(name);
    return refusal('UNSUPPORTED_MESSAGE_TYPE', content ? `${name} (${content})` : `of the type ${quote(name)}`);
  }
  const version = FORMAT_VERSIONS.find((each) => each === given);
  if (version) return { name, opener: 'IDE', version };
  if (/^G\d/.test(given)) return refusal('UNSUPPORTED_SPARTE', `UTILMD Gas, version ${quote(given)}`);
  if (given === '') return refusal('UNSUPPORTED_VERSION', 'UTILMD without a version in its UNH');
  return refusal('UNSUPPORTED_VERSION', `UTILMD${given.startsWith('S') ? ' Strom' : ''} in version ${quote(given)}`);
}
