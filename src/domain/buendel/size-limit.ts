import { connectedParts } from '../groups.js';
import { error, type Problem } from '../problem.js';

/** Ours. So many objects take the hub about a gigabyte, and keep all writers waiting for seconds. */
export const MAX_MEMBERS = 2_000;

/**
 * The state of each member holds its whole bundle, so a bundle costs the square of its size, in each period anew. This
 * adds that up for one Vorgang or push. Structures that share no object are bundles of their own here.
 */
export class BuendelSizeLimit {
  private cost = 0;

  /** Takes the structures of one more period, and gives an error if that is too much. */
  add(strukturen: readonly { positionen: readonly { id: string }[] }[], segment?: number): Problem | undefined {
    const idsOf = ({ positionen }: (typeof strukturen)[number]): string[] => positionen.map(({ id }) => id);
    let largest = 0;
    for (const part of connectedParts(strukturen, idsOf)) {
      const { size } = new Set(part.flatMap(idsOf));
      largest = Math.max(largest, size);
      this.cost += size ** 2;
    }
    if (this.cost <= MAX_MEMBERS ** 2) return undefined;
    const message = `This period has a bundle of ${largest} connected objects. The hub takes one of ${MAX_MEMBERS} at a time, and only smaller ones where there are several bundles or periods. Check that they belong together, and send each period on its own.`;
    return error('VORGANG_TOO_LARGE', message, segment);
  }
}
