import { codes, list, optional, record, text } from './declare.js';

const ZWECK = codes('Verwendungszweck', {
  NETZNUTZUNGSABRECHNUNG: 'Z84',
  BILANZKREISABRECHNUNG: 'Z85',
  MEHRMINDERMENGENABRECHNUNG: 'Z86',
  ENDKUNDENABRECHNUNG: 'Z47',
  HERKUNFTSNACHWEISREGISTER: 'Z92',
  AUSGEGLICHENHEIT_VON_BILANZKREISEN: 'ZB5',
  BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG: 'ZD1',
  KEINER: 'ZE1',
});

export const VERWENDUNG = record(
  'Verwendung',
  'What a role uses the values for. S2.1 names the purposes one by one; S2.2 gives one code for all of them.',
  {
    zwecke: optional(list(ZWECK)),
    code: optional(text(3), 'From the Codeliste der Verwendungszwecke, such as V01.'),
  },
);
