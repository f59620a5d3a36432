import { checkLokationId, type IdCheck } from '../../../domain/ids.js';
import { error, type Problem } from '../../../domain/problem.js';
import type { Mention } from '../vorgang.js';

/** A wrong ID refuses a Vorgang only where a claim rests on it. Each is reported once. */
export function lokationIds(mentions: readonly Mention[], idCheck: IdCheck): Problem[] {
  const problems: Problem[] = [];
  const seen = new Map<string, Mention>();
  const needed = mentions.filter((mention) => mention.needed);
  for (const mention of [...needed, ...mentions.filter((each) => !each.needed)]) {
    const { id, objekttyp, position } = mention;
    const earlier = seen.get(id);
    if (earlier?.objekttyp === objekttyp) continue;
    const problem = checkLokationId(id, objekttyp, mention.needed ? idCheck : 'warn', position);
    if (problem) problems.push(mention.needed ? problem : { ...problem, severity: 'WARNING' });
    if (!earlier) seen.set(id, mention);
    else if (mention.needed && problem?.severity !== 'ERROR') {
      const message = `${id} is a ${objekttyp} here, but a ${earlier.objekttyp} in segment ${earlier.position}. Give each object its own ID.`;
      problems.push(error('AMBIGUOUS_LOKATION', message, position));
    }
  }
  return problems;
}
