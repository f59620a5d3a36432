import { byTypeAndId } from '../buendel/positions.js';
import { flatMap, sort } from '../groups.js';
import type { Period } from '../period.js';
import type { LokationRef, StatedPosition, StatedStruktur } from '../statement.js';
import { overlayWith } from '../timeline.js';
import type { ActOf } from './acts.js';
import { objectsOf } from './keys.js';

export interface KnownStruktur extends StatedStruktur {
  source: number;
  /** An ID shared by the structures that one statement named as a whole bundle. Restating one of them restates all. */
  group: number;
  complete: boolean;
}

export type BuendelLayer = Period & { act: ActOf<'buendel'> };

/** All structures among the folded objects over time, from statements given weakest first. The newest structure is last. */
export function foldStrukturen(layers: readonly BuendelLayer[]): (Period & { strukturen: KnownStruktur[] })[] {
  return overlayWith<BuendelLayer, Period & { strukturen: KnownStruktur[] }>(layers, (below, { from, until, act }) => {
    const known = below?.strukturen ?? [];
    const strukturen = act.claim.complete
      ? restateWhole(known, act)
      : act.claim.strukturen.reduce((all, stated) => restatePart(all, stated, act), known);
    return { from, until, strukturen };
  });
}

/** The members that identify a structure. NeLos count only where there is no other, as structures share them. */
export function identifyingIds(members: readonly LokationRef[]): Set<string> {
  const others = members.filter(({ objekttyp }) => objekttyp !== 'NETZLOKATION');
  return new Set((others.length > 0 ? others : members).map(({ id }) => id));
}

function restateWhole(known: readonly KnownStruktur[], { claim, source }: ActOf<'buendel'>): KnownStruktur[] {
  const members = objectsOf(claim);
  const identifying = identifyingIds(members);
  const named = new Set(members.map(({ id }) => id));
  const touched = new Set(known.filter((struktur) => hasAny(struktur, identifying)).map(({ group }) => group));
  const kept = flatMap(known, (struktur) => {
    if (!touched.has(struktur.group) || !hasAny(struktur, named)) return [struktur];
    // After a split, the other part hangs together until it is restated too.
    const positionen = tidy(struktur.positionen.filter(({ id }) => !named.has(id)));
    return positionen.length > 1 && positionen[0]!.objekttyp === 'MARKTLOKATION' ? [{ ...struktur, positionen }] : [];
  });
  const stated = claim.strukturen.filter(({ positionen }) => positionen.length > 0);
  return [
    ...kept,
    ...stated.map(({ code, positionen }) => ({
      code,
      positionen: tidy(positionen, named),
      source,
      group: source,
      complete: true,
    })),
  ];
}

/** Replaces what serves the statement's own MaLos, and leaves their neighbours as they are. */
function restatePart(
  known: KnownStruktur[],
  stated: StatedStruktur,
  { claim, source }: ActOf<'buendel'>,
): KnownStruktur[] {
  if (stated.positionen.length === 0) return known;
  const own = new Set(claim.around.map(({ id }) => id));
  const named = new Set(stated.positionen.map(({ id }) => id));
  const identifying = identifyingIds(stated.positionen);
  const touched = known.filter((struktur) => hasAny(struktur, identifying));

  const positionen = new Map<string, StatedPosition>();
  for (const position of touched.flatMap((struktur) => struktur.positionen)) {
    const serves = position.serves.filter((id) => !own.has(id));
    if (serves.length === 0 && position.serves.length > 0 && !named.has(position.id)) continue;
    positionen.set(position.id, { ...position, serves: [...(positionen.get(position.id)?.serves ?? []), ...serves] });
  }
  for (const position of stated.positionen) {
    const before = positionen.get(position.id);
    // A supplier is not told of a neighbour's MeLo that lies upstream.
    const untold = before?.vorgelagert !== undefined && !named.has(before.vorgelagert) ? before.vorgelagert : undefined;
    const serves = [...(before?.serves ?? []), ...position.serves];
    positionen.set(position.id, { ...position, serves, vorgelagert: position.vorgelagert ?? untold });
  }
  const others = known.filter((struktur) => !touched.includes(struktur));
  const members = new Set([
    ...positionen.keys(),
    ...others.flatMap((struktur) => struktur.positionen.map(({ id }) => id)),
  ]);
  const merged: KnownStruktur = {
    code: stated.code,
    positionen: tidy([...positionen.values()], members),
    source,
    group: touched[0]?.group ?? source,
    complete: touched.length === 1 && touched[0]!.complete,
  };
  return [...others, merged];
}

function hasAny({ positionen }: StatedStruktur, ids: ReadonlySet<string>): boolean {
  return positionen.some(({ id }) => ids.has(id));
}

/** Sorts positions, so that a restatement is no change, and drops their references to what is no member. */
function tidy(
  positionen: readonly StatedPosition[],
  members: ReadonlySet<string> = new Set(positionen.map(({ id }) => id)),
): StatedPosition[] {
  const tidied = positionen.map(({ id, objekttyp, objektcode, serves, vorgelagert }) => ({
    id,
    objekttyp,
    objektcode,
    serves: serves.filter((served) => members.has(served)),
    vorgelagert: members.has(vorgelagert ?? '') ? vorgelagert : undefined,
  }));
  return sort(tidied, byTypeAndId);
}
