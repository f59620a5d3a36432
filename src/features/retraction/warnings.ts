import { flatMap } from '../../domain/groups.js';
import { warning, type Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { viewOf, type Reader } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import type { Refold } from '../../hub/retract/refold.js';
import { maySee } from './preview.js';

export function answerLapses({ vorgangsnummer, sender, recipient }: Statement): Problem {
  const advice = recipient ? ` UTILMD cannot take an answer back, so tell ${recipient}.` : '';
  return warning(
    'ANSWER_LAPSES',
    `Vorgang ${quote(vorgangsnummer)} of ${sender} is the hub's answer to a retracted request, and goes with it.${advice}`,
  );
}

/**
 * Warns of the other Vorgänge that stop or start to count. Of a Vorgang between others, the reader hears only if it
 * reads a value of it today, and then only of its sender, as in provenance.
 */
export function warningsOn(refold: Refold, reader: Reader): Problem[] {
  let sources: ReadonlySet<number> | undefined;
  return flatMap(refold.staying, ({ statement, status, lokationen }) => {
    const counts = refold.result.statusOf(statement.id) === 'APPLIED';
    if (counts === (status === 'APPLIED')) return [];
    if (maySee(reader, statement)) {
      const named = describe(statement, lokationen);
      return counts
        ? warning('STARTS_COUNTING', `${named} did not count so far, and does from this retraction on.`)
        : warning('STOPS_COUNTING', `${named} rests on what is retracted, and stops counting.`);
    }
    if (counts || !(sources ??= sourcesRead(refold, reader)).has(statement.id)) return [];
    return warning(
      'STOPS_COUNTING',
      `A Vorgang of ${statement.sender} rests on what is retracted, and stops counting.`,
    );
  });
}

/**
 * A push that is `alreadyCommunicated` counts as having told its new supplier what the fold gives. The fold now lacks the
 * retracted Vorgänge, so distribution cannot see that this supplier was told a mistake.
 */
export function untoldIn({ leaving, staying }: Refold, reader: Reader): Problem[] {
  const first = leaving.find(({ status }) => status === 'APPLIED')?.statement.id ?? Infinity;
  return flatMap(staying, ({ statement, lokationen }) => {
    if (!statement.communicated || statement.id < first || !maySee(reader, statement)) return [];
    const suppliers = flatMap(statement.claims, (claim) =>
      claim.kind === 'supplierPush' ? claim.periods.flatMap(({ supplier }) => supplier ?? []) : [],
    );
    if (suppliers.length === 0) return [];
    return warning(
      'NOT_CORRECTED',
      `${describe(statement, lokationen)} assigned ${[...new Set(suppliers)].join(' and ')} as alreadyCommunicated after the mistake, so that supplier gets no correction. If it was told the mistake, use resendStammdaten.`,
    );
  });
}

function describe({ sender, vorgangsnummer }: Statement, lokationen: readonly string[]): string {
  return `Vorgang ${quote(vorgangsnummer)} of ${sender}${lokationen.length === 1 ? ` on ${lokationen[0]}` : ''}`;
}

function sourcesRead({ before }: Refold, reader: Reader): Set<number> {
  const entries = flatMap(before().values(), (state) => {
    const view = viewOf(state, state, reader);
    return view ? flatMap(Object.keys(state.tracks), (path) => view.track(path)) : [];
  });
  return new Set(entries.map(({ source }) => source));
}
