import { eic } from './ids.js';

// A fictional market: none of these IDs is meant to name a real party or area.
export const NB = '9900000000011';
export const NB_2 = '9900000000028';
export const LF_A = '9900000000103';
export const LF_B = '9900000000110';
export const LF_C = '9900000000127';
export const MSB = '9900000000202';
export const MSB_2 = '9900000000219';
export const UENB = '9900000000301';

export const ROLLEN = {
  [NB]: 'NB',
  [NB_2]: 'NB',
  [LF_A]: 'LF',
  [LF_B]: 'LF',
  [LF_C]: 'LF',
  [MSB]: 'MSB',
  [MSB_2]: 'MSB',
  [UENB]: 'UENB',
} as const;

export const BK_A = eic('11XDEMO-A');
export const BK_B = eic('11XDEMO-B');
export const BK_C = eic('11XDEMO-C');
export const REGELZONE = eic('10YDE-DEMO');
export const BILANZIERUNGSGEBIET = eic('11YDEMO-NETZ');

export const ADDRESS = { strasse: 'Musterweg', hausnummer: '1', postleitzahl: '00001', ort: 'Musterstadt' };
export const CUSTOMER = { nachname: 'Mustermann', vorname: 'Erika' };
