import { warning } from '../../domain/problem.js';
import { isPartin, partinOf, type Partin } from '../../formats/utilmd/partin.js';
import { parseSource, type VorgangSource } from '../../formats/utilmd/read/read-file.js';
import type { CommitHook } from '../../hub/commit-hook.js';
import type { Hub } from '../../hub/hub.js';
import type { Submission } from '../../hub/submission.js';
import { findVersionsInForce, insertPartin } from './store/partin.js';

/** Adds to a hook what a PARTIN needs: a warning if it is outdated, and its row in the table `partin`. */
export function withPartin(hook: CommitHook): CommitHook {
  return {
    ...hook,
    screening(hub, dryRun) {
      const screening = hook.screening(hub, dryRun);
      const versions = new Map<string, number>();
      return {
        screen: async (submissions, earlier) => screening.screen(await warned(hub, submissions, versions), earlier),
      };
    },
    async review(hub, sql, verdicts) {
      const review = await hook.review(hub, sql, verdicts);
      const accepted = verdicts.flatMap(({ statement, status, submission }) =>
        statement && status === 'RECORDED' && isPartin(statement)
          ? { ...partinIn(submission), id: statement.id, sender: statement.sender }
          : [],
      );
      if (accepted.length === 0) return review;
      return { ...review, stored: (writer) => insertPartin(sql, accepted).then(() => review.stored(writer)) };
    },
  };
}

const partinIn = ({ parsed }: Submission): Partin => partinOf(parseSource(parsed.source as VorgangSource));
const routeOf = ({ sender, recipient }: { sender?: string; recipient?: string }): string => `${sender} ${recipient}`;

/** `versions` holds the version in force from each sender to each recipient, with the file's earlier messages. */
async function warned(hub: Hub, submissions: Submission[], versions: Map<string, number>): Promise<Submission[]> {
  const isSound = ({ parsed, refusal }: Submission): boolean => isPartin(parsed) && !!parsed.statement && !refusal;
  const senders = submissions.filter(isSound).map(({ parsed }) => parsed.sender!);
  if (senders.length === 0) return submissions;
  const raise = (route: string, to: number): unknown => versions.set(route, Math.max(versions.get(route) ?? 0, to));
  for (const row of await findVersionsInForce(hub.database, senders)) raise(routeOf(row), row.version);
  return submissions.map((submission) => {
    if (!isSound(submission)) return submission;
    const { parsed } = submission;
    const { version, validFrom } = partinIn(submission);
    if (validFrom <= Date.now()) raise(routeOf(parsed), version);
    const inForce = versions.get(routeOf(parsed)) ?? 0;
    if (inForce <= version) return submission;
    const message = `This PARTIN has version ${version}, and version ${inForce} is in force. It replaces nothing.`;
    const problems = [...parsed.problems, warning('OUTDATED_VERSION', message, parsed.position)];
    return { ...submission, parsed: { ...parsed, problems } };
  });
}
