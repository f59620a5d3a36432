import type { GivenPosition, GivenStruktur } from '../../../domain/buendel/with-served.js';
import { flatMap } from '../../../domain/groups.js';
import { hasFormOf } from '../../../domain/ids.js';
import { warning, type Problem } from '../../../domain/problem.js';
import { quote } from '../../../edifact/problem.js';
import { component, type Segment } from '../../../edifact/segment.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { isSegment, type DataGroup } from '../segments.js';
import { LOC, type Mention, type Vorgang } from '../vorgang.js';
import type { Zeitraum } from '../zeitraeume.js';

/** The type of an object, by the qualifier of the RFF that names it in a SEQ+Z58. */
const OBJECTS = new Map<string, Objekttyp>([
  ['Z18', 'MARKTLOKATION'],
  ['Z19', 'MESSLOKATION'],
  ['Z32', 'NETZLOKATION'],
  ['Z37', 'TECHNISCHE_RESSOURCE'],
]);
const UPSTREAM = new Map<string, Objekttyp>([
  ['Z34', 'MESSLOKATION'],
  ['Z35', 'NETZLOKATION'],
]);
/** The most characters that the MIG allows for a code, although real codes have 13 digits. */
const MAX_CODE_LENGTH = 70;

interface Draft {
  code?: string;
  positionen: Map<string, GivenPosition>;
}

/** The structures of one period, from its SEQ+Z78 and SEQ+Z58 (AHB Strom 2.1, §7). Every member gets a position. */
export function readStrukturen(
  vorgang: Vorgang,
  zeitraum: Zeitraum,
  members: readonly Mention[],
  groups: readonly DataGroup[],
): GivenStruktur[] {
  const drafts = declared(
    vorgang,
    groups.filter(({ seq }) => component(seq, 0) === 'Z78'),
  );
  if (drafts.size === 0) {
    const message = `Verwendungszeitraum ${quote(zeitraum.id)} has no SEQ+Z78, so its bundle is taken to have no standard structure. Say so with RFF+Z39, or name one with RFF+Z31.`;
    vorgang.problems.push(warning('BUENDEL_MISSING_STRUCTURE', message, zeitraum.position));
    drafts.set('1', { positionen: new Map() });
  }
  const listed = new Map(members.map((member) => [member.id, member]));
  for (const group of groups) if (component(group.seq, 0) === 'Z58') place(vorgang, group, drafts, listed);

  const all = [...drafts.values()];
  const placed = new Set(flatMap(all, ({ positionen }) => [...positionen.keys()]));
  const holdsRuhende = ({ positionen }: Draft): boolean =>
    [...positionen.keys()].some((id) => listed.get(id)?.qualifier === LOC.ruhend);
  const open = all.find(({ code }) => code === undefined);
  const ofKundenanlage = all.find(holdsRuhende);
  for (const { id, objekttyp } of listed.values()) {
    if (placed.has(id)) continue;
    const home = (objekttyp === 'MARKTLOKATION' ? ofKundenanlage : undefined) ?? open ?? all[0];
    // An SR, or whatever else lacks its code, could belong to any of the structures, and so to a neighbour.
    const unclear = all.length > 1 && (objekttyp === 'STEUERBARE_RESSOURCE' || home !== open);
    home?.positionen.set(id, { id, objekttyp, ...(unclear && { marktlokationen: [] }) });
  }
  return all.map(({ code, positionen }) => ({ code, positionen: [...positionen.values()] }));
}

/** The structures that the SEQ+Z78 declare, by their running number, which is left out where there is only one. */
function declared({ problems }: Vorgang, groups: readonly DataGroup[]): Map<string, Draft> {
  const drafts = new Map<string, Draft>();
  for (const segment of flatMap(groups, ({ segments }) => segments)) {
    const isStandard = isSegment(segment, 'RFF', 'Z31') && isCode(component(segment, 0, 1));
    const nummer = component(segment, 0, 2) || String(drafts.size + 1);
    if (!isStandard && !isSegment(segment, 'RFF', 'Z39')) problems.push(unmapped(segment, 'names no structure'));
    else if (drafts.has(nummer)) problems.push(unmapped(segment, 'repeats the running number of another structure'));
    else drafts.set(nummer, { ...(isStandard && { code: component(segment, 0, 1) }), positionen: new Map() });
  }
  return drafts;
}

function place(
  vorgang: Vorgang,
  { seq, segments }: DataGroup,
  drafts: ReadonlyMap<string, Draft>,
  listed: ReadonlyMap<string, Mention>,
): void {
  const { problems, mentions } = vorgang;
  let object: Mention | undefined;
  let objektcode: Segment | undefined;
  let vorgelagert: string | undefined;
  const marktlokationen: string[] = [];
  for (const segment of segments) {
    const qualifier = segment.tag === 'RFF' ? component(segment, 0) : '';
    const value = component(segment, 0, 1);
    const objekttyp = OBJECTS.get(qualifier);
    const upstream = UPSTREAM.get(qualifier);
    if (objekttyp && !object) {
      // The LOC says what an object is; the example in the AHB itself gives a MeLo the qualifier of a MaLo.
      object = listed.get(value) ?? {
        id: value,
        objekttyp,
        qualifier: `RFF+${qualifier}`,
        zeitraumId: '',
        position: segment.position,
        needed: true,
      };
    } else if (qualifier === 'Z33' && !objektcode && isCode(value)) objektcode = segment;
    else if (upstream && hasFormOf(value, upstream)) vorgelagert ??= value;
    else if (qualifier === 'Z16' && listed.get(value)?.objekttyp === 'MARKTLOKATION') marktlokationen.push(value);
    else if (qualifier === 'Z16') problems.push(unmapped(segment, 'names a MaLo that no LOC of this period has'));
    else problems.push(unmapped(segment, 'has no place in a SEQ+Z58'));
  }
  if (!object) return void problems.push(unmapped(seq, 'names no object'));

  const nummer = objektcode ? component(objektcode, 0, 2) : '';
  const draft = drafts.size === 1 ? drafts.values().next().value : drafts.get(nummer);
  if (!draft)
    return void problems.push(unmapped(objektcode ?? seq, 'gives the running number of none of the structures'));
  const { id, objekttyp } = object;
  if (!listed.has(id)) {
    mentions.push(object);
    problems.push(
      warning(
        'BUENDEL_UNLISTED_MEMBER',
        `${quote(id)} has a position, but no LOC for this period. Add one.`,
        object.position,
      ),
    );
  }
  const code = objektcode && component(objektcode, 0, 1);
  // A MaLo behind several meters comes once for each of them.
  const earlier = draft.positionen.get(id);
  if (earlier && earlier.objektcode !== code) problems.push(unmapped(seq, `gives ${quote(id)} a second object code`));
  if (earlier) return;
  draft.positionen.set(id, {
    id,
    objekttyp,
    ...(code && { objektcode: code }),
    ...(vorgelagert && { vorgelagert }),
    ...(marktlokationen.length > 0 && { marktlokationen }),
  });
}

function isCode(value: string): boolean {
  return value !== '' && value.length <= MAX_CODE_LENGTH;
}

function unmapped(segment: Segment, finding: string): Problem {
  return warning('UNMAPPED_SEGMENT', `${quote(segment.text)} ${finding}, and was not read.`, segment.position);
}
