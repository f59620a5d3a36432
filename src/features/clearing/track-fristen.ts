import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { Statement } from '../../domain/statement.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import type { Hub } from '../../hub/hub.js';
import { sendsFor } from '../../hub/senders.js';
import { ANSWER_FRISTEN } from '../../katalog/fristen.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import type { Sql } from '../../store/sql.js';
import { numberKey, type VorgangNumber } from '../../store/write/find-numbers.js';
import { subjectOf } from './anfrage-content.js';
import { antwortDue, aperakDue, bearbeitungsstandDue, rueckmeldungDue } from './frist-rules.js';
import type { Message } from './messages.js';
import { answersWith, clearingOf } from './settings.js';
import { findAnfragenByNumber } from './store/anfragen.js';
import { findAsked } from './store/antworten.js';
import type { AnfrageRow, AntwortRow, FristKind, FristRow } from './store/entities.js';
import { deleteMetFristen, insertFristen } from './store/fristen.js';
import { berechtigtenRolle, loadViews, needsViewForRolle } from './views.js';

/** Opens the Fristen that the messages start, and closes those that are met, in whichever order the two have come. */
export async function trackFristen(
  hub: Hub,
  sql: Sql,
  messages: readonly Message[],
  anfragen: readonly AnfrageRow[],
  answered: readonly VorgangNumber[],
): Promise<void> {
  const rows = await fristenOf(hub, sql, messages, anfragen);
  await insertFristen(sql, rows);
  const withdrawn = await withdrawnBy(
    sql,
    messages.map(({ statement }) => statement),
  );
  await deleteMetFristen(sql, [...answered, ...rows, ...withdrawn]);
}

/** The requests whose Stornierung is confirmed by any of these Vorgänge. */
export async function withdrawnBy(sql: Sql, statements: readonly Statement[]): Promise<VorgangNumber[]> {
  const stornierungen = statements.flatMap(({ pid, refersTo }) => (pid === '55023' && refersTo) || []);
  if (stornierungen.length === 0) return [];
  return (await findAsked(sql, stornierungen)).flatMap(({ statement }) => statement.refersTo ?? []);
}

/** Opens again those Fristen of the messages that the retracted `answers` had met, unless another answer meets them. */
export async function reopenFristen(
  hub: Hub,
  sql: Sql,
  messages: readonly Message[],
  answers: readonly Pick<AntwortRow, 'sender' | 'vorgangsnummer' | 'kind' | 'rejects'>[],
): Promise<void> {
  const byNumber = groupBy(answers, numberKey);
  const rows = (await fristenOf(hub, sql, messages, await findAnfragenByNumber(sql, answers))).filter((row) =>
    byNumber.get(numberKey(row))!.some(({ kind, rejects }) => rejects || kind === row.kind),
  );
  await insertFristen(sql, rows);
  await deleteMetFristen(sql, rows);
}

async function fristenOf(
  hub: Hub,
  sql: Sql,
  messages: readonly Message[],
  anfragen: readonly AnfrageRow[],
): Promise<FristRow[]> {
  const settings = clearingOf(hub);
  const kinds = new Map(anfragen.map(({ vorgang, kind }) => [vorgang, kind]));
  const rows: FristRow[] = [];
  const open = ({ statement }: Message, kind: FristKind, due: Instant | undefined): void => {
    const { id: vorgang, sender, vorgangsnummer, recipient: debtor } = statement;
    if (due !== undefined) rows.push({ sender, vorgangsnummer, kind, vorgang, debtor, due });
  };

  for (const message of messages) {
    const { id, pid, origin, nachrichtendatum: sent } = message.statement;
    if (pid === undefined) continue;
    // Only the hub's own messages wait for an APERAK, as a received one gets it at once. Where the hub writes no
    // APERAK, we assume that its gateway passes none on to it either.
    const awaitsAperak = origin === 'HUB' && !message.journalOnly && answersWith(hub, 'aperak');
    if (awaitsAperak) open(message, 'APERAK', aperakDue(pid, sent));
    if (ANSWER_FRISTEN.has(pid)) open(message, 'ANTWORT', antwortDue(openVorgang(message.source), sent));
    if (kinds.has(id)) open(message, 'BEARBEITUNGSSTAND', bearbeitungsstandDue(pid, kinds.get(id)!, sent, settings));
  }
  for (const message of await awaitingRueckmeldung(hub, sql, messages)) {
    const { pid, nachrichtendatum } = message.statement;
    open(message, 'RUECKMELDUNG', rueckmeldungDue(pid!, nachrichtendatum, settings));
  }
  return rows;
}

/**
 * The changes that await a Rückmeldung. Only those from or to the hub's own parties count, or a load of others' history
 * would open millions of Fristen.
 */
async function awaitingRueckmeldung(hub: Hub, sql: Sql, messages: readonly Message[]): Promise<Message[]> {
  const changes = messages.flatMap((message) => {
    const { pid = '', sender, recipient, lokationen } = message.statement;
    const change = sendsFor(hub, sender) || sendsFor(hub, recipient) ? CHANGE_PIDS.get(pid) : undefined;
    return change ? [{ message, change, id: subjectOf(lokationen, change)?.id }] : [];
  });
  const views = await loadViews(
    sql,
    changes.flatMap(({ id, change }) => (id && needsViewForRolle(change) ? id : [])),
  );
  return changes
    .filter(({ message, change, id }) => berechtigtenRolle(change, views(id, message.statement.recipient)))
    .map(({ message }) => message);
}
