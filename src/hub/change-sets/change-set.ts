import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import type { Problem } from '../../domain/problem.js';
import type { Actor, ChangeSetDraft } from '../../store/write/insert-change-sets.js';
import type { Caller } from '../caller.js';
import { badInput } from '../errors.js';
import type { Receipt } from '../receipt.js';

export { recordAct, type ChangeSetDraft } from '../../store/write/insert-change-sets.js';

/** The longest name that file systems allow. */
export const MAX_NAME_LENGTH = 255;
export const MAX_REASON_LENGTH = 1_000;

/** What a caller says of its act. A blank text counts as none. */
export interface Notes {
  name?: string | null;
  reason?: string | null;
}

/** The outcome of a mass change or a retraction. */
export interface ChangeSetReport {
  /** Null in a dry run, and where nothing was stored. */
  changeSetId: string | null;
  applied: number;
  rejected: number;
  problems: Problem[];
  receipts: Receipt[];
}

/** Stores nothing: the commit of the set's first Vorgang does, or `recordAct`. Throws where `faultOfNotes` finds one. */
export function newChangeSet(
  caller: Caller,
  { name, reason, ...act }: Notes & Pick<ChangeSetDraft, 'kind' | 'about' | 'details'>,
): ChangeSetDraft {
  const fault = faultOfNotes({ name, reason });
  if (fault) throw badInput(fault);
  const notes = { name: name?.trim().normalize() || undefined, reason: reason?.trim() || undefined };
  return { id: randomUUID(), ...act, ...notes, actor: actorOf(caller) };
}

export function faultOfNotes({ name, reason }: Notes): string | undefined {
  if (name && (name.length > MAX_NAME_LENGTH || /[\p{Cc}\p{Cs}]/u.test(name)))
    return `name: give one line of at most ${MAX_NAME_LENGTH} characters.`;
  if (reason && (reason.length > MAX_REASON_LENGTH || /(?![\t\r\n])[\p{Cc}\p{Cs}]/u.test(reason)))
    return `reason: give at most ${MAX_REASON_LENGTH} characters, with no control characters but tabs and line breaks.`;
  return undefined;
}

/** A file's name as a set's, since no name that a file system allows may keep its file out. */
export function nameOfFile(path: string): string {
  return basename(path)
    .slice(-MAX_NAME_LENGTH)
    .replace(/[\p{Cc}\p{Cs}]/gu, '\uFFFD');
}

function actorOf(caller: Caller): Actor {
  const { via = 'TOKEN', tokenId, subject, label } = caller;
  const party = caller.kind === 'party' ? caller.reader : undefined;
  return { via, id: via === 'TOKEN' ? tokenId : subject, label, party };
}
