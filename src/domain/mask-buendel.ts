import { byFirstMember } from './edges.js';
import type { Buendel, Position } from './state.js';

export function maskBuendel(buendel: Buendel, sees: Pick<ReadonlySet<string>, 'has'>): Buendel | undefined {
  const maskPosition = (position: Position): Position => {
    const { vorgelagert, ...rest } = position;
    return vorgelagert === undefined || sees.has(vorgelagert) ? position : rest;
  };
  const strukturen = buendel.strukturen
    // A structure of which only the shared NeLo is left is a neighbour's.
    .filter(({ positionen }) => positionen.some(({ id, objekttyp }) => objekttyp !== 'NETZLOKATION' && sees.has(id)))
    .map((struktur) => ({
      ...struktur,
      positionen: struktur.positionen.filter(({ id }) => sees.has(id)).map(maskPosition),
    }))
    // The stored order of the structures goes by members that may be hidden, and would give them away.
    .sort(byFirstMember);
  return strukturen.length > 0 ? { strukturen } : undefined;
}
