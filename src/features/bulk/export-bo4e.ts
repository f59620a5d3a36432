import { idsIn } from '../../domain/buendel/positions.js';
import { BUENDEL } from '../../domain/edges.js';
import { runUnder } from '../../domain/view-buendel.js';
import type { Bo4e } from '../../formats/bo4e/shape.js';
import { toBo4e, type Snapshot } from '../../formats/bo4e/to-bo4e.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { readBuendel } from '../../hub/read/buendel.js';
import type { VisibleSlice } from '../../hub/read/reading.js';
import { buendelInput } from './export-csv.js';
import { portfolioPages, type Selection } from './portfolio-pages.js';
import { visibleValues } from './visible-values.js';

/** A slice as a business object. Undefined for a Tranche, which BO4E does not have. */
export async function bo4eOf(visible: VisibleSlice): Promise<Bo4e | undefined> {
  const { lokationId, objekttyp, from, until } = visible.slice;
  if (objekttyp === 'TRANCHE') return undefined;
  const [values, buendel] = await Promise.all([visibleValues(visible), buendelOf(visible)]);
  const members = new Set(idsIn(buendel?.strukturen ?? []));
  const marktlokationen = ((values.marktlokationen ?? []) as string[]).filter((id) => members.has(id));
  return toBo4e({ lokationId, objekttyp, from, until, values: { ...values, marktlokationen }, buendel });
}

/** The caller's portfolio at a date as a JSON array, with one object on each line. */
export async function* exportBo4e(hub: Hub, caller: Caller, selection: Selection): AsyncGenerator<Buffer | string> {
  let count = 0;
  const write = async (objects: VisibleSlice[]): Promise<string> =>
    (await Promise.all(objects.map(bo4eOf)))
      .map((object) => (object ? `${count++ === 0 ? '[' : ','}\n${JSON.stringify(object)}` : ''))
      .join('');
  for await (const page of portfolioPages(hub, caller, selection, write)) if (page.length > 0) yield page;
  yield count === 0 ? '[]\n' : '\n]\n';
}

async function buendelOf(visible: VisibleSlice): Promise<Snapshot['buendel']> {
  const seen = await readBuendel(visible);
  if (!seen) return undefined;
  const strukturen = seen.strukturen.map(({ code, positionen }) => ({
    code,
    positionen: positionen.map(({ member: { slice }, objektcode, vorgelagert }) => ({
      id: slice.lokationId,
      objekttyp: slice.objekttyp,
      objektcode,
      vorgelagert: vorgelagert?.slice.lokationId,
    })),
  }));
  const positionen = strukturen.flatMap((struktur) => struktur.positionen);
  const isWired =
    positionen.some(({ vorgelagert }) => vorgelagert) ||
    positionen.filter(({ objekttyp }) => objekttyp === 'MARKTLOKATION').length > 1;
  return {
    strukturen,
    input: isWired ? await buendelInput(visible) : undefined,
    ...runUnder(visible.view, BUENDEL, visible.slice.at),
  };
}
