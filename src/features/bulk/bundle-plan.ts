import { placeByRole, roleOf } from '../../domain/buendel/by-role.js';
import { byTypeAndId, idsIn, plainPosition } from '../../domain/buendel/positions.js';
import { BUENDEL } from '../../domain/edges.js';
import { equal } from '../../domain/equal.js';
import { cached, flatMap, groupBy } from '../../domain/groups.js';
import { contains, FOREVER, type Instant, type Period } from '../../domain/period.js';
import type { Buendel, Position, Struktur } from '../../domain/state.js';
import { describeInstant } from '../../domain/time.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import { findStandardstruktur, type Standardstruktur } from '../../katalog/buendelstrukturen.js';
import type { Baseline } from './baseline.js';
import {
  hasMainRole,
  isNelo,
  strukturenIn,
  type BundleFault,
  type BundleRow,
  type StrukturRows,
} from './bundle-groups.js';
import { membersOf, periodOf, type Member } from './bundle-members.js';

export interface BundlePlan {
  /** Rows that hold only a bundle, one for each period in which the table changes it. */
  changes: ReadRow[];
  faults: BundleFault[];
  warnings: BundleFault[];
}

/** A structure of the table, completed from the hub. */
interface Wanted extends Period {
  standard: Standardstruktur;
  rows: BundleRow[];
  positionen: (Member & Position)[];
  /** The hub's structures that this one replaces. */
  replaces: Struktur[];
}

/** What the hub holds of a bundle's objects on one day. */
class Held {
  private readonly byMember = new Map<string, { buendel: Buendel; struktur: Struktur }>();

  constructor(
    private readonly baseline: Baseline,
    private readonly at: Instant,
  ) {}

  /** A bundle is read once, however many of its members are asked for. */
  async of(id: string): Promise<{ buendel: Buendel; struktur: Struktur } | undefined> {
    if (this.byMember.has(id)) return this.byMember.get(id);
    const buendel = (await this.baseline.visible(id, this.at))?.slice.values[BUENDEL] as Buendel | undefined;
    for (const struktur of buendel?.strukturen ?? [])
      for (const member of struktur.positionen) this.byMember.set(member.id, { buendel: buendel!, struktur });
    return this.byMember.get(id);
  }

  /** The MaLos that a member serves. That decides who may read it, so it is not left to be inferred again. */
  async served({ id, objekttyp }: Position): Promise<string[] | undefined> {
    if (objekttyp === 'MARKTLOKATION') return undefined;
    return ((await this.baseline.visible(id, this.at))?.slice.values.marktlokationen ?? []) as string[];
  }
}

/** Plans the rows of one bundle. A push replaces a bundle whole, so what the hub holds beside the table is stated again. */
export async function planBundle(rows: readonly BundleRow[], baseline: Baseline): Promise<BundlePlan> {
  const plan: BundlePlan = { changes: [], faults: [], warnings: [] };
  const drafts = strukturenIn(rows, plan.faults).map((own) => ({ ...own, members: membersOf(own, plan.faults) }));
  if (plan.faults.length > 0) return plan;
  const named = new Set(flatMap(drafts, ({ members }) => [...members.keys()]));
  await Promise.all([...named].map((id) => baseline.view(id)));
  const days = new Map<Instant, Held>();
  const heldAt = (at: Instant): Held => cached(days, at, () => new Held(baseline, at));

  const pending: Wanted[] = [];
  for (const draft of drafts) {
    const { standard, members } = draft;
    const period = periodOf(members.values());
    const held = heldAt(period.from);
    const replaces = await replacedBy(draft, members, held);
    await keepUnnamed(standard, members, replaces, named, held);
    const { positionen, faults } = placeByRole(standard, [...members.values()]);
    for (const { member, field, code, message } of faults) {
      const own = member?.rows.find(({ subject }) => subject.id === member.id) ?? member?.rows[0];
      const hint = member && !member.rolle && own?.subject.id !== member.id ? ' Give it a row of its own.' : '';
      plan.faults.push({ row: (own ?? draft.rows[0]!).row, column: field, code, message: message + hint });
    }
    const wanted = { ...period, standard, rows: draft.rows, positionen, replaces };
    if (await isHeld(wanted, held)) continue;
    pending.push(wanted);
    warnOfEarlyEnd(wanted, plan.warnings);
  }
  if (plan.faults.length > 0) return plan;

  pending.sort((a, b) => a.from - b.from);
  for (const own of groupBy(pending, ({ from, until }) => `${from} ${until}`).values()) {
    const {
      from,
      until,
      rows: [first],
    } = own[0]!;
    // A new structure joins the others by its NeLo, and takes nothing from them.
    const isAddition = own.every(({ replaces, positionen }) => replaces.length === 0 && positionen.some(isNelo));
    const stated = isAddition ? own : pending.filter((one) => contains(one, from) && one.until >= until);
    const neighbours = isAddition ? [] : await neighboursOf(stated, named, heldAt(from), plan.warnings);
    const { id: lokationId, objekttyp } = first!.subject;
    plan.changes.push({
      row: first!.row,
      lokationId,
      objekttyp,
      stichtag: first!.stichtag,
      from,
      until: until < FOREVER ? until : undefined,
      senders: { ...first!.senders, NB: rows.find(({ senders }) => senders.NB)?.senders.NB },
      fields: {},
      itemPlaces: {},
      isExported: false,
      buendel: { strukturen: [...stated.map(inputOf), ...neighbours] },
    });
  }
  return plan;
}

function warnOfEarlyEnd({ rows, until }: Wanted, warnings: BundleFault[]): void {
  const staying = rows.filter((row) => row.until > until && !isNelo(row.subject)).map(({ subject }) => subject.id);
  const ending = rows.find((row) => row.until === until);
  if (!ending || staying.length === 0) return;
  const message = `The structure ends with this row on ${describeInstant(until)}, and leaves ${[...new Set(staying)].slice(0, 10).join(', ')} without a bundle. If only the supply ends, empty the row's end, and push lieferant as null from that day. Otherwise load the structure of those that stay from that day, in another file.`;
  warnings.push({ row: ending.row, column: 'struktur', code: 'BUENDEL_ENDS_EARLY', message });
}

/** The hub's structures that have one of these members. Rows without the main role may also add to the one behind their NeLo. */
async function replacedBy(draft: StrukturRows, members: Map<string, Member>, held: Held): Promise<Struktur[]> {
  const found = new Set<Struktur | undefined>();
  const all = [...members.values()];
  for (const member of all) if (!isNelo(member)) found.add((await held.of(member.id))?.struktur);
  found.delete(undefined);
  const nelo = found.size === 0 && !hasMainRole(draft) && all.find(isNelo);
  const behind =
    nelo && (await held.of(nelo.id))?.buendel.strukturen.filter(({ code }) => code === draft.standard.code);
  return behind && behind.length === 1 ? behind : ([...found] as Struktur[]);
}

/** Adds the members of which the table says nothing, as far as their role has room. A MaLo or MeLo stays only in its structure. */
async function keepUnnamed(
  standard: Standardstruktur,
  members: Map<string, Member>,
  replaces: readonly Struktur[],
  named: ReadonlySet<string>,
  held: Held,
): Promise<void> {
  const given = [...members.values()];
  const places = new Map<Member, string | undefined>();
  for (const { code, positionen } of replaces) {
    const before = findStandardstruktur(code);
    for (const position of positionen) {
      const { id, objekttyp } = position;
      const rolle = isNelo(position) ? 'NETZANSCHLUSS' : roleOf(before ?? standard, position);
      const own = members.get(id);
      if (own && before === standard) {
        own.rolle ??= rolle;
        if (own.rolle === rolle) places.set(own, position.vorgelagert);
      }
      if (own || (named.has(id) && !isNelo(position))) continue;
      const kind = standard.positionen.find((each) => each.rolle === rolle);
      const isSteuerung = objekttyp === 'STEUERBARE_RESSOURCE';
      const stays = before === standard || !['MARKTLOKATION', 'MESSLOKATION'].includes(objekttyp);
      const isFull =
        kind?.max === 1 && given.some((one) => one.objekttyp === objekttyp && (one.rolle ?? rolle) === rolle);
      if (!isSteuerung && (!kind || !stays || isFull)) continue;
      const kept = {
        id,
        objekttyp,
        rolle,
        rows: [],
        marktlokationen: isSteuerung ? await held.served(position) : undefined,
      };
      members.set(id, kept);
      if (before === standard) places.set(kept, position.vorgelagert);
    }
  }
  for (const [member, vorgelagert] of places) if (members.has(vorgelagert!)) member.vorgelagert ??= vorgelagert;
  for (const member of members.values())
    member.marktlokationen &&= member.marktlokationen.filter((id) => members.has(id));
}

async function isHeld({ standard, positionen, replaces: [only, other] }: Wanted, held: Held): Promise<boolean> {
  const plain = (all: readonly Position[]): Position[] => all.map(plainPosition).sort(byTypeAndId);
  if (other || only?.code !== standard.code || !equal(plain(only.positionen), plain(positionen))) return false;
  for (const member of positionen) {
    const wanted = member.marktlokationen && [...new Set(member.marktlokationen)].sort();
    if (wanted && !equal(wanted, (await held.served(member))!.toSorted())) return false;
  }
  return true;
}

/** The hub's other structures of this bundle, as the input of a push. Warns of the members that leave it. */
async function neighboursOf(
  stated: readonly Wanted[],
  named: ReadonlySet<string>,
  held: Held,
  warnings: BundleFault[],
): Promise<object[]> {
  const ids = new Set(idsIn(stated));
  const bundles = new Set<Buendel | undefined>();
  for (const id of new Set([...named, ...ids])) {
    const { buendel, struktur } = (await held.of(id)) ?? {};
    // A structure that moves to another NeLo leaves its neighbours behind.
    if (struktur?.positionen.filter(isNelo).every((nelo) => ids.has(nelo.id) || named.has(nelo.id)))
      bundles.add(buendel);
  }
  const rests = flatMap(bundles, (buendel) => buendel!.strukturen).flatMap(({ code, positionen }) => {
    const rest = positionen.filter((one) => isNelo(one) || !ids.has(one.id));
    const hangsTogether = !code && rest.some(({ objekttyp }) => objekttyp === 'MARKTLOKATION');
    return rest.length === positionen.length || hangsTogether ? [{ code, positionen: rest }] : [];
  });
  for (const id of idsIn(rests)) ids.add(id);
  for (const { replaces, rows } of stated) {
    const leaving = idsIn(replaces).filter((id) => !ids.has(id));
    if (leaving.length === 0) continue;
    const message = `This takes ${leaving.slice(0, 10).join(', ')}${leaving.length > 10 ? ' and others' : ''} out of the structure. Give each that stays a role.`;
    warnings.push({ row: rows[0]!.row, column: 'struktur', code: 'BUENDEL_MEMBER_LEAVES', message });
  }
  return Promise.all(
    rests.map(async ({ code, positionen }) => ({
      code,
      positionen: await Promise.all(
        positionen.map(async (position) => ({
          lokationId: position.id,
          objektcode: position.objektcode,
          vorgelagert: ids.has(position.vorgelagert!) ? position.vorgelagert : undefined,
          marktlokationen: isNelo(position) ? undefined : (await held.served(position))?.filter((id) => ids.has(id)),
        })),
      ),
    })),
  );
}

function inputOf({ standard, positionen }: Wanted): object {
  const mitglieder = positionen.toSorted(byTypeAndId).map((member) => ({
    lokationId: member.id,
    rolle: roleOf(standard, member),
    vorgelagert: member.vorgelagert,
    marktlokationen: member.marktlokationen,
  }));
  return { struktur: standard.struktur, mitglieder };
}
