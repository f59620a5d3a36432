import { FIRST_TRIED_ID } from '../../domain/claimed.js';
import { error, hasError, type Problem } from '../../domain/problem.js';
import { Held } from '../../domain/push/held.js';
import { givenIn, isRelative, type Given, type PushInput } from '../../domain/push/input.js';
import { lossesOf } from '../../domain/push/losses.js';
import { isGiven, listed, PushCheck } from '../../domain/push/push-check.js';
import { readZeitscheiben } from '../../domain/push/read-zeitscheiben.js';
import { resolve } from '../../domain/push/resolve.js';
import { viewKeys, type Footprint } from '../../domain/rounds/footprint.js';
import type { Relations } from '../../domain/rounds/relations.js';
import type { ObjectState } from '../../domain/state.js';
import type { Statement } from '../../domain/statement.js';
import { OPERATOR, viewOf, type View } from '../../domain/view.js';
import { decodeStatement, encodeStatement } from '../../store/statement-codec.js';
import type { KeyedSubmission } from '../verdict.js';
import type { ComponentStates } from './component-states.js';
import { changedSince, inFuture, refusedSince, shortList } from './unchanged-since.js';

type StateOf = (lokationId: string) => ObjectState | undefined;

/** A push as it enters a fold, with `merge` and `untilNextChange` spelt out. With an ERROR it is rejected instead. */
export interface Resolved {
  keyed: KeyedSubmission;
  statement: Statement;
  problems: readonly Problem[];
  /** The warnings, by the states after the push. */
  warnings?(after: StateOf): Problem[];
}

/** What is decided on a push by its sender's view of the object, as that is after the statements before it. */
export class PendingPush {
  private readonly input: PushInput;
  private readonly given: Given[];

  constructor(
    private readonly keyed: KeyedSubmission,
    private readonly statement: Statement,
    private readonly states: ComponentStates,
  ) {
    this.input = JSON.parse(keyed.submission.parsed.source.text) as PushInput;
    this.given = givenIn(this.input);
  }

  /** The footprint, with what must be folded before the push can be resolved. */
  widen(footprint: Footprint, relations: Relations): Footprint {
    const { lokationId, mustExist, ifUnchangedSince, zeitscheiben } = this.input;
    const { reads, writes } = footprint;
    if (isGiven(ifUnchangedSince))
      return { reads, writes, needs: [...reads, ...viewKeys(lokationId, this.statement.sender, relations)] };
    // A first load has nothing to lose, and a bundle waits anyway for the statements that it replaces.
    const mayLose = relations.holders.has(lokationId) && this.statement.claims.some(({ kind }) => kind !== 'buendel');
    return mayLose || mustExist || zeitscheiben.some(isRelative) ? { reads, writes, needs: reads } : footprint;
  }

  /** `folded` gives the states once the batch has changed the component. */
  resolve(folded: StateOf | undefined): Resolved {
    const { keyed, statement, input, given } = this;
    const stateOf = folded ?? ((id: string) => this.states.beforeBatch(id));
    const refusal = (input.mustExist && this.unknown(stateOf)) || this.changedMeanwhile(stateOf(input.lokationId));
    if (refusal) return { keyed, statement, problems: [refusal] };

    const view = this.viewIn(stateOf);
    const before = this.held(view);
    const warnings = view && ((after: StateOf) => lossesOf(given, before, this.held(this.viewIn(after))));
    if (!input.zeitscheiben.some(isRelative)) return { keyed, statement, problems: [], warnings };

    const { zeitscheiben, problems: found } = resolve(given, before);
    const distinct = new Map(found.map((problem) => [problem.message, problem]));
    for (const { message } of keyed.submission.parsed.problems) distinct.delete(message);
    const problems = listed([...distinct.values()]);
    if (hasError(problems)) return { keyed, statement, problems };

    // The claims are read as `rebuild` will read them from the source.
    const check = new PushCheck('warn', true);
    const resolved = { ...statement, claims: readZeitscheiben(input.lokationId, zeitscheiben, check).claims };
    if (hasError(check.problems)) return { keyed, statement, problems: listed(check.problems) };
    const [text, body] = [JSON.stringify({ ...input, zeitscheiben }), encodeStatement(resolved, keyed.keys)];
    return { keyed: asResolved(keyed, text, body), statement: resolved, problems, warnings };
  }

  private viewIn(stateOf: StateOf): View | undefined {
    const { id, objekttyp } = this.statement.lokationen[0]!;
    const state = stateOf(id);
    return state?.objekttyp === objekttyp ? viewOf(state, state, this.statement.sender) : undefined;
  }

  private held(view: View | undefined): Held {
    const { id, sender, byOperator } = this.statement;
    return new Held(
      view,
      this.given,
      id >= FIRST_TRIED_ID && !byOperator ? this.states.claimedTime(sender) : undefined,
    );
  }

  /** To a party, an object on which it never has a role is unknown too, so that a push cannot probe for IDs. */
  private unknown(stateOf: StateOf): Problem | undefined {
    const { sender, byOperator } = this.statement;
    const { lokationId } = this.input;
    const unknown = this.keyed.keys.filter((id) => {
      const state = stateOf(id);
      return !state || !viewOf(state, state, byOperator ? OPERATOR : sender);
    });
    if (unknown.length === 0) return undefined;
    const [path, ids] = unknown.includes(lokationId)
      ? ['lokationId', lokationId]
      : ['zeitscheiben', shortList(unknown)];
    const message = `${path}: The hub holds no ${ids} for ${sender}. Check the ID, or leave mustExist out to create an object.`;
    return error('UNKNOWN_LOKATION', message);
  }

  private changedMeanwhile(state: ObjectState | undefined): Problem | undefined {
    const { lokationId, ifUnchangedSince: since } = this.input;
    if (!isGiven(since)) return undefined;
    const early = inFuture(since, this.states.now);
    if (early) return early;
    const then = this.states.knownAt(lokationId, since);
    const { sender } = this.statement;
    if (!then?.grants[sender] && !state?.grants[sender]) return undefined;
    if (then?.graphKey && !then.graph)
      return refusedSince(
        'VORGANG_TOO_LARGE',
        since,
        'is one of too many in this bundle. Give its pushes the same one.',
      );
    return changedSince(since, sender, then, state);
  }
}

/** A submission whose journal entry gets this source and this statement. Its hash stays that of what was sent. */
export function asResolved(keyed: KeyedSubmission, text: string, body: string): KeyedSubmission {
  const { submission, keys } = keyed;
  const statement = decodeStatement(0, body, keys);
  return {
    ...keyed,
    body,
    submission: { ...submission, parsed: { ...submission.parsed, statement, source: { text } } },
  };
}
