import { positionsOf } from '../../domain/buendel/positions.js';
import { BUENDEL } from '../../domain/edges.js';
import { hasFormOf } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import type { Buendel } from '../../domain/state.js';
import { Unreadable } from '../../formats/csv/problem.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import { findStandardstruktur, type Standardstruktur } from '../../katalog/buendelstrukturen.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { Baseline } from './baseline.js';
import type { Joined } from './joined-rows.js';

const BY_ROLE = 'Give such a bundle with the columns Struktur, Rolle and Bündel.';

/**
 * The bundle of a flat row's MaLo and the objects beside it. Undefined where the hub's bundle holds them already, and
 * says more than the row can. A row never takes other MaLos, TRs or the like out of a bundle.
 */
export async function flatBundleOf(
  read: ReadRow,
  from: Instant,
  shared: Joined['shared'],
  baseline: Baseline,
): Promise<object | undefined> {
  const { lokationId, parts = [] } = read;
  if (read.objekttyp !== 'MARKTLOKATION' || !hasFormOf(lokationId, read.objekttyp) || !read.parts) return undefined;
  const [own, ...ofParts] = await Promise.all([read, ...parts].map((each) => baseline.visible(each.lokationId, from)));
  const standard = structureFor(parts, { ...own?.slice.values, ...read.fields.NB });
  if (parts.length === 0 && !standard) return undefined;

  const { strukturen = [] } = (own?.slice.values[BUENDEL] ?? {}) as Partial<Buendel>;
  const held = positionsOf({ strukturen });
  const named = new Set([lokationId, ...parts.map((part) => part.lokationId)]);
  const unnamed = held.filter(({ id }) => !named.has(id));
  const lost = unnamed.find(({ objekttyp }) => objekttyp !== 'MESSLOKATION');
  if (new Set(held.map(({ id }) => id).filter((id) => named.has(id))).size === named.size) {
    const code = strukturen[0]!.code ?? standard?.code;
    if (lost || (unnamed.length === 0 && code !== standard?.code)) return undefined;
  } else if (lost) {
    const message = `The row would change the bundle of ${lokationId}, and take ${lost.id} out of it. ${BY_ROLE}`;
    throw new Unreadable('BUNDLE_NEEDED', message);
  }
  if (shared) {
    const message = `Row ${shared.row} names ${shared.lokationId} for another MaLo, so the two are in one bundle, whose structure the rows do not tell. ${BY_ROLE}`;
    throw new Unreadable('BUNDLE_NEEDED', message);
  }
  for (const { slice } of ofParts.filter((part) => part !== undefined)) {
    const other = ((slice.values.marktlokationen ?? []) as string[]).find((id) => id !== lokationId);
    if (other)
      throw new Unreadable('BUNDLE_NEEDED', `In the hub, ${slice.lokationId} serves the MaLo ${other}. ${BY_ROLE}`);
  }

  const positionen = [read, ...parts].map((member) => ({
    lokationId: member.lokationId,
    objekttyp: member.objekttyp,
    objektcode: standard?.positionen.find(({ objekttyp }) => objekttyp === member.objekttyp)?.objektcode,
  }));
  return { strukturen: [{ code: standard?.code, positionen }] };
}

/** The structure of the Codeliste for one MaLo and these objects, where just one fits. */
function structureFor(
  parts: readonly ReadRow[],
  malo: Readonly<Record<string, unknown>>,
): Standardstruktur | undefined {
  const count = (type: Objekttyp): number => parts.filter(({ objekttyp }) => objekttyp === type).length;
  const [melos, generates] = [count('MESSLOKATION'), malo.energierichtung === 'ERZEUGUNG'];
  if (melos === 1 && count('NETZLOKATION') <= 1)
    return findStandardstruktur(generates ? '9992000000034' : '9992000000026');
  if (generates) return undefined;
  if (melos === 0 && malo.messtechnischeEinordnung === 'KEINE_MESSUNG') return findStandardstruktur('9992000000018');
  // In a Summenmessung, any other object would have to say behind which MeLo it lies.
  return melos > 1 && melos === parts.length ? findStandardstruktur('9992000000109') : undefined;
}
