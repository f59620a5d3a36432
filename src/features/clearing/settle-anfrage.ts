import { outside } from '../../domain/timeline.js';
import { OPERATOR } from '../../domain/view.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import { asActor } from '../../hub/change-sets/acts.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { readPush, type ZeitscheibeInput } from '../../hub/intake/read-push.js';
import { sendsFor } from '../../hub/senders.js';
import { submissionOf } from '../../hub/submission.js';
import { BEARBEITUNGSSTAND, outcomeOf, settlingTree } from '../../katalog/clearing.js';
import type { Marktrolle } from '../../katalog/market.js';
import { findVorgangHeaders } from '../../store/read/find-vorgaenge.js';
import type { Sql } from '../../store/sql.js';
import { Content } from '../distribution/plan/content.js';
import { resend } from '../distribution/resend.js';
import type { Numbering } from '../outbox/message.js';
import { send } from '../outbox/send.js';
import { refuseErrors, requireRolle } from './acting.js';
import { loadAnfragen, type AnfrageContent } from './anfrage-content.js';
import { reportedDifferences } from './compare/compare.js';
import { routesAbout, type Situation } from './compare/schiefstaende.js';
import { readAnfrageById } from './read-anfragen.js';
import { loadSituations } from './situations.js';
import { findAnfragenByNumber } from './store/anfragen.js';
import type { AnfrageRow } from './store/entities.js';
import { pushesFor, requireChange } from './take-over.js';
import { bearbeitungsstandSegments } from './utilmd/bearbeitungsstand.js';
import { berechtigtenRolle } from './views.js';

export interface Settlement {
  id: string;
  decision: 'CHANGE' | 'REFUSE';
  /** The change to make in place of the expected values. Empty where the change has been made already. */
  zeitscheiben?: readonly ZeitscheibeInput[] | null;
}

/** Makes the change, if any, and writes the Bearbeitungsstand, in one transaction. */
export async function settleAnfrage(
  hub: Hub,
  caller: Caller,
  { id, decision, zeitscheiben }: Settlement,
): Promise<AnfrageRow> {
  requireWriter(caller);
  const party = caller.kind === 'party' ? caller.marktpartnerId : OPERATOR;
  const found = await readAnfrageById(hub, party, id);
  if (!found)
    throw new HubError(
      'NOT_FOUND',
      `id: you have no Anfrage ${JSON.stringify(id.slice(0, 100))}. Take one from \`anfragen\`.`,
    );
  const { sender: berechtigter, recipient: verantwortlicher, object, kind } = found;
  if (party !== OPERATOR && party !== verantwortlicher) {
    throw new HubError(
      'FORBIDDEN',
      `This Anfrage is for ${verantwortlicher} to settle. Wait for its Bearbeitungsstand.`,
    );
  }
  if (decision === 'REFUSE' && zeitscheiben) {
    throw new HubError(
      'BAD_USER_INPUT',
      'zeitscheiben: a refusal changes nothing. Leave them out, or decide on CHANGE.',
    );
  }

  return asActor(hub, caller, 'ANFRAGE', async (writer) => {
    const { sql } = writer;
    const now = Date.now();
    const current = async (): Promise<AnfrageRow> =>
      (await findAnfragenByNumber(sql, [found])).find(({ vorgang }) => vorgang === found.vorgang)!;
    const row = await current();
    if (row.status !== 'OPEN') {
      throw new HubError('ALREADY_SETTLED', `This Anfrage is ${row.status} already. Push any further change as usual.`);
    }
    const content = (await loadAnfragen(sql, [row]))[0]!;
    requireRolle(caller, [content.change.sender], BEARBEITUNGSSTAND);
    const situation = (await loadSituations(hub, sql, [object], now))(object);
    const wrongFrom = firstWrongCopy(row, content, situation);
    const ebd = settlingTree(content.change, rolleOfAsker(row, content, situation), kind)!;
    const changes = decision === 'CHANGE';
    const stand = {
      ebd,
      ...outcomeOf({ kind, changes, expects: content.erwartet.length > 0, copyAgrees: wrongFrom === undefined }),
    };

    const pushes = !changes
      ? []
      : zeitscheiben
        ? [{ lokationId: object, zeitscheiben }]
        : await pushesFor(sql, row, content, situation);
    const stamp = await writer.begin();
    const submissions = pushes
      .filter((push) => push.zeitscheiben.length > 0)
      .map((push, index) => {
        const input = { ...push, sender: verantwortlicher, vorgangsnummer: `ANFRAGE-${stamp}-${index + 1}` };
        const senderRolle = caller.kind === 'party' ? caller.rolle : undefined;
        return submissionOf(caller, 'PUSH', readPush(input, { senderRolle, idCheck: hub.settings.idCheck, now }));
      });
    const receipts = await writer.submit(submissions);
    refuseErrors(receipts.flatMap(({ problems }) => problems));
    if (changes) await requireChange(hub, sql, row, content, situation);

    const travels = sendsFor(hub, verantwortlicher) && (await cameAsFile(hub, sql, row));
    const write = (numbering: Numbering): ReturnType<typeof bearbeitungsstandSegments> =>
      bearbeitungsstandSegments(stand, row.vorgangsnummer, numbering);
    const parties = { sender: verantwortlicher, recipient: berechtigter };
    await send(hub, writer, [{ ...parties, type: 'IFTSTA', write, journalOnly: !travels }], now);
    if (wrongFrom !== undefined && sendsFor(hub, verantwortlicher)) {
      const again = await resend(
        hub,
        writer,
        { ...parties, lokationId: object, pid: content.change.pid, from: wrongFrom },
        now,
      );
      // The Bearbeitungsstand promises that the data follows.
      refuseErrors(again.problems);
    }
    return current();
  });
}

/** Step 10 of E_0573. The copy is compared with what the asker is entitled to, so the answer code tells it nothing else. */
function firstWrongCopy(row: AnfrageRow, content: AnfrageContent, situation: Situation): number | undefined {
  const { truth, version } = situation;
  const route = routesAbout(row.object, situation).find(
    ({ sender, recipient, use, order }) =>
      sender === row.recipient && recipient === row.sender && use.pid === content.change.pid && order === undefined,
  );
  if (!route) return undefined;
  const owed = truth.on(route);
  const objection = { ...content, vorgang: row.vorgang, open: false };
  const wrong = reportedDifferences(new Content(route, truth, version), owed, [], [objection]);
  // Data for a time that is not the asker's is wrong too.
  const surplus = outside(
    content.imSystem.filter(({ values }) => values),
    owed,
  );
  const starts = [...wrong, ...surplus].map(({ from }) => from);
  return starts.length > 0 ? Math.min(...starts) : undefined;
}

function rolleOfAsker(row: AnfrageRow, { change, codes }: AnfrageContent, { truth }: Situation): Marktrolle {
  const rollen = Object.keys(change.ebd) as Marktrolle[];
  const byTree = rollen.find((rolle) => change.ebd[rolle] === codes[0]?.ebd);
  return byTree ?? berechtigtenRolle(change, truth.view(row.object, row.sender)) ?? rollen[0]!;
}

/** An Anfrage that was only raised through the API is unknown to its sender's other systems. */
async function cameAsFile(hub: Hub, sql: Sql, { vorgang, sender }: AnfrageRow): Promise<boolean> {
  return sendsFor(hub, sender) || (await findVorgangHeaders(sql, [vorgang]))[0]!.origin === 'UTILMD';
}
