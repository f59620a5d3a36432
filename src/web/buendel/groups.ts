import { groupBy } from '../../domain/groups.js';
import type { Member } from './layout.js';

export interface Alike extends Member {
  /** Equal for members that have the same place in the same kind of structure. */
  likeness: string;
}

/** One box of the diagram: a member, or several that are alike, whose `id` is then their likeness. */
export interface Group<One> extends Member {
  members: One[];
}

/** Up to so many members are all drawn. */
export const MAX_DRAWN = 12;
/** Fewer than these save no room as a group. */
const MIN_GROUP = 3;

/** Folds the like members of a large bundle into groups. The current object stays apart, and with it its structure, if that is one flat's. */
export function groupsOf<One extends Alike>(members: readonly One[], current: string): Group<One>[] {
  const own = members.find(({ id }) => id === current);
  const beside = own?.objekttyp === 'NETZLOKATION' ? [] : members.filter(({ struktur }) => struktur === own?.struktur);
  const apart = new Set(members.length <= MAX_DRAWN ? members : beside.length <= MAX_DRAWN ? beside : []);
  const alike = groupBy(
    members.filter((member) => member !== own && !apart.has(member)),
    ({ likeness }) => likeness,
  );
  const groupOf = new Map(
    [...alike].flatMap(([likeness, same]) =>
      same.length < MIN_GROUP ? [] : same.map(({ id }) => [id, likeness] as const),
    ),
  );
  const boxOf = (id: string): string => groupOf.get(id) ?? id;
  return [...groupBy(members, ({ id }) => boxOf(id))].map(([id, same]) => {
    const { objekttyp, ebene, struktur, vorgelagert } = same[0]!;
    const linked = [...new Set(same.flatMap((member) => member.linked.map(boxOf)))];
    return { id, objekttyp, ebene, struktur, linked, vorgelagert: vorgelagert && boxOf(vorgelagert), members: same };
  });
}
