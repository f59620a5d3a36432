import type { Hub, RetractedVorgang } from '../../hub/hub.js';
import type { Writer } from '../../hub/writer.js';
import { numberKey } from '../../store/write/find-numbers.js';
import { objectsTouchedBy } from '../distribution/after-retraction.js';
import { loadSources, type Message } from './messages.js';
import { deleteAntworten, findAsked } from './store/antworten.js';
import { deleteFristenOf } from './store/fristen.js';
import { markForIndexing } from './store/schiefstaende.js';
import { retractAnfragen } from './track-anfragen.js';
import { reopenFristen, withdrawnBy } from './track-fristen.js';

/** Leaves answers, Anfragen, Fristen and Schiefstände as they would be had these Vorgänge never come. */
export async function clearAfterRetraction(
  hub: Hub,
  writer: Writer,
  vorgaenge: readonly RetractedVorgang[],
): Promise<void> {
  const { sql } = writer;
  const retracted = vorgaenge.map(({ statement }) => statement).filter(({ recipient }) => recipient !== undefined);
  await deleteFristenOf(sql, retracted);
  const answers = await deleteAntworten(sql, retracted);
  const unanswered = [...new Map(answers.map((row) => [numberKey(row), row])).values()];
  const anfragen = await retractAnfragen(writer, retracted, unanswered);

  const revived = (await withdrawnBy(sql, retracted)).map((one) => ({
    ...one,
    kind: 'ANTWORT' as const,
    rejects: false,
  }));
  const asked = await findAsked(sql, [...unanswered, ...revived]);
  const sources = await loadSources(
    sql,
    asked.map(({ statement }) => statement.id),
  );
  const messages = asked.map(
    ({ statement, inOutbox }) => ({ statement, source: sources.get(statement.id), journalOnly: !inOutbox }) as Message,
  );
  await reopenFristen(hub, sql, messages, [...answers, ...revived]);

  await markForIndexing(sql, [
    ...new Set([
      ...vorgaenge.flatMap(objectsTouchedBy),
      ...asked.flatMap(({ lokationen }) => lokationen),
      ...anfragen.map(({ object }) => object),
    ]),
  ]);
}
