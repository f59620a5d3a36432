import { warning, type Problem } from '../problem.js';

export interface Obis {
  medium: number;
  kanal: number;
  messgroesse: number;
  messart: number;
  tarif: number;
}

const STROM = 1;
/** Channel 66 is only for the Lieferschein, which carries no master data. */
const MAX_KANAL = 65;
const MAX_GROUP = 255;

/** Reads `A-B:C.D.E`. The market does not use group F. */
export function parseObis(text: string): Obis | undefined {
  const match = /^(\d)-(\d{1,2}):(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/.exec(text);
  if (!match) return undefined;
  const [medium = 0, kanal = 0, messgroesse = 0, messart = 0, tarif = 0] = match.slice(1).map(Number);
  return Math.max(messgroesse, messart, tarif) > MAX_GROUP ? undefined : { medium, kanal, messgroesse, messart, tarif };
}

export function checkObis(text: string, path: string): Problem[] {
  const invalid = (finding: string): Problem[] => [
    warning('INVALID_OBIS', `${JSON.stringify(text)} in ${path} ${finding}`),
  ];
  const obis = parseObis(text);
  if (!obis) return invalid('is no OBIS code. Write it as in 1-1:1.8.0, and in EDIFACT with ?: for the colon.');
  if (obis.medium !== STROM) return invalid(`has the medium ${obis.medium}. For electricity it is ${STROM}.`);
  return obis.kanal > MAX_KANAL ? invalid(`has the channel ${obis.kanal}. Use one from 0 to ${MAX_KANAL}.`) : [];
}
