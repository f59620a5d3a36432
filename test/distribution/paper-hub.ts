import { expect } from 'vitest';
import { emptyState, fold } from '../../src/domain/fold/fold.js';
import { foldKeys } from '../../src/domain/fold/keys.js';
import { FOREVER } from '../../src/domain/period.js';
import { hasError } from '../../src/domain/problem.js';
import type { ObjectState } from '../../src/domain/state.js';
import type { Statement, StatementDraft } from '../../src/domain/statement.js';
import { describeInstant } from '../../src/domain/time.js';
import { writeInterchange } from '../../src/edifact/write-interchange.js';
import type { Retraction } from '../../src/features/distribution/plan/corrections.js';
import { Planner, type Owed } from '../../src/features/distribution/plan/plan.js';
import { sifted } from '../../src/features/distribution/plan/repeats.js';
import { readFile } from '../../src/formats/utilmd/read/read-file.js';
import { messageIdentifier, versionInForce } from '../../src/formats/utilmd/version-in-force.js';
import { utilmdHeader, vorgangSegments } from '../../src/formats/utilmd/write/frame.js';
import { readPush } from '../../src/hub/intake/read-push.js';
import { epoch } from '../support/messages/index.js';
import type { Said } from './stammdaten.js';

export type Letter = Owed & { bytes: Buffer };

/** The hub's readers, fold and planner with a journal in memory, and a clock that the test sets. */
export class PaperHub {
  readonly journal: Statement[] = [];
  /** What a commit leaves of an object of which nothing counts any more. */
  private readonly emptied = new Map<string, ObjectState>();
  private readonly retractions: Retraction[] = [];

  constructor(public now: string) {}

  get objects() {
    return new Map([...this.emptied, ...fold(this.journal.filter((one) => foldKeys(one).length > 0)).objects]);
  }

  push(all: readonly Said[], { alreadyCommunicated = false } = {}) {
    for (const said of all) expect(this.tryPush(said, alreadyCommunicated)).toEqual([]);
    return this;
  }

  /** A first load that all know of. It skips the fold's verdict on each push, which is most of the cost. */
  load(all: readonly Said[]) {
    for (const said of all) {
      const { statement } = this.read(said, true);
      if (statement) this.add(statement);
    }
    return this;
  }

  /** Retracts the newest pushes. Each leaves an empty statement, which keeps the IDs apart. */
  retract(count = 1) {
    for (const [id, { objekttyp }] of this.objects) this.emptied.set(id, emptyState(id, objekttyp));
    const pushes = this.journal.filter(({ origin, claims }) => origin === 'PUSH' && claims.length > 0);
    for (const push of pushes.slice(-count)) {
      Object.assign(push, { claims: [], communicated: undefined });
      this.retractions.push({ id: push.id, retracted: epoch(this.now) });
    }
    return this;
  }

  at(now: string) {
    this.now = now;
    return this;
  }

  /** Its errors. With any, it is not journalled. */
  tryPush(said: Said, alreadyCommunicated = false) {
    const { statement, problems } = this.read(said, alreadyCommunicated);
    if (!statement) return problems;
    const added = this.add(statement);
    const refusal = fold(this.journal.filter((one) => foldKeys(one).length > 0)).problemsOf(added);
    if (!hasError(refusal)) return [];
    this.journal.pop();
    return refusal;
  }

  async ingest(bytes: Buffer, origin: Statement['origin'] = 'UTILMD') {
    for await (const { problems, vorgaenge } of readFile(bytes, { idCheck: 'strict', now: epoch(this.now) })) {
      const all = [...problems, ...vorgaenge.flatMap((vorgang) => vorgang.problems)];
      expect(all.filter(({ severity, code }) => severity === 'ERROR' || code === 'UNMAPPED_SEGMENT')).toEqual([]);
      for (const { statement } of vorgaenge) this.add({ ...statement!, origin });
    }
  }

  /** All that these senders owe. What can be written is journalled as told. */
  async distribute(...senders: string[]) {
    const now = epoch(this.now);
    const planner = new Planner(this.objects, this.journal, now, this.retractions);
    const owed = kept(
      senders.flatMap((sender) => planner.routes(sender).flatMap((route) => planner.plan(route) ?? [])),
    );
    const sent: Letter[] = [];
    for (const one of owed.filter(({ frame }) => frame)) {
      const { sender, recipient } = one.route;
      const reference = `R${this.journal.length}`;
      const segments = [
        ...utilmdHeader('E03', reference, { sender, recipient, nachrichtendatum: now }),
        ...vorgangSegments({ ...one.frame!, vorgangsnummer: reference }),
      ];
      const { bytes } = writeInterchange({
        sender: { id: sender, qualifier: '500' },
        recipient: { id: recipient, qualifier: '500' },
        reference,
        preparedAt: new Date(now),
        messages: [{ reference, type: messageIdentifier('UTILMD', versionInForce('UTILMD', now)), segments }],
      });
      await this.ingest(bytes, 'HUB');
      sent.push({ ...one, bytes });
    }
    return { sent, unsent: owed.filter(({ problems }) => problems) };
  }

  /** The next day on which the sender will owe more, although nothing changes. */
  dueAgain(sender: string) {
    const planner = new Planner(this.objects, this.journal, epoch(this.now));
    const due = planner.routes(sender).flatMap((route) => planner.dueAgain(route) ?? []);
    return due.length > 0 ? describeInstant(Math.min(...due)) : undefined;
  }

  private read({ sender, id, field, from, until, values }: Said, alreadyCommunicated: boolean) {
    const zeitscheiben = [
      { from: epoch(from), until: until ? epoch(until) : null, [field]: JSON.parse(JSON.stringify(values)) },
    ];
    const input = {
      vorgangsnummer: `P${this.journal.length}`,
      lokationId: id,
      sender,
      alreadyCommunicated,
      zeitscheiben,
    };
    return readPush(input, { idCheck: 'strict', now: epoch(this.now) });
  }

  private add(draft: StatementDraft) {
    return this.journal.push({ ...draft, id: this.journal.length + 1, byOperator: true });
  }
}

/** Such as `55616 9900000000103`. */
export const nameOf = ({ route }: Owed) => `${route.use.pid} ${route.recipient}`;

/** Such as `Z49 2026-05-08 2026-05-14`. */
export const periodsOf = ({ frame }: Owed) =>
  frame!.periods!.map(({ quality, from, until }) =>
    [quality, describeInstant(from), until === FOREVER ? [] : describeInstant(until)].flat().join(' '),
  );

const kept = (all: readonly Owed[]): Owed[] => [...sifted(all)].filter((one) => one !== undefined);
