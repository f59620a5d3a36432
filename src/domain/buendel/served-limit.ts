import { error, type Problem } from '../problem.js';
import type { LokationRef } from '../statement.js';

/** The most pairs of a MaLo and an object that may serve it, where one Vorgang or push leaves them to be inferred. */
const MAX_PAIRS = 250_000;

/**
 * Counts the pairs of a MaLo and an object that may serve it before they are made, as their number is the square of
 * what the sender wrote.
 */
export class ServedLimit {
  private pairs = 0;

  /** Takes the structures of one more period of a whole bundle, in which a TR or an SR may serve each MaLo of its own. */
  addWhole(strukturen: readonly { positionen: readonly LokationRef[] }[], segment?: number): Problem | undefined {
    for (const { positionen } of strukturen) {
      const resources = positionen.filter(({ objekttyp }) => objekttyp.endsWith('RESSOURCE'));
      this.pairs += countMalos(positionen) * resources.length;
    }
    return this.problem(segment);
  }

  /** Takes one more period of a 55175, in which each object serves each MaLo. */
  addPart(strukturen: readonly { positionen: readonly LokationRef[] }[], segment?: number): Problem | undefined {
    const positionen = strukturen.flatMap((struktur) => struktur.positionen);
    const malos = countMalos(positionen);
    this.pairs += malos * (positionen.length - malos);
    return this.problem(segment);
  }

  private problem(segment: number | undefined): Problem | undefined {
    if (this.pairs <= MAX_PAIRS) return undefined;
    const message = `This bundle has more than ${MAX_PAIRS} pairs of a MaLo and an object that may serve it. Send a 55175 for each MaLo, and give a TR or an SR the structure of the MaLos that it serves.`;
    return error('VORGANG_TOO_LARGE', message, segment);
  }
}

function countMalos(positionen: readonly LokationRef[]): number {
  return positionen.filter(({ objekttyp }) => objekttyp === 'MARKTLOKATION').length;
}
