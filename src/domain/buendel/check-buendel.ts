import {
  findStandardPosition,
  findStandardstruktur,
  type StandardPosition,
  type Standardstruktur,
} from '../../katalog/buendelstrukturen.js';
import { SHORT_NAMES, type Objekttyp } from '../../katalog/market.js';
import { flatMap } from '../groups.js';
import { warning, type Problem } from '../problem.js';
import type { Buendel, Position, Struktur } from '../state.js';
import { named, positionsOf } from './positions.js';

export interface BuendelCheck {
  /** Whether all positions are known and visible. If not, the check says nothing of what may be missing. */
  complete: boolean;
  energierichtungOf?: (maloId: string) => string | undefined;
}

/** Finds where a bundle departs from the Codeliste der Lokationsbündelstrukturen 1.0. All findings are warnings. */
export function checkBuendel({ strukturen }: Buendel, check: BuendelCheck): Problem[] {
  const members = new Map(flatMap(strukturen, ({ positionen }) => positionen.map((each) => [each.id, each] as const)));
  return [...flatMap(strukturen, (struktur) => checkStruktur(struktur, members, check)), ...sharedMembers(strukturen)];
}

function checkStruktur(
  { code, positionen }: Struktur,
  members: ReadonlyMap<string, Position>,
  check: BuendelCheck,
): Problem[] {
  if (code === undefined) return [];
  const standard = findStandardstruktur(code);
  if (!standard) {
    const message = `${JSON.stringify(code)} is no structure of the Codeliste. Use one of its 15 codes, or say that none fits.`;
    return [warning('BUENDEL_UNKNOWN_STRUCTURE', message)];
  }
  const counts = new Map<string, number>();
  const placed: [Position, StandardPosition][] = [];
  const problems: Problem[] = [];
  for (const position of positionen) {
    const kind = findStandardPosition(standard, position.objektcode);
    if (kind?.objekttyp === position.objekttyp) {
      placed.push([position, kind]);
      counts.set(kind.objektcode, (counts.get(kind.objektcode) ?? 0) + 1);
    } else problems.push(...misplaced(position, kind, standard));
  }
  const count = (objektcode: string): number => counts.get(objektcode) ?? 0;
  // A NeLo keeps its ID in every structure, but each structure gives it a code of its own.
  const here = new Map(positionen.map((each) => [each.id, each]));
  for (const [position, kind] of placed) {
    problems.push(...wrongDirection(position, kind, check));
    if (position.vorgelagert !== undefined) {
      const target = here.get(position.vorgelagert) ?? members.get(position.vorgelagert);
      problems.push(...wrongReference(position, kind, target, standard, check));
    } else if (check.complete) problems.push(...missingReference(position, kind, count));
  }
  return [...problems, ...wrongCounts(standard, count, check)];
}

function misplaced(position: Position, kind: StandardPosition | undefined, standard: Standardstruktur): Problem[] {
  const { objekttyp, objektcode } = position;
  if (kind) {
    const message = `${named(position)} has the object code ${objektcode}, which is for a ${SHORT_NAMES[kind.objekttyp]}.`;
    return [warning('BUENDEL_WRONG_OBJEKTTYP', `${message} ${offer(objekttyp, standard)}`)];
  }
  if (objektcode !== undefined) {
    const message = `${named(position)} has the object code ${JSON.stringify(objektcode)}, which structure ${standard.code} lacks.`;
    return [warning('BUENDEL_UNKNOWN_OBJEKTCODE', `${message} ${offer(objekttyp, standard)}`)];
  }
  // An SR never has a code, nor has the MaLo of a Kundenanlage (AHB Strom 2.1, §5.5.1).
  if (objekttyp === 'STEUERBARE_RESSOURCE' || objekttyp === 'MARKTLOKATION') return [];
  const message = `${named(position)} has no object code in structure ${standard.code}.`;
  return [warning('BUENDEL_MISSING_OBJEKTCODE', `${message} ${offer(objekttyp, standard)}`)];
}

function offer(objekttyp: Objekttyp, { positionen }: Standardstruktur): string {
  const codes = positionen.filter((kind) => kind.objekttyp === objekttyp).map(({ objektcode }) => objektcode);
  return codes.length > 0 ? `Use ${codes.join(' or ')}.` : `The structure has no code for a ${SHORT_NAMES[objekttyp]}.`;
}

function wrongDirection(position: Position, kind: StandardPosition, { energierichtungOf }: BuendelCheck): Problem[] {
  const actual = position.objekttyp === 'MARKTLOKATION' ? energierichtungOf?.(position.id) : undefined;
  if (actual === undefined || actual === kind.richtung) return [];
  const message = `${named(position)} has the Energierichtung ${actual}, but its object code ${kind.objektcode} is for ${kind.richtung}. Correct one of them.`;
  return [warning('BUENDEL_WRONG_DIRECTION', message)];
}

function wrongReference(
  position: Position,
  kind: StandardPosition,
  target: Position | undefined,
  standard: Standardstruktur,
  { complete }: BuendelCheck,
): Problem[] {
  const wrong = (finding: string): Problem[] => [
    warning('BUENDEL_WRONG_REFERENCE', `${named(position)} names ${position.vorgelagert} as vorgelagert, ${finding}`),
  ];
  if (!target) return complete ? wrong('which is not in the bundle. Add it, or correct the ID.') : [];
  if (target.id === position.id) return wrong('which is itself. Name the MeLo or NeLo before it.');
  if (kind.referenzen.length > 0) {
    if (kind.referenzen.includes(target.objektcode ?? '')) return [];
    return wrong(`but must name an object with the code ${kind.referenzen.join(' or ')}.`);
  }
  if (target.objekttyp === 'NETZLOKATION') return [];
  if (target.objekttyp !== 'MESSLOKATION')
    return wrong(`which is a ${SHORT_NAMES[target.objekttyp]}. Name a MeLo or NeLo.`);
  const ebene = findStandardPosition(standard, target.objektcode)?.ebene ?? 0;
  return ebene > kind.ebene
    ? wrong(`which lies behind it, on level ${ebene}. Name a MeLo up to level ${kind.ebene}.`)
    : [];
}

/**
 * The Codeliste asks for `vorgelagert` once an object's own code repeats. We also ask for it where several objects
 * could be meant, as nothing else would tell which.
 */
function missingReference(
  position: Position,
  kind: StandardPosition,
  count: (objektcode: string) => number,
): Problem[] {
  const targets = kind.referenzen.reduce((sum, objektcode) => sum + count(objektcode), 0);
  const isSum = kind.max === 1;
  if (isSum || targets === 0 || (targets === 1 && count(kind.objektcode) === 1)) return [];
  const message = `${named(position)} has a flexible position, and names nothing as vorgelagert. Name its object with the code ${kind.referenzen.join(' or ')}.`;
  return [warning('BUENDEL_MISSING_REFERENCE', message)];
}

function wrongCounts(
  standard: Standardstruktur,
  count: (objektcode: string) => number,
  { complete }: BuendelCheck,
): Problem[] {
  const findings = flatMap(standard.positionen, ({ objektcode, objekttyp, min, max = Infinity }) => {
    const actual = count(objektcode);
    if (actual <= max && (actual >= min || !complete)) return [];
    const bound = min === max ? `exactly ${min}` : actual > max ? `at most ${max}` : `at least ${min}`;
    return [`takes ${bound} ${SHORT_NAMES[objekttyp]} with the object code ${objektcode}, but has ${actual}`];
  });
  for (const [a, b] of complete ? standard.paare : []) {
    if (count(a) !== count(b))
      findings.push(`takes the object codes ${a} and ${b} equally often, but has ${count(a)} and ${count(b)}`);
  }
  return findings.map((finding) =>
    warning(
      'BUENDEL_WRONG_COUNT',
      `Structure ${standard.code} ${finding}. Correct the positions, or choose another structure.`,
    ),
  );
}

/** Only a NeLo may stand in several structures (Codeliste, §2.1 and §2.5). */
function sharedMembers(strukturen: readonly Struktur[]): Problem[] {
  const seen = new Set<string>();
  const problems: Problem[] = [];
  for (const position of positionsOf({ strukturen })) {
    if (position.objekttyp === 'NETZLOKATION' || position.objektcode === undefined) continue;
    if (seen.has(position.id)) {
      const message = `${named(position)} has more than one position. Give it one, in one structure.`;
      problems.push(warning('BUENDEL_SHARED_MEMBER', message));
    }
    seen.add(position.id);
  }
  return problems;
}
