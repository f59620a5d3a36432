import type { Objekttyp } from '../katalog/market.js';
import type { Struktur } from './state.js';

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

/** Whether a type of object has a supplier of its own. The others have those of the MaLos that they serve. */
export function isSupplied(objekttyp: Objekttyp): boolean {
  return objekttyp === 'MARKTLOKATION' || objekttyp === 'TRANCHE';
}

/** The one order of a bundle's structures, whose positions begin with the MaLos. */
export function byFirstMember(a: Struktur, b: Struktur): number {
  return a.positionen[0]!.id < b.positionen[0]!.id ? -1 : 1;
}
