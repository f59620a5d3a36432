import { OPERATOR } from '../../domain/view.js';
import { anfrageKindOf, clearedChangeOf } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import type { Writer } from '../../hub/writer.js';
import { isChange, type AnfrageStatus } from '../../katalog/clearing.js';
import type { Sql } from '../../store/sql.js';
import type { VorgangNumber } from '../../store/write/find-numbers.js';
import { linksOf, mergeLinks } from '../../store/write/links.js';
import { readAnfrage, subjectOf } from './anfrage-content.js';
import type { Matches } from './match-answers.js';
import { loadSources, type Message } from './messages.js';
import {
  findAnfragenByNumber,
  findAnswered,
  insertAnfragen,
  updateAnfragen,
  type AnsweredAnfrage,
} from './store/anfragen.js';
import type { Numbered } from './store/antworten.js';
import type { AnfrageRow } from './store/entities.js';

/** Opens the Anfragen among the messages, ends those that are answered, and tells both sides. It gives the new ones. */
export async function trackAnfragen(
  writer: Writer,
  messages: readonly Message[],
  { requests, answered }: Matches,
): Promise<AnfrageRow[]> {
  const { sql } = writer;
  const objections = messages.flatMap((message) => {
    const kind = clearedChangeOf(message.statement.pid ?? '') && anfrageKindOf(openVorgang(message.source));
    return kind ? [{ ...message, kind, answers: requests.get(message) ?? null }] : [];
  });
  const sources = await loadSources(
    sql,
    objections.flatMap(({ answers }) => answers ?? []),
  );

  const opened: AnfrageRow[] = [];
  for (const { statement, source, kind, answers } of objections) {
    const { id: vorgang, sender, recipient, vorgangsnummer } = statement;
    const { change, lokationen, erwartet, imSystem, demands } = readAnfrage(source, sources.get(answers ?? 0));
    const subject = subjectOf(lokationen, change);
    // Neither the Anfrage nor the change that it answers names an object.
    if (!subject) continue;
    const starts = (demands.length > 0 ? demands : [...erwartet, ...imSystem]).map(({ from }) => from);
    opened.push({
      vorgang,
      sender,
      vorgangsnummer,
      recipient,
      kind,
      answers,
      object: subject.id,
      objekttyp: subject.objekttyp,
      from: starts.length > 0 ? Math.min(...starts) : statement.nachrichtendatum,
      stammdaten: [...new Set(demands.map(({ path }) => path))].sort(),
      status: 'OPEN',
      settledBy: null,
    });
  }
  await insertAnfragen(sql, opened);
  await mergeLinks(
    sql,
    opened.flatMap(({ vorgang, object }) => linksOf(vorgang, [], [object])),
  );

  announce(writer, [...opened, ...(await endAnswered(sql, [...answered, ...opened]))]);
  return opened;
}

/**
 * Ends the Anfragen among the retracted Vorgänge. An Anfrage that a retracted answer had ended is open again, unless
 * another answer ends it. `unanswered` has the numbers that the retracted Vorgänge had answered. It gives the Anfragen
 * that have changed.
 */
export async function retractAnfragen(
  writer: Writer,
  retracted: readonly Numbered[],
  unanswered: readonly VorgangNumber[],
): Promise<AnfrageRow[]> {
  const { sql } = writer;
  const ids = new Set<number | null>(retracted.map(({ id }) => id));
  const changed = new Map<number, AnfrageRow>();
  for (const row of await findAnfragenByNumber(sql, [...retracted, ...unanswered])) {
    const status = ids.has(row.vorgang) ? 'RETRACTED' : ids.has(row.settledBy) ? 'OPEN' : undefined;
    if (status) changed.set(row.vorgang, { ...row, status, settledBy: null });
  }
  await updateAnfragen(sql, [...changed.values()]);
  for (const row of await endAnswered(sql, unanswered)) changed.set(row.vorgang, row);
  announce(writer, changed.values());
  return [...changed.values()];
}

async function endAnswered(sql: Sql, numbers: readonly VorgangNumber[]): Promise<AnfrageRow[]> {
  const ended = (await findAnswered(sql, numbers)).map((row) => ({
    ...row,
    status: statusAfter(row),
    settledBy: row.antwort,
  }));
  await updateAnfragen(sql, ended);
  return ended;
}

function announce(writer: Writer, rows: Iterable<AnfrageRow>): void {
  for (const { sender, vorgangsnummer, recipient, object, objekttyp, from, stammdaten, status } of rows) {
    const anfrage = { sender, vorgangsnummer, status };
    for (const reader of new Set([sender, recipient, OPERATOR])) {
      writer.announce(reader, { lokationId: object, objekttyp, from, stammdaten, anfrage });
    }
  }
}

function statusAfter({ rejects, kind, code }: AnsweredAnfrage): AnfrageStatus {
  if (rejects) return 'BOUNCED';
  return isChange(kind, code ?? '') ? 'CHANGED' : 'UNCHANGED';
}
