import { GERAETENUMMER } from '../common-types.js';
import { declare, inGroup, LF, MSB, NB, rights, WEITERER_MSB } from '../declare-stammdaten.js';
import { list, optional, record, required, text } from '../declare.js';
import { all, has, not } from '../muss-conditions.js';
import { MAY, MUSS, mussIf, mussOnlyIf, type Test } from '../muss-rule.js';
import { DIN_NUMBER, gateway, GATEWAY_PLACE, nummerPlace, ZAEHLWERK_PLACES, zaehlwerkFields } from './geraete.js';
import { REGISTER_PLACES, registerFields } from './messwerte.js';
import { obis, wirkarbeitsstand } from './obis-rules.js';

const LONG_TEXT = text(2560);
const lines = (qualifier: string, field: string): string =>
  `FTX+${qualifier}+++${Array(5).fill(`{${field}}`).join(':')}`;

const UEBERTRAGUNG = record('Uebertragung', 'How ordered values travel from the gateway, or commands to it.', {
  // A field that is optional by itself is Muss beside a value that has no place without it.
  zieladresse: optional(
    ['Zieladresse', 'Target address'],
    LONG_TEXT,
    mussIf((own) => Boolean(own.zertifikatsaussteller ?? own.zertifikatsnutzer)),
    'A URI.',
  ),
  absenderIp: optional(['Absender-IP', 'Sender IP'], LONG_TEXT, MAY),
  absenderIpVon: optional(
    ['Absender-IP von', 'Sender IP from'],
    text(512),
    { when: not(has('absenderIp')), optional: not(has('absenderIpBis')) },
    "The lower bound of the sender's range of addresses.",
  ),
  absenderIpBis: optional(
    ['Absender-IP bis', 'Sender IP to'],
    text(512),
    mussOnlyIf(all(has('absenderIpVon'), not(has('absenderIp')))),
  ),
  zertifikatsaussteller: optional(
    ['Zertifikatsaussteller', 'Certificate issuer'],
    LONG_TEXT,
    mussOnlyIf(has('zieladresse')),
  ),
  zertifikatsnutzer: optional(['Zertifikatsnutzer', 'Certificate subject'], LONG_TEXT, mussOnlyIf(has('zieladresse'))),
  clsIp: optional(['CLS-IP', 'CLS IP'], LONG_TEXT, MAY, 'The address of the CLS device.'),
});

const orderedRegister = (granular: Test) =>
  registerFields(granular, mussIf(has('zaehlzeitregister')), mussOnlyIf(has('zaehlzeitdefinition')));
const ZAEHLWERK_FIELDS = {
  ...orderedRegister(wirkarbeitsstand),
  ...zaehlwerkFields({ gateway: DIN_NUMBER, konfigurationsId: MUSS, stellen: MUSS, bezeichnung: MUSS }),
};

const ORDERED = { ...rights(MSB, NB, LF, WEITERER_MSB), pids: ['55553'], perOrder: true, muss: MAY };

/** The Stammdaten that the MSB tells one party about one order. They never replace the regular data. */
export const BESTELLUNG = declare('MARKTLOKATION', {
  bestellteObisDaten: {
    names: ['Bestellte OBIS-Daten', 'Ordered OBIS data'],
    description: 'The series of values of the Marktlokation that an order yields.',
    type: list(
      record('BestelltesObisRegister', 'An ordered series of values.', orderedRegister(obis(/^1-\d+:1\.9\.\d+$/))),
    ),
    ...ORDERED,
    ...rights(MSB, LF),
    utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES),
  },
  bestellteZaehler: {
    names: ['Bestellte Zähler', 'Meters of an order'],
    description: 'The meters that serve an order.',
    type: list(
      record('BestellterZaehler', 'A meter that serves an order.', {
        geraetenummer: required(['Gerätenummer', 'Device number'], GERAETENUMMER),
        gateway: gateway(DIN_NUMBER),
      }),
    ),
    ...ORDERED,
    utilmd: inGroup('SEQ+Z03', GATEWAY_PLACE, nummerPlace('E13')),
  },
  bestellteZaehlwerke: {
    names: ['Bestellte Zählwerke', 'Registers of an order'],
    description: 'The registers that serve an order.',
    type: list(record('BestelltesZaehlwerk', 'A register of a gateway that serves an order.', ZAEHLWERK_FIELDS)),
    ...ORDERED,
    utilmd: inGroup('SEQ+Z20', ...ZAEHLWERK_PLACES),
  },
  bestellteUebertragung: {
    names: ['Bestellte Übertragung', 'Ordered transmission'],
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
