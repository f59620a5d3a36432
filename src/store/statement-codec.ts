import type { Statement, StatementDraft } from '../domain/statement.js';
import type { VorgangRow } from './entities/vorgang.js';

type Packed = [Statement['lokationen'], Statement['claims'], (Statement['refersTo'] | null)?, Told?];
type Told = Pick<Statement, 'communicated' | 'keineDaten'>;

export type StatementColumns = Pick<
  VorgangRow,
  | 'id'
  | 'origin'
  | 'sender'
  | 'senderRolle'
  | 'recipient'
  | 'byOperator'
  | 'vorgangsnummer'
  | 'pid'
  | 'nachrichtendatum'
>;

/** The part of a statement for which `vorgang` has no columns. */
export function encodeStatement({ lokationen, claims, refersTo, communicated, keineDaten }: StatementDraft): string {
  if (communicated || keineDaten) return JSON.stringify([lokationen, claims, refersTo, { communicated, keineDaten }]);
  return JSON.stringify(refersTo ? [lokationen, claims, refersTo] : [lokationen, claims]);
}

/** With the fields of `decodeStatement` in the same order: the fold is quicker on objects of one shape. */
export function statementOf(draft: StatementDraft, id: number, byOperator: boolean): Statement {
  const {
    origin,
    sender,
    senderRolle,
    recipient,
    vorgangsnummer,
    pid,
    nachrichtendatum,
    refersTo,
    lokationen,
    claims,
    communicated,
    keineDaten,
  } = draft;
  return {
    id,
    origin,
    sender,
    senderRolle,
    recipient,
    byOperator,
    vorgangsnummer,
    pid,
    nachrichtendatum,
    refersTo,
    lokationen,
    claims,
    communicated,
    keineDaten,
  };
}

export function decodeStatement(row: StatementColumns, body: string): Statement {
  const [lokationen, claims, refersTo, told] = JSON.parse(body) as Packed;
  return {
    id: row.id,
    origin: row.origin,
    sender: row.sender!,
    senderRolle: row.senderRolle ?? undefined,
    recipient: row.recipient ?? undefined,
    byOperator: row.byOperator,
    vorgangsnummer: row.vorgangsnummer!,
    pid: row.pid ?? undefined,
    nachrichtendatum: row.nachrichtendatum!,
    refersTo: refersTo ?? undefined,
    lokationen,
    claims,
    communicated: told?.communicated,
    keineDaten: told?.keineDaten,
  };
}
