import { GERAETENUMMER } from '../common-types.js';
import {
  declare,
  inGroup,
  LF,
  list,
  MSB,
  NB,
  optional,
  record,
  required,
  rights,
  text,
  WEITERER_MSB,
} from '../declare.js';
import { AM_GATEWAY, GATEWAY_PLACE, nummerPlace, ZAEHLWERK_FIELDS, ZAEHLWERK_PLACES } from './geraete.js';
import { REGISTER_FIELDS, REGISTER_PLACES } from './messwerte.js';

const LONG_TEXT = text(2560);
const lines = (qualifier: string, field: string): string =>
  `FTX+${qualifier}+++${Array(5).fill(`{${field}}`).join(':')}`;

const UEBERTRAGUNG = record('Uebertragung', 'How ordered values travel from the gateway, or commands to it.', {
  zieladresse: optional(LONG_TEXT, 'A URI.'),
  absenderIp: optional(LONG_TEXT),
  absenderIpVon: optional(text(512), "The lower bound of the sender's range of addresses."),
  absenderIpBis: optional(text(512)),
  zertifikatsaussteller: optional(LONG_TEXT),
  zertifikatsnutzer: optional(LONG_TEXT),
  clsIp: optional(LONG_TEXT, 'The address of the CLS device.'),
});

const ORDERED = { ...rights(MSB, NB, LF, WEITERER_MSB), pids: ['55553'], perOrder: true };

/** What the MSB tells one party about one order. It never replaces the regular data. */
export const BESTELLUNG = declare('MARKTLOKATION', {
  bestellteObisDaten: {
    description: 'The series of values of the Marktlokation that an order yields.',
    type: list(record('BestelltesObisRegister', 'An ordered series of values.', REGISTER_FIELDS)),
    ...ORDERED,
    ...rights(MSB, LF),
    utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES),
  },
  bestellteZaehler: {
    description: 'The meters that serve an order.',
    type: list(
      record('BestellterZaehler', 'A meter that serves an order.', {
        geraetenummer: required(GERAETENUMMER),
        ...AM_GATEWAY,
      }),
    ),
    ...ORDERED,
    utilmd: inGroup('SEQ+Z03', GATEWAY_PLACE, nummerPlace('E13')),
  },
  bestellteZaehlwerke: {
    description: 'The registers that serve an order.',
    type: list(record('BestelltesZaehlwerk', 'A register of a gateway that serves an order.', ZAEHLWERK_FIELDS)),
    ...ORDERED,
    utilmd: inGroup('SEQ+Z20', ...ZAEHLWERK_PLACES),
  },
  bestellteUebertragung: {
    description: 'The addresses and certificates of an order.',
    type: UEBERTRAGUNG,
    ...ORDERED,
    ...rights(MSB, NB, LF),
    utilmd: inGroup(
      'IDE',
      lines('Z17', 'zieladresse'),
      lines('Z27', 'absenderIp'),
      'FTX+Z28+++{absenderIpVon}:{absenderIpBis}',
      lines('Z24', 'zertifikatsaussteller'),
      lines('Z23', 'zertifikatsnutzer'),
      lines('Z18', 'clsIp'),
    ),
  },
});
