import { demandsOf, periodsStatedBy, type Demand, type Report } from '../../domain/report.js';
import type { LokationRef } from '../../domain/statement.js';
import {
  clearedChangeOf,
  readAnswerCodes,
  readReport,
  type AnswerCode,
} from '../../formats/utilmd/claims/read-rueckmeldung.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import { rereadVorgang, type VorgangSource } from '../../formats/utilmd/read/read-file.js';
import type { ChangePid } from '../../katalog/pids/change-pids.js';
import type { Sql } from '../../store/sql.js';
import { loadSources } from './messages.js';
import type { AnfrageRow } from './store/entities.js';

/** What an Anfrage says. All of it was written by its sender or its recipient, so both may see all of it. */
export interface AnfrageContent extends Report {
  change: ChangePid;
  /** The first Lokation of each Objekttyp that the Anfrage or the answered change names. */
  lokationen: LokationRef[];
  codes: AnswerCode[];
  demands: Demand[];
}

/** Reads an Anfrage. Where it is a Rückmeldung, `answered` is the change that it answers. */
export function readAnfrage(source: VorgangSource, answered?: VorgangSource): AnfrageContent {
  const vorgang = openVorgang(source);
  const change = clearedChangeOf(vorgang.pid)!;
  const report = readReport(vorgang, change);
  const [own, request] = [source, answered].map((one) => one && rereadVorgang(one, { idCheck: 'warn' }));
  const named = [...own!.lokationen, ...(request?.lokationen ?? [])];
  const held = report.imSystem.length > 0 ? report.imSystem : periodsStatedBy(request?.statement ?? { claims: [] });
  return {
    ...report,
    change,
    lokationen: change.objekttypen.flatMap((type) => named.find(({ objekttyp }) => objekttyp === type) ?? []),
    codes: readAnswerCodes(vorgang.head),
    demands: demandsOf(report.erwartet, held),
  };
}

export async function loadAnfragen(sql: Sql, rows: readonly AnfrageRow[]): Promise<AnfrageContent[]> {
  const sources = await loadSources(
    sql,
    rows.flatMap(({ vorgang, answers }) => [vorgang, answers ?? []].flat()),
  );
  return rows.map(({ vorgang, answers }) => readAnfrage(sources.get(vorgang)!, sources.get(answers ?? 0)));
}

/** The object that a change is about: the Tranche where one is named beside the MaLo; for a bundle, its first MaLo. */
export function subjectOf(lokationen: readonly LokationRef[], change: ChangePid): LokationRef | undefined {
  const ofType = (type: string | undefined): LokationRef | undefined =>
    lokationen.find(({ objekttyp }) => objekttyp === type);
  return (change.kind === 'values' ? ofType('TRANCHE') : undefined) ?? ofType(change.objekttypen[0]) ?? lokationen[0];
}
