import type { Objekttyp } from '../katalog/market.js';
import { error, warning, type Problem } from './problem.js';

/** Says how IDs are checked. With `warn`, a wrong check digit is only a warning. */
export type IdCheck = 'strict' | 'warn';

type IdForm = { name: string; pattern: RegExp; form: string };

const FORMS: Record<Objekttyp, IdForm> = {
  MARKTLOKATION: { name: 'MaLo-ID', pattern: /^\d{11}$/, form: '11 digits' },
  TRANCHE: { name: 'Tranchen-ID', pattern: /^\d{11}$/, form: '11 digits' },
  MESSLOKATION: { name: 'MeLo-ID', pattern: /^[A-Z]{2}[A-Z\d]{31}$/, form: 'a country code and 31 digits or capitals' },
  NETZLOKATION: withLetter('E', 'NeLo-ID'),
  TECHNISCHE_RESSOURCE: withLetter('D', 'TR-ID'),
  STEUERBARE_RESSOURCE: withLetter('C', 'SR-ID'),
};

function withLetter(letter: string, name: string): IdForm {
  const form = `${letter}, 9 digits or capitals and a check digit`;
  return { name, pattern: new RegExp(`^${letter}[A-Z\\d]{9}\\d$`), form };
}

/** The check digit for an ID's first ten characters. A letter counts as its ASCII value. */
export function checkDigit(id: string): string {
  let sum = 0;
  for (let index = 0; index < 10; index++) {
    const code = id.charCodeAt(index);
    sum += (code <= 57 ? code - 48 : code) * (index % 2 === 0 ? 1 : 2);
  }
  return String((10 - (sum % 10)) % 10);
}

export function hasFormOf(id: string, objekttyp: Objekttyp): boolean {
  return FORMS[objekttyp].pattern.test(id);
}

export function checkLokationId(
  id: string,
  objekttyp: Objekttyp,
  mode: IdCheck,
  segment?: number,
): Problem | undefined {
  const { name, pattern, form } = FORMS[objekttyp];
  if (!pattern.test(id)) return error('INVALID_ID', `${quoted(id)} is no ${name}, which has ${form}.`, segment);
  if (objekttyp === 'MESSLOKATION' || id[10] === checkDigit(id)) return undefined;
  const message = `The ${name} ${id} has the check digit ${id[10]}, but its other characters give ${checkDigit(id)}. Look for a typing error.`;
  return mode === 'warn'
    ? warning('INVALID_ID', message, segment)
    : error('INVALID_ID', `${message} HUB_ID_CHECK=warn accepts such IDs from test systems.`, segment);
}

/** What to say of a text that has the form of no type's ID. */
export function describeForms(id: string): string {
  const forms = Object.values(FORMS).map(({ name, form }) => `${name}: ${form}`);
  return `${quoted(id)} is no ID of an object. ${forms.join('. ')}.`;
}

export function checkMpId(id: string, segment?: number): Problem | undefined {
  return /^\d{13}$/.test(id)
    ? undefined
    : error('INVALID_ID', `${quoted(id)} is no MP-ID, which has 13 digits.`, segment);
}

function quoted(id: string): string {
  return JSON.stringify(id.length > 50 ? `${id.slice(0, 50)}…` : id);
}
