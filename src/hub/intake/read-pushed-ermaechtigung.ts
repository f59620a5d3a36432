import { hash } from 'node:crypto';
import { hasError } from '../../domain/problem.js';
import { PushCheck } from '../../domain/push/push-check.js';
import { readErmaechtigung, type ErmaechtigungInput } from '../../domain/push/read-ermaechtigung.js';
import { startOfMinute } from '../../domain/time.js';
import type { ParsedVorgang } from '../submission.js';
import type { PushContext } from './read-push.js';

/** The source that the journal keeps of a pushed Zuordnungsermächtigung. */
export interface ErmaechtigungPush {
  zuordnungsermaechtigung: ErmaechtigungInput;
  /** Makes what was pushed before a new statement. */
  reference?: string;
}

/** The sender is the NB whose register it is, unless its BKV pushes. The Vorgangsnummer follows from the content. */
export function readPushedErmaechtigung(push: ErmaechtigungPush, context: PushContext): ParsedVorgang {
  const { zuordnungsermaechtigung: input, reference } = push;
  const { senderRolle, now } = context;
  const check = new PushCheck(context.idCheck, context.stored);
  const claims = readErmaechtigung(input, check);
  const sender = (senderRolle === 'BKV' ? input.bilanzkreisverantwortlicher : input.netzbetreiber)?.trim();
  const content = JSON.stringify([reference, claims.map(({ key, date, values }) => [key, date, Boolean(values)])]);
  const head = {
    vorgangsnummer: `ZE-${hash('sha256', content).slice(0, 32)}`,
    nachrichtendatum: startOfMinute(now),
    lokationen: [],
  };
  const parsed = { ...head, sender, source: { text: JSON.stringify(push) }, content, problems: check.problems };
  if (hasError(check.problems)) return parsed;
  return { ...parsed, statement: { origin: 'PUSH', sender: sender!, senderRolle, ...head, claims } };
}
