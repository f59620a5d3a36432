import { groupBy } from '../../domain/groups.js';
import { warning } from '../../domain/problem.js';
import { quote } from '../../edifact/problem.js';
import { clearedChangeOf } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import { parseSource } from '../../formats/utilmd/read/read-file.js';
import { readServiceAnswer } from '../../formats/utilmd/read/read-service.js';
import type { Hub } from '../../hub/hub.js';
import { sendsFor } from '../../hub/senders.js';
import type { LateWarning } from '../../hub/verdict.js';
import { BEARBEITUNGSSTAND } from '../../katalog/clearing.js';
import { ZUORDNUNG_ANSWERS } from '../../katalog/fristen.js';
import type { Sql } from '../../store/sql.js';
import { numberKey, type VorgangNumber } from '../../store/write/find-numbers.js';
import type { Message } from './messages.js';
import { findInInterchanges, findNumbered, type Numbered } from './store/antworten.js';
import type { AntwortRow } from './store/entities.js';
import { readBearbeitungsstand } from './utilmd/bearbeitungsstand.js';

/** A message that answers an earlier Vorgang or interchange. */
interface Answer extends Pick<AntwortRow, 'kind' | 'rejects' | 'code'> {
  message: Message;
  /** The numbers that the answered Vorgang may have. Empty where a whole interchange is answered. */
  names: VorgangNumber[];
  interchange?: string;
}

export interface Matches {
  /** One row for each Vorgang that an answer names. */
  answered: AntwortRow[];
  warnings: LateWarning[];
  /** The journal ID of each answer's request, where the hub has that request. */
  requests: Map<Message, number>;
}

/** Finds the Vorgänge that the answers among these messages answer. It writes nothing. */
export async function matchAnswers(hub: Hub, sql: Sql, messages: readonly Message[]): Promise<Matches> {
  const answers = messages.flatMap((message) => answerIn(message) ?? []);
  const requests = new Map<Message, number>();
  const warnings: LateWarning[] = [];
  if (answers.length === 0) return { answered: [], warnings, requests };

  const journalled = await findNumbered(
    sql,
    answers.flatMap(({ names }) => names),
  );
  const byNumber = new Map<string, Numbered>(
    [...journalled, ...messages.map(({ statement }) => statement)].map((one) => [numberKey(one), one]),
  );
  const references = answers.flatMap(({ names, interchange }) => (names.length === 0 ? interchange! : []));
  const byInterchange = groupBy(await findInInterchanges(sql, references), ({ reference }) => reference);

  const rows = answers.flatMap(({ message, names, interchange, ...said }): AntwortRow[] => {
    const { id, sender: answerer, recipient } = message.statement;
    const candidates =
      names.length > 0 ? names.flatMap((name) => byNumber.get(numberKey(name)) ?? []) : byInterchange.get(interchange!);
    const found = candidates?.filter((one) => one.sender === recipient && one.recipient === answerer) ?? [];
    if (found[0]) requests.set(message, found[0].id);
    else if (sendsFor(hub, recipient) && said.kind !== 'ANTWORT')
      warnings.push(unmatched(message, names[0], interchange));
    // A refused Vorgang may come again under the same number, corrected, so a refusal does not wait for it.
    return (found.length > 0 || said.rejects ? found : names.slice(0, 1)).map(({ sender, vorgangsnummer }) => {
      return { sender, vorgangsnummer, vorgang: id, answerer, ...said };
    });
  });
  return { answered: rows, warnings, requests };
}

function answerIn(message: Message): Answer | undefined {
  const { pid, refersTo, sender, recipient } = message.statement;
  if (pid === undefined) {
    const { type: kind, accepted, interchange, vorgangsnummern } = readServiceAnswer(parseSource(message.source));
    // The hub's own APERAK refuses only a rejected Vorgang. It must not be filed under an accepted one that has the
    // same number.
    if (kind === 'APERAK' && !accepted && message.statement.origin === 'HUB') return undefined;
    const names = vorgangsnummern.map((vorgangsnummer) => ({ sender: recipient, vorgangsnummer }));
    return { message, kind, rejects: !accepted, code: null, names, interchange };
  }
  if (!refersTo) return undefined;
  const common = { message, rejects: false, code: null, names: [refersTo] };
  if (pid === BEARBEITUNGSSTAND) {
    const stand = readBearbeitungsstand(parseSource(message.source).segments);
    return stand && { ...common, kind: 'BEARBEITUNGSSTAND', code: stand.code };
  }
  if (clearedChangeOf(pid)) return { ...common, kind: 'RUECKMELDUNG' };
  return ZUORDNUNG_ANSWERS.has(pid) || refersTo.sender === sender ? { ...common, kind: 'ANTWORT' } : undefined;
}

function unmatched({ statement }: Message, name: VorgangNumber | undefined, interchange = ''): LateWarning {
  const what = name ? `Vorgang ${quote(name.vorgangsnummer)}` : `interchange ${quote(interchange)}`;
  const text = `It answers the ${what}, but the hub has none from ${statement.recipient} to ${statement.sender}. Check the reference.`;
  return { journalId: statement.id, problem: warning('UNMATCHED_ANSWER', text) };
}
