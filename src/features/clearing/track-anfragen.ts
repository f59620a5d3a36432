import { OPERATOR } from '../../domain/view.js';
import { anfrageKindOf, clearedChangeOf } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import type { Writer } from '../../hub/writer.js';
import { isChange, type AnfrageStatus } from '../../katalog/clearing.js';
import { linksOf, mergeLinks } from '../../store/write/links.js';
import { readAnfrage, subjectOf } from './anfrage-content.js';
import type { Matches } from './match-answers.js';
import { loadSources, type Message } from './messages.js';
import { findAnswered, insertAnfragen, updateAnfragen, type AnsweredAnfrage } from './store/anfragen.js';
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

  const ended = (await findAnswered(sql, [...answered, ...opened])).map((row) => ({
    ...row,
    status: statusAfter(row),
    settledBy: row.antwort,
  }));
  await updateAnfragen(sql, ended);

  for (const { sender, vorgangsnummer, recipient, object, objekttyp, from, stammdaten, status } of [
    ...opened,
    ...ended,
  ]) {
    const anfrage = { sender, vorgangsnummer, status };
    for (const reader of new Set([sender, recipient, OPERATOR])) {
      writer.announce(reader, { lokationId: object, objekttyp, from, stammdaten, anfrage });
    }
  }
  return opened;
}

function statusAfter({ rejects, kind, code }: AnsweredAnfrage): AnfrageStatus {
  if (rejects) return 'BOUNCED';
  return isChange(kind, code ?? '') ? 'CHANGED' : 'UNCHANGED';
}
