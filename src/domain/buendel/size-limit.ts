import { connectedParts } from '../groups.js';
import { error, type Problem } from '../problem.js';
import { idsIn } from './positions.js';

/** The hub's own limit on a bundle's objects. So many take over a gigabyte, and block all writers for seconds. */
export const MAX_MEMBERS = 2_000;
export const MAX_COST = MAX_MEMBERS ** 2;

type Struktur = { positionen: readonly { id: string }[] };

/** A bundle costs members times positions, as the state of each member holds all positions. */
function costOf(buendel: readonly Struktur[]): number {
  const ids = idsIn(buendel);
  return new Set(ids).size * ids.length;
}

/** Adds up the cost of one Vorgang or push. Structures that share no object are bundles of their own here. */
export class BuendelSizeLimit {
  private cost = 0;

  /** Takes the structures of one more period, and gives an error if that is too much. */
  add(strukturen: readonly Struktur[], segment?: number): Problem | undefined {
    const parts = connectedParts(strukturen, (struktur) => idsIn([struktur]));
    for (const part of parts) this.cost += costOf(part);
    if (this.cost <= MAX_COST) return undefined;
    const largest = parts.reduce((size, part) => Math.max(size, new Set(idsIn(part)).size), 0);
    const message = `This period has a bundle of ${largest} connected objects. The hub takes one of at most ${MAX_MEMBERS}, and only smaller ones where there are several structures, bundles or periods. Check that they belong together, and send unconnected bundles apart.`;
    return error('VORGANG_TOO_LARGE', message, segment);
  }
}

/** Refuses a bundle that grows too large. It names no object and no size, as the sender may not see all of it. */
export function buendelTooLarge(): Problem {
  const message = `With what the hub holds already, this would make a Lokationsbündel too large. The hub takes one of at most ${MAX_MEMBERS} objects, and only smaller ones where there are several structures or periods. Nothing is changed. Check that these objects belong together, above all their NeLo.`;
  return error('BUENDEL_TOO_LARGE', message);
}
