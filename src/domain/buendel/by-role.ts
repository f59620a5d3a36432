import { BUENDELROLLEN, type Buendelrolle } from '../../katalog/buendelrollen.js';
import { findStandardPosition, type StandardPosition, type Standardstruktur } from '../../katalog/buendelstrukturen.js';
import { SHORT_NAMES } from '../../katalog/market.js';
import { addTo, flatMap } from '../groups.js';
import type { Position } from '../state.js';
import type { LokationRef } from '../statement.js';
import { named } from './positions.js';

export interface Mitglied extends LokationRef {
  /** A member may leave out its role where the structure has only one for its type. */
  rolle?: string;
  /** A member may leave this out where only one MeLo or NeLo can lie before it. */
  vorgelagert?: string;
}

export interface RoleFault<M> {
  /** A fault of the structure as a whole has no member. */
  member?: M;
  field: 'rolle' | 'vorgelagert';
  code: string;
  message: string;
}

type Placed<M> = Map<StandardPosition, M[]>;

/** Gives each member of a standard structure its object code and what lies before it. With faults there are no positions. */
export function placeByRole<M extends Mitglied>(
  standard: Standardstruktur,
  mitglieder: readonly M[],
): { positionen: (M & Position)[]; faults: RoleFault<M>[] } {
  const placed: Placed<M> = new Map();
  const steuerungen: M[] = [];
  let faults: RoleFault<M>[] = [];
  for (const member of mitglieder) {
    const fitting = standard.positionen.filter(
      ({ objekttyp, rolle }) => objekttyp === member.objekttyp && (member.rolle ?? rolle) === rolle,
    );
    if (fitting.length === 1) addTo(placed, fitting[0]!, member);
    else if (member.objekttyp === 'STEUERBARE_RESSOURCE' && (member.rolle ?? 'STEUERUNG') === 'STEUERUNG')
      steuerungen.push(member);
    else faults.push({ member, field: 'rolle', ...misfit(standard, member, fitting.length) });
  }
  // The counts are checked only once all members have a place, or a misplaced one would be reported twice.
  if (faults.length === 0) faults = wrongCounts(standard, placed);
  if (faults.length === 0) {
    const positionen = wire(standard, placed, faults);
    return { positionen: faults.length > 0 ? [] : [...positionen, ...steuerungen], faults };
  }
  const offer = describeRoles(standard);
  return { positionen: [], faults: faults.map((fault) => ({ ...fault, message: `${fault.message} ${offer}` })) };
}

export function roleOf(
  standard: Standardstruktur,
  { objekttyp, objektcode }: Pick<Position, 'objekttyp' | 'objektcode'>,
): Buendelrolle | undefined {
  if (objekttyp === 'STEUERBARE_RESSOURCE') return 'STEUERUNG';
  const kind = findStandardPosition(standard, objektcode);
  return kind?.objekttyp === objekttyp ? kind.rolle : undefined;
}

/** The positions that may lie directly between this one and the grid. */
export function upstreamOf({ positionen }: Standardstruktur, kind: StandardPosition): StandardPosition[] {
  if (kind.referenzen.length > 0) return positionen.filter(({ objektcode }) => kind.referenzen.includes(objektcode));
  if (kind.objekttyp === 'NETZLOKATION') return [];
  const ebene = kind.objekttyp === 'MESSLOKATION' ? kind.ebene - 1 : kind.ebene;
  return positionen.filter((other) =>
    ebene === 0
      ? other.objekttyp === 'NETZLOKATION'
      : other.objekttyp === 'MESSLOKATION' && other.ebene === ebene && other.max === 1,
  );
}

function describeRoles({ struktur, positionen }: Standardstruktur): string {
  const roles = positionen.map((kind) => `${kind.rolle} (${amountOf(kind)} ${SHORT_NAMES[kind.objekttyp]})`);
  return `The roles of ${struktur} are ${roles.join(', ')} and STEUERUNG (any SR).`;
}

function amountOf({ min, max }: StandardPosition): string {
  return min === max ? `${min}` : max !== undefined ? `at most ${max}` : min > 0 ? `at least ${min}` : 'any';
}

function misfit(
  { positionen }: Standardstruktur,
  member: Mitglied,
  fitting: number,
): { code: string; message: string } {
  const { rolle } = member;
  if (rolle === undefined) {
    return fitting > 0
      ? { code: 'BUENDEL_MISSING_ROLE', message: `${named(member)} needs a role.` }
      : { code: 'BUENDEL_WRONG_OBJEKTTYP', message: `The structure has no place for ${named(member)}.` };
  }
  if (rolle !== 'STEUERUNG' && !positionen.some((kind) => kind.rolle === rolle)) {
    return {
      code: 'BUENDEL_UNKNOWN_ROLE',
      message: `The structure has no role ${JSON.stringify(rolle.slice(0, 60))}.`,
    };
  }
  const wanted = SHORT_NAMES[BUENDELROLLEN[rolle as Buendelrolle].objekttyp];
  return { code: 'BUENDEL_WRONG_OBJEKTTYP', message: `${rolle} is the role of a ${wanted}, not of ${named(member)}.` };
}

function wrongCounts<M extends Mitglied>(standard: Standardstruktur, placed: Placed<M>): RoleFault<M>[] {
  const fault = (message: string, member?: M): RoleFault<M>[] => [
    { member, field: 'rolle', code: 'BUENDEL_WRONG_COUNT', message },
  ];
  const count = (kind: StandardPosition): number => placed.get(kind)?.length ?? 0;
  const faults = flatMap(standard.positionen, (kind) => {
    const members = placed.get(kind) ?? [];
    const surplus = members[kind.max ?? members.length];
    if (surplus) return fault(`${named(surplus)} is one ${kind.rolle} too many, beside ${members[0]!.id}.`, surplus);
    return members.length < kind.min ? fault(`A ${SHORT_NAMES[kind.objekttyp]} is missing as ${kind.rolle}.`) : [];
  });
  if (faults.length > 0) return faults;
  return flatMap(standard.paare, (codes) => {
    const [a, b] = codes.map((code) => findStandardPosition(standard, code)!) as [StandardPosition, StandardPosition];
    if (count(a) === count(b)) return [];
    return fault(`Each ${b.rolle} has one ${a.rolle}, but there are ${count(b)} and ${count(a)}.`);
  });
}

function wire<M extends Mitglied>(
  standard: Standardstruktur,
  placed: Placed<M>,
  faults: RoleFault<M>[],
): (M & Position)[] {
  return flatMap(placed, ([kind, members]) => {
    const kinds = upstreamOf(standard, kind);
    const candidates = new Set(flatMap(kinds, (each) => placed.get(each) ?? []).map(({ id }) => id));
    const wanted = kinds.map(({ rolle }) => rolle).join(' or ');
    // The one MaLo of a Summenmessung lies behind all its meters.
    const isSum = kind.max === 1 && kind.referenzen.length > 0;
    const [only] = candidates.size === 1 && !isSum ? candidates : [];
    const isPaired = standard.paare.some(([, code]) => code === kind.objektcode);
    const taken = new Map<string | undefined, M>();
    return members.map((member) => {
      const refuse = (code: string, finding: string): void => {
        faults.push({ member, field: 'vorgelagert', code, message: `${named(member)} ${finding}` });
      };
      const vorgelagert = member.vorgelagert ?? only;
      if (vorgelagert === undefined) {
        if (candidates.size > 1 && !isSum)
          refuse('BUENDEL_MISSING_REFERENCE', `may lie behind any ${wanted}. Name its own as vorgelagert.`);
      } else if (!candidates.has(vorgelagert)) {
        const advice = candidates.size > 0 ? `Name a member that is ${wanted}.` : 'Leave that out.';
        refuse('BUENDEL_WRONG_REFERENCE', `cannot lie behind ${JSON.stringify(vorgelagert.slice(0, 40))}. ${advice}`);
      } else if (isPaired && taken.has(vorgelagert)) {
        refuse('BUENDEL_WRONG_REFERENCE', `shares its ${wanted} with ${taken.get(vorgelagert)!.id}. Each has its own.`);
      }
      taken.set(vorgelagert, member);
      return { ...member, objektcode: kind.objektcode, vorgelagert };
    });
  });
}
