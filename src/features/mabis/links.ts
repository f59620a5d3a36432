import { mabisKey } from '../../domain/mabis-keys.js';
import type { Instant, Period } from '../../domain/period.js';
import { during, spanAt } from '../../domain/timeline.js';
import type { View } from '../../domain/view.js';
import type { Reading, VisibleSlice } from '../../hub/read/reading.js';
import type { StammdatenOf } from '../../katalog/stammdaten/index.js';
import { mabisSliceAt, mabisView, scanMabis, type MabisSlice } from './objects.js';
import { deviations, dueForBilanzkreistreue, type Due } from './rules/bilanzkreistreue.js';
import { treueGaps, type Gap } from './rules/treue-gaps.js';

/** The definitions of the profiles that a MaLo names, as far as the reader has been sent them. */
export async function profildefinitionenOf({
  reading,
  slice,
  knownAt,
}: VisibleSlice): Promise<MabisSlice<'PROFILDEFINITION'>[]> {
  const { netzbetreiber, standardprofil, tagesparameterProfil, referenzprofil } = slice.values as Partial<
    StammdatenOf<'MARKTLOKATION'>
  >;
  const codes = new Set([standardprofil?.code, tagesparameterProfil?.code, referenzprofil].filter(Boolean));
  const views = await Promise.all(
    [...codes].map((code) => mabisView(reading, mabisKey('PROFILDEFINITION', { netzbetreiber, code }), knownAt)),
  );
  return views.flatMap((view) => mabisSliceAt<'PROFILDEFINITION'>(view, slice.at, knownAt) ?? []);
}

/** The Bilanzkreistreue that a MaLo's NB has stated for an instant. After a change of ÜNB, the active one is taken. */
export async function bilanzkreistreueOf({
  reading,
  slice,
  knownAt,
}: VisibleSlice): Promise<MabisSlice<'BILANZKREISTREUE'> | undefined> {
  const identity = { marktlokation: slice.lokationId, netzbetreiber: slice.values.netzbetreiber };
  let found: MabisSlice<'BILANZKREISTREUE'> | undefined;
  for await (const view of scanMabis(reading, 'BILANZKREISTREUE', identity, knownAt)) {
    if (!found?.values.aktiv) found = mabisSliceAt<'BILANZKREISTREUE'>(view, slice.at, knownAt) ?? found;
  }
  return found;
}

/** The fields in which a Bilanzkreistreue departs from its MaLo. Undefined where the reader does not see the MaLo. */
export async function deviationsOf(
  reading: Reading,
  { values, at, knownAt }: MabisSlice<'BILANZKREISTREUE'>,
): Promise<string[] | undefined> {
  const malo = await reading.view(values.marktlokation, knownAt);
  if (!malo || !spanAt(malo.access, at)) return undefined;
  const { due, gaps } = await dueOf(reading, malo, { from: at, until: at + 1 }, knownAt);
  return deviations(values, due[0], gaps);
}

export async function dueOf(
  reading: Reading,
  malo: View,
  period: Period,
  knownAt: Instant,
): Promise<{ due: Due[]; gaps: Gap[] }> {
  const ids = new Set(during(malo.track('tranchen'), period).flatMap(({ value }) => value as readonly string[]));
  const views = await Promise.all([...ids].sort().map((id) => reading.view(id, knownAt)));
  const tranchen = views.filter((view) => view !== undefined);
  return { due: dueForBilanzkreistreue(malo, tranchen, period), gaps: treueGaps(malo, tranchen, period) };
}
