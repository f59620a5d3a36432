import type { CommitHook } from '../../hub/commit-hook.js';
import { answerSyntax } from './answer-syntax.js';
import { answer } from './answer.js';
import { matchAnswers } from './match-answers.js';
import { messagesIn } from './messages.js';
import { Screening } from './screening.js';
import { insertAntworten } from './store/antworten.js';
import { trackAnfragen } from './track-anfragen.js';
import { trackFristen } from './track-fristen.js';

/** Files each answer under its request, keeps Anfragen and Fristen, and writes the hub's own answers. */
export const clearingHook: CommitHook = {
  screening: (hub, dryRun) => new Screening(hub, dryRun),

  async review(hub, sql, verdicts) {
    const messages = messagesIn(verdicts);
    const matches = await matchAnswers(hub, sql, messages);
    return {
      warnings: matches.warnings,
      async stored(writer) {
        if (messages.length > 0) {
          await insertAntworten(sql, matches.answered);
          const anfragen = await trackAnfragen(writer, messages, matches);
          await trackFristen(hub, sql, messages, anfragen, matches.answered);
        }
        await answer(hub, writer, verdicts);
      },
    };
  },

  fileIngested: answerSyntax,
};
