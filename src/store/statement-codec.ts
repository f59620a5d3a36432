import type { Statement, StatementDraft } from '../domain/statement.js';
import type { VorgangRow } from './entities/vorgang.js';

type Packed = [Statement['lokationen'], Statement['claims'], Statement['refersTo']?];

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
export function encodeStatement({ lokationen, claims, refersTo }: StatementDraft): string {
  return JSON.stringify(refersTo ? [lokationen, claims, refersTo] : [lokationen, claims]);
}

export function decodeStatement(row: StatementColumns, body: string): Statement {
  const [lokationen, claims, refersTo] = JSON.parse(body) as Packed;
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
    refersTo,
    lokationen,
    claims,
  };
}
