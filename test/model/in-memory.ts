// Takes a history through the reader, the fold and the rights, with no database.
import { fold } from '../../src/domain/fold/fold.js';
import { ALWAYS, FOREVER } from '../../src/domain/period.js';
import type { ObjectState } from '../../src/domain/state.js';
import type { Claim, Statement, StatementDraft } from '../../src/domain/statement.js';
import { OPERATOR as EVERYTHING, sliceAt, slicesOf, viewOf } from '../../src/domain/view.js';
import { readFile } from '../../src/formats/utilmd/read/read-file.js';
import * as m from '../support/messages/index.js';
import { dateOf, DAYS, isPush, OPERATOR, type PushStep, type Seen, type Step, vorgangOf } from './history.js';

const lokation = { id: m.maloId(1), objekttyp: 'MARKTLOKATION' } as const;

function pushed(step: PushStep): StatementDraft {
  const period = { from: m.epoch(dateOf(step.day)), until: step.until ? m.epoch(dateOf(step.until)) : FOREVER };
  const menge = (wert: number) => ({ veranschlagteJahresmenge: { wert: String(wert), einheit: 'KWH' } });
  const claim: Claim =
    step.kind === 'pushSupplier'
      ? { kind: 'supplierPush', lokation, periods: [{ ...period, supplier: step.lf }] }
      : { kind: 'values', lokation, zeitscheiben: [{ ...period, values: menge(step.jahresmenge) }] };
  return {
    origin: 'PUSH',
    sender: m.NB,
    senderRolle: 'NB',
    vorgangsnummer: step.sent,
    nachrichtendatum: m.epoch(step.sent),
    lokationen: [lokation],
    claims: [claim],
  };
}

async function read(vorgang: m.Vorgang) {
  for await (const { vorgaenge } of readFile(m.edifact(vorgang), { idCheck: 'strict', now: Date.now() })) {
    if (vorgaenge[0]?.statement) return vorgaenge[0].statement;
  }
  throw new Error(`Refused: ${vorgang.segments.join("'")}`);
}

const drafts = new WeakMap<Step | m.Vorgang, StatementDraft>();

/** The MaLo after these steps have arrived in this order. */
export async function stateAfter(history: readonly Step[]) {
  const statements: Statement[] = [];
  for (const step of history) {
    if (!drafts.has(step)) drafts.set(step, isPush(step) ? pushed(step) : await read(vorgangOf(step, lokation.id)));
    statements.push({ ...drafts.get(step)!, id: statements.length + 1, byOperator: false });
  }
  return fold(statements).objects.get(lokation.id);
}

/** The statements of these Vorgänge, which the operator has submitted in this order. */
export async function statementsOf(vorgaenge: readonly m.Vorgang[]) {
  const statements: Statement[] = [];
  for (const vorgang of vorgaenge) {
    if (!drafts.has(vorgang)) drafts.set(vorgang, await read(vorgang));
    statements.push({ ...drafts.get(vorgang)!, id: statements.length + 1, byOperator: true });
  }
  return statements;
}

/** Every object after these Vorgänge have arrived in this order. */
export const objectsAfter = async (vorgaenge: readonly m.Vorgang[]) => fold(await statementsOf(vorgaenge)).objects;

export const readerKey = (reader: string) => (reader === OPERATOR ? EVERYTHING : reader);

const viewFor = (state: ObjectState | undefined, reader: string) => state && viewOf(state, state, readerKey(reader));

/** Every value that a reader finds on each day. */
export function valuesByDay(state: ObjectState | undefined, reader: string): Record<string, any>[] {
  const view = viewFor(state, reader);
  return DAYS.map((day) => (view && sliceAt(view, m.epoch(dateOf(day)))?.values) ?? {});
}

export const seenByDay = (state: ObjectState | undefined, reader: string) =>
  valuesByDay(state, reader).map((values): Seen => ({
    lieferant: values.lieferant,
    bilanzkreis: values.bilanzkreis,
    jahresmenge: values.veranschlagteJahresmenge && Number(values.veranschlagteJahresmenge.wert),
    kunde: values.kundeDesLieferanten?.nachname,
    spannungsebene: values.spannungsebene,
    msb: values.messstellenbetreiber,
  }));

/** All that a reader sees but the provenance, whose numbers follow the order of arrival. */
export function slicesFor(state: ObjectState | undefined, reader: string) {
  const view = viewFor(state, reader);
  return view
    ? [...slicesOf(view, ALWAYS)].map(({ from, until, values, withheld }) => ({ from, until, values, withheld }))
    : [];
}
