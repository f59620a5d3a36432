import type { Objekttyp } from '../katalog/market.js';
import { sort } from './groups.js';
import type { Buendel, Struktur } from './state.js';

/** The path of the track that holds an object's bundle. */
export const BUENDEL = 'lokationsbuendel';

/** The lists of objects that follow from bundles and references, by path, with the type that each leads to. */
export const EDGES: Readonly<Record<Objekttyp, Readonly<Record<string, Objekttyp>>>> = {
  MARKTLOKATION: {
    messlokationen: 'MESSLOKATION',
    netzlokationen: 'NETZLOKATION',
    technischeRessourcen: 'TECHNISCHE_RESSOURCE',
    steuerbareRessourcen: 'STEUERBARE_RESSOURCE',
    tranchen: 'TRANCHE',
    ruhendeMarktlokationen: 'MARKTLOKATION',
  },
  MESSLOKATION: { marktlokationen: 'MARKTLOKATION' },
  NETZLOKATION: { marktlokationen: 'MARKTLOKATION', technischeRessourcen: 'TECHNISCHE_RESSOURCE' },
  TECHNISCHE_RESSOURCE: { marktlokationen: 'MARKTLOKATION' },
  STEUERBARE_RESSOURCE: { marktlokationen: 'MARKTLOKATION', technischeRessourcen: 'TECHNISCHE_RESSOURCE' },
  TRANCHE: {},
};

export function edgeTo(from: Objekttyp, to: Objekttyp): string | undefined {
  return Object.keys(EDGES[from]).find((path) => EDGES[from][path] === to);
}

/** Whether a path is that of the bundle or of an edge, which the graph holds for an object that shares one. */
export function isGraphPath(objekttyp: Objekttyp, path: string): boolean {
  return path === BUENDEL || Object.hasOwn(EDGES[objekttyp], path);
}

/** Whether a type of object has a supplier of its own. The others have those of the MaLos that they serve. */
export function isSupplied(objekttyp: Objekttyp): boolean {
  return objekttyp === 'MARKTLOKATION' || objekttyp === 'TRANCHE';
}

/** The bundle that these structures form. */
export function buendelOf(standing: readonly { struktur: Struktur }[]): Buendel {
  return {
    strukturen: sort(
      standing.map(({ struktur }) => struktur),
      byFirstMember,
    ),
  };
}

/** The one order of a bundle's structures, whose positions begin with the MaLos. */
export function byFirstMember(a: Struktur, b: Struktur): number {
  return a.positionen[0]!.id < b.positionen[0]!.id ? -1 : 1;
}
