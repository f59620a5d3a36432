import { addTo, groupBy, sort } from './groups.js';
import { FOREVER, type Instant, type Period } from './period.js';
import type { Named } from './series.js';
import type { Struktur } from './state.js';
import { cut, during, union } from './timeline.js';

/** A period in which a structure stands, by one statement. Lists of stints have those of the newest statement last. */
export interface Stint extends Period {
  struktur: Struktur;
  source: number;
  /** Whether the structure is known whole, and not only from messages to suppliers. */
  complete: boolean;
}

/** One bundle over time: at each instant, structures that hang together, and no others. */
export interface BuendelHistory {
  readonly stints: Stint[];
  readonly members: Named[];
}

export interface Membership extends Period {
  history: BuendelHistory;
}

export type Memberships = ReadonlyMap<string, readonly Membership[]>;

/** Reports the steps that were done for the bundle of an object, so that the size limit can charge them. */
type OnWork = (id: string, steps: number) => void;

/** Which bundle each object is in, over time. An object keeps its history while its neighbours come and go. */
export function membershipsOf(stints: readonly Stint[], onWork: OnWork = () => {}): Memberships {
  const byStruktur = groupBy(stints, ({ struktur }) => struktur);
  const memberships = byStruktur.size > 1 ? sweep(byStruktur, onWork) : ofOneStruktur(stints);
  for (const [id, own] of memberships)
    for (const { from, until, history } of own) history.members.push({ from, until, id });
  for (const stint of stints) {
    const { id } = stint.struktur.positionen[0]!;
    const parts = during(memberships.get(id)!, stint);
    if (parts.length > 1) onWork(id, parts.length);
    for (const part of parts) part.history.stints.push(cut(stint, part));
  }
  return memberships;
}

function ofOneStruktur(stints: readonly Stint[]): Memberships {
  const history: BuendelHistory = { stints: [], members: [] };
  const own = union(stints).map(({ from, until }) => ({ from, until, history }));
  return new Map(stints[0]?.struktur.positionen.map(({ id }) => [id, own]));
}

/** The objects that hang together at the instant which the sweep has reached. */
interface Part {
  readonly history: BuendelHistory;
  readonly members: Set<Member>;
}

interface Member {
  readonly id: string;
  readonly strukturen: Set<Struktur>;
  readonly memberships: Membership[];
  part?: Part;
  /** The part that the object has last left. A structure that replaces another takes its place. */
  former?: Part;
}

/**
 * Follows the bundles through time. A structure that comes or goes takes as many steps as it has members, unless it
 * joins or splits bundles.
 */
function sweep(byStruktur: ReadonlyMap<Struktur, Stint[]>, onWork: OnWork): Memberships {
  const [starting, ending] = [new Map<Instant, Struktur[]>(), new Map<Instant, Struktur[]>()];
  for (const [struktur, stints] of byStruktur) {
    for (const { from, until } of union(stints)) {
      addTo(starting, from, struktur);
      if (until < FOREVER) addTo(ending, until, struktur);
    }
  }
  const members = new Map<string, Member>();
  const membersOf = ({ positionen }: Struktur): Member[] =>
    positionen.map(({ id }) => {
      if (!members.has(id)) members.set(id, { id, strukturen: new Set(), memberships: [] });
      return members.get(id)!;
    });

  for (const at of sort([...new Set([...starting.keys(), ...ending.keys()])], (a, b) => a - b)) {
    const shaken = new Set<Part>();
    for (const struktur of ending.get(at) ?? []) {
      let staying = 0;
      for (const member of membersOf(struktur)) {
        member.strukturen.delete(struktur);
        if (member.strukturen.size === 0) move(member, undefined, at);
        // A structure that shares only one object with the others has not held them together.
        else if (++staying > 1) shaken.add(member.part!);
      }
    }
    for (const part of shaken) split(part, at, membersOf, onWork);
    for (const struktur of starting.get(at) ?? []) {
      const own = membersOf(struktur);
      for (const member of own) member.strukturen.add(struktur);
      join(own, at, onWork);
    }
  }
  return new Map([...members].map(([id, { memberships }]) => [id, memberships]));
}

function join(members: readonly Member[], at: Instant, onWork: OnWork): void {
  let largest: Part | undefined;
  for (const { part } of members) if (part && part.members.size > (largest?.members.size ?? 0)) largest = part;
  largest ??= members.find(({ former }) => former?.members.size === 0)?.former ?? newPart();
  for (const member of members) {
    if (member.part === largest) continue;
    if (member.part) onWork(member.id, member.part.members.size);
    for (const moving of member.part ? [...member.part.members] : [member]) move(moving, largest, at);
  }
}

function split(part: Part, at: Instant, membersOf: (struktur: Struktur) => Member[], onWork: OnWork): void {
  const reached = new Set<Member | Struktur>();
  const pieces: Member[][] = [];
  for (const first of part.members) {
    if (reached.has(first)) continue;
    reached.add(first);
    const piece = [first];
    for (const member of piece) {
      for (const struktur of member.strukturen) {
        if (reached.has(struktur)) continue;
        reached.add(struktur);
        for (const other of membersOf(struktur)) if (!reached.has(other) && reached.add(other)) piece.push(other);
      }
    }
    onWork(first.id, piece.length);
    pieces.push(piece);
  }
  for (const piece of sort(pieces, (a, b) => b.length - a.length).slice(1)) {
    const own = newPart();
    for (const member of piece) move(member, own, at);
  }
}

function newPart(): Part {
  return { history: { stints: [], members: [] }, members: new Set() };
}

function move(member: Member, part: Part | undefined, at: Instant): void {
  const { memberships } = member;
  if (member.part) {
    member.part.members.delete(member);
    member.former = member.part;
    if (memberships.at(-1)!.from === at) memberships.pop();
    else memberships.at(-1)!.until = at;
  }
  member.part = part;
  if (!part) return;
  part.members.add(member);
  const last = memberships.at(-1);
  if (last?.until === at && last.history === part.history) last.until = FOREVER;
  else memberships.push({ from: at, until: FOREVER, history: part.history });
}
