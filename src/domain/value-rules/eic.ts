import { warning, type Problem } from '../problem.js';

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-';

/** The check character for an EIC's first 15 characters, which are weighted from 16 down to 2, modulo 37. */
function eicCheckCharacter(eic: string): string {
  let sum = 0;
  for (let index = 0; index < 15; index++) {
    const code = eic.charCodeAt(index);
    // The character's place in `ALPHABET`, without a search.
    sum += (code === 0x2d ? 36 : code <= 0x39 ? code - 0x30 : code - 0x37) * (16 - index);
  }
  return ALPHABET.charAt(36 - ((sum + 36) % 37));
}

/** Bilanzkreise, Bilanzierungsgebiete and Regelzonen are named by an Energy Identification Code. */
export function checkEic(eic: string, path: string): Problem[] {
  if (!/^\d\d[A-Z][A-Z\d-]{12}[A-Z\d]$/.test(eic)) {
    const form = 'two digits, a letter, 12 capitals, digits or hyphens, and a check character';
    return [warning('INVALID_EIC', `${JSON.stringify(eic)} in ${path} is no EIC, which has ${form}.`)];
  }
  const expected = eicCheckCharacter(eic);
  if (eic[15] === expected) return [];
  const message = `The EIC ${eic} in ${path} has the check character ${eic[15]}, but its other characters give ${expected}. Look for a typing error.`;
  return [warning('INVALID_EIC', message)];
}
