// A hub without a server, and so without its workers, whose clock a test sets.
import { afterAll, beforeAll, expect } from 'vitest';
import { openHub } from '../../src/app.js';
import { answerRequest } from '../../src/features/ebd/answer-request.js';
import { decide } from '../../src/features/ebd/decide.js';
import type { Details } from '../../src/features/ebd/dossier/details.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import type { Hub, HubOptions } from '../../src/hub/hub.js';
import { ingest } from '../../src/hub/intake/ingest.js';
import { pushMany } from '../../src/hub/intake/push.js';
import type { Said } from '../distribution/stammdaten.js';
import { borrowTestDatabase } from '../support/borrowed-database.js';
import { epoch, type LocalTime } from '../support/messages/dates.js';
import { edifact, LF_A, LF_B, MSB, NB, UENB } from '../support/messages/index.js';
import { nextNumber, type Vorgang } from '../support/messages/vorgang.js';

export interface Given {
  /** By tree and step, as in `'E_0624/60': false`. */
  answers?: Record<string, boolean>;
  overrule?: boolean;
  details?: Details;
  now?: LocalTime;
}

export const answersOf = ({ answers = {}, overrule }: Given) =>
  Object.entries(answers).map(([key, answer]) => ({
    ebd: key.split('/')[0]!,
    step: key.split('/')[1]!,
    answer,
    overrule,
  }));

export function useDesk(options: () => Partial<HubOptions>) {
  let hub: Hub;
  let drop: () => Promise<void>;
  beforeAll(async () => {
    const database = await borrowTestDatabase();
    drop = database.drop;
    hub = await openHub({ sendFor: [NB, LF_A, LF_B, MSB, UENB], ...options(), database: database.location });
  });
  afterAll(async () => {
    await hub.close();
    await drop();
  });

  const inputOf = ({ sender, nr }: Pick<Vorgang, 'sender' | 'nr'>, given: Given) => ({
    request: { sender, vorgangsnummer: nr },
    answers: answersOf(given),
    details: given.details,
  });
  const clockOf = ({ sent }: Vorgang, { now }: Given) => (now ? epoch(now) : epoch(sent) + 60_000);

  return {
    get hub() {
      return hub;
    },

    async state(...said: Said[]) {
      const inputs = said.map(({ sender, id, field, from, until, values }) => ({
        sender,
        lokationId: id,
        vorgangsnummer: nextNumber(),
        nachrichtendatum: epoch('2025-06-06'),
        zeitscheiben: [{ from: epoch(from), until: until ? epoch(until) : null, [field]: values }],
      }));
      for await (const receipts of pushMany(hub, OPERATOR_CALLER, inputs)) {
        expect(receipts.filter(({ status }) => status !== 'APPLIED')).toEqual([]);
      }
    },

    /** As if each had reached the hub in the minute in which it was sent. */
    async receive(...vorgaenge: Vorgang[]) {
      for await (const { receipts, problems } of ingest(hub, OPERATOR_CALLER, edifact(...vorgaenge))) {
        expect([...problems, ...receipts.filter(({ status }) => status === 'REJECTED')]).toEqual([]);
      }
      const numbers = vorgaenge.map(({ nr }) => nr);
      await hub.database.query('update vorgang set known = nachrichtendatum where vorgangsnummer = any($1)', [numbers]);
    },

    /** A minute after the request, unless `now` is given. */
    decide: (request: Vorgang, given: Given = {}) =>
      decide(hub, OPERATOR_CALLER, inputOf(request, given), clockOf(request, given)),

    answer: (request: Vorgang, given: Given = {}) =>
      answerRequest(hub, OPERATOR_CALLER, inputOf(request, given), () => clockOf(request, given)),

    /** What the outbox holds of these entries of the journal. */
    async written(ids: readonly number[]) {
      const rows = await hub.database.query<{ content: Buffer; pid: string; recipient: string; nr: string }>(
        `select content, pid, outbox.recipient, vorgangsnummer as nr from outbox join vorgang on id = last_vorgang
          where id = any($1) order by id`,
        [ids],
      );
      return rows.map((row) => ({ ...row, text: row.content.toString('latin1') }));
    },
  };
}
