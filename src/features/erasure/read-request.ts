import { hasFormOf } from '../../domain/ids.js';
import { FOREVER, type Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import { badInput } from '../../hub/errors.js';
import { requireOneLine } from '../../hub/require-one-line.js';
import { PERSONAL_PATHS } from '../../katalog/stammdaten/index.js';
import type { Target } from './scope.js';

export interface ErasureInput {
  lokationId: string;
  from: Instant;
  /** The first instant that stays. Unset: the period has an open end. */
  until?: Instant | null;
  /** The paths to erase. Unset: all that the catalogue marks as personal. */
  stammdaten?: readonly string[] | null;
  /** The operator's own file number. */
  reference?: string | null;
}

/** A wrong check digit passes, since a rejected Vorgang is kept under the ID that it gave. */
export function readRequest({ lokationId, from, until, stammdaten, reference }: ErasureInput): Target {
  const objekttyp = (['MARKTLOKATION', 'MESSLOKATION'] as const).find((type) => hasFormOf(lokationId, type));
  if (!objekttyp) {
    throw badInput(
      `lokationId: ${shown(lokationId)} is no Marktlokation, Tranche or Messlokation. Only these have personal data.`,
    );
  }
  if (typeof until === 'number' && until <= from) {
    throw badInput(
      `until: ${describeInstant(until)} is not after ${describeInstant(from)}. Give the first day that is to stay, or none.`,
    );
  }
  const known = [...PERSONAL_PATHS].join(', ');
  if (stammdaten?.length === 0) throw badInput(`stammdaten: the list is empty. Leave it out, or choose from ${known}.`);
  const stranger = stammdaten?.find((path) => !PERSONAL_PATHS.has(path));
  if (stranger !== undefined)
    throw badInput(`stammdaten: ${shown(stranger)} is no personal Stammdatum. Choose from ${known}.`);
  requireOneLine('reference', reference);
  return { lokationId, objekttyp, from, until: until ?? FOREVER, paths: new Set(stammdaten ?? PERSONAL_PATHS) };
}

function shown(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}
