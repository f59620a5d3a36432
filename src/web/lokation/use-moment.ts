import type { Instant } from '../../domain/period.js';
import { parseInstant } from '../../domain/time.js';
import type { Moment } from '../hub/moment.js';
import { useParameters } from '../parts/use-parameters.js';
import { parseDate } from '../text/format.js';
import { t } from '../text/language.js';

/** The moment that the address names. A time that cannot be read is left out, and `faults` says so. */
export function useMoment(id: string, today: Instant): { moment: Moment; faults: string[] } {
  const [parameters] = useParameters();
  const [at, knownAt] = [parameters.at, parameters.knownAt].map((text = '') => {
    const iso = parseDate(text) ?? text;
    return parseInstant(iso) === undefined ? undefined : iso;
  });
  const faults = [
    parameters.at &&
      !at &&
      t(
        `„${parameters.at}“ ist kein Datum. Sie sehen den heutigen Tag.`,
        `"${parameters.at}" is no date. You see today.`,
      ),
    parameters.knownAt &&
      !knownAt &&
      t(
        `„${parameters.knownAt}“ ist kein Datum. Sie sehen den aktuellen Wissensstand.`,
        `"${parameters.knownAt}" is no date. You see all that is known.`,
      ),
  ];
  return {
    moment: { id, at: at ? parseInstant(at)! : today, knownAt },
    faults: faults.flatMap((fault) => fault || []),
  };
}
