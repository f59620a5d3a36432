import { error, warning, type Problem } from '../../domain/problem.js';
import { describeInstant, describePeriod } from '../../domain/time.js';
import { quote } from '../../edifact/problem.js';
import type { Zeitraum } from './zeitraeume.js';

/**
 * Checks that the periods of a Vorgang, sorted by their start, form one timeline (AHB Strom 2.1, §5.4.3). A gap only
 * leaves time unspoken of; whatever gives an instant two meanings is an error.
 */
export function zeitraumSequence(zeitraeume: readonly Zeitraum[]): Problem[] {
  const problems: Problem[] = [];
  const ids = new Set<string>();
  let previous: Zeitraum | undefined;
  for (const zeitraum of zeitraeume) {
    const { id, from, until, position } = zeitraum;
    const name = (): string => `Verwendungszeitraum ${quote(id)}`;
    if (ids.has(id)) {
      problems.push(
        error('INVALID_PERIOD', `There is more than one ${name()}. Number them from 1, oldest first.`, position),
      );
    }
    ids.add(id);
    if (until <= from) {
      problems.push(
        error('INVALID_PERIOD', `${name()} runs ${describePeriod(zeitraum)}. Its end must follow its start.`, position),
      );
      continue;
    }
    if (previous && previous.until !== from) {
      const finding = `${name()} begins on ${describeInstant(from)}, but the one before runs ${describePeriod(previous)}.`;
      const message = `${finding} End each period where the next begins.`;
      problems.push(
        previous.until > from
          ? error('OVERLAPPING_PERIODS', message, position)
          : warning('PERIOD_GAP', message, position),
      );
    }
    previous = zeitraum;
  }
  return problems;
}
