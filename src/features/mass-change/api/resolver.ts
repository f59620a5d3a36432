import { Arg, Ctx, Field, FieldResolver, ID, InputType, Int, Mutation, ObjectType, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs, ForSeveral } from '../../../api/guards/needs.js';
import { FILTER_TYPES } from '../../../api/resolvers/portfolio.js';
import { ChangeSet, ChangeSetReport } from '../../../api/types/change-set.js';
import { StammdatenaenderungInput, ZeitscheibeInput } from '../../../api/types/inputs.js';
import { NAMES } from '../../../api/types/objects.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import type { Problem } from '../../../domain/problem.js';
import { HubError } from '../../../hub/errors.js';
import type { PushInput } from '../../../hub/intake/read-push.js';
import { OBJEKTTYPEN } from '../../../katalog/market.js';
import { GapInput } from '../../readiness/api/gap-input.js';
import type { Change, Step } from '../change.js';
import { pushMassChange, type MassChangeRequest } from '../push-mass-change.js';
import { MAX_LISTED, Report, type PlacedProblem } from '../report.js';
import { findMassChange } from '../store/mass-changes.js';

/** No ID has more characters. The limit matters because a problem repeats the ID that was given. */
const MAX_ID_LENGTH = 40;

@InputType({ description: 'One filter, for any of the object types. It matches what the sender sees.' })
class SelectionInput {
  @Field(() => InstantScalar, {
    nullable: true,
    description: 'The Stichtag on which the filter must match. Now by default.',
  })
  at?: Instant | null;

  @Field(() => InstantScalar, {
    nullable: true,
    description: 'Select as the hub knew it then, so that a dry run and the real one have the same objects.',
  })
  knownAt?: Instant | null;

  @Field(() => GapInput, {
    nullable: true,
    description:
      'Only the objects with this gap of `readiness`, and only the time in which they have it. It needs no filter beside it, and `merge` is then the default.',
  })
  gap?: GapInput | null;
}

for (const objekttyp of OBJEKTTYPEN) {
  Field(() => FILTER_TYPES.get(objekttyp)!, { nullable: true })(SelectionInput.prototype, NAMES[objekttyp].many);
}

@InputType({
  description:
    'Either `changes`, or `where` with `zeitscheiben`. Sending it again under its `reference` is safe, and finishes it.',
})
class MassChangeInput {
  @Field(() => String, { description: 'Your own, and the name of the change set. With other content it is refused.' })
  reference!: string;

  @Field(() => String, { nullable: true })
  reason?: string | null;

  @Field(() => ID, { nullable: true, description: 'The MP-ID in whose name the operator pushes. A party needs none.' })
  sender?: string | null;

  @Field(() => [StammdatenaenderungInput], { nullable: true })
  changes?: PushInput[] | null;

  @Field(() => SelectionInput, { nullable: true })
  where?: MassChangeRequest['where'];

  @Field(() => [ZeitscheibeInput], { nullable: true, description: 'For each object that `where` matches.' })
  zeitscheiben?: MassChangeRequest['zeitscheiben'];

  @Field(() => InstantScalar, { nullable: true, description: 'As in a push, for each object that `where` matches.' })
  ifUnchangedSince?: Instant | null;

  @Field(() => Boolean, { nullable: true, description: 'As in a push, for each object that `where` matches.' })
  alreadyCommunicated?: boolean | null;
}

@ObjectType({ simpleResolvers: true, description: 'How far a mass change has come.' })
class MassChangeProgress {
  @Field(() => Int, { description: 'The changes that are stored.' })
  done!: number;

  @Field(() => Int, { description: 'The changes that its check has accepted.' })
  total!: number;

  @Field(() => Boolean, { description: 'False while it runs, and after an interruption: then send it again.' })
  finished!: boolean;
}

@Resolver(() => ChangeSet)
export class MassChangeResolver {
  @Mutation(() => ChangeSetReport, {
    complexity: 100_000,
    description: `Many pushes as one change set. If the check rejects any, none is stored. The report has the first ${MAX_LISTED} receipts.`,
  })
  @Needs('PUSH')
  @ForSeveral()
  async pushStammdatenaenderungen(
    @Arg('input', () => MassChangeInput) { changes, ...input }: MassChangeInput,
    @Arg('dryRun', () => Boolean, {
      nullable: true,
      defaultValue: false,
      description: 'Store nothing, and tell what would happen.',
    })
    dryRun: boolean | null,
    @Ctx() { hub, caller, reading }: Context,
  ): Promise<ChangeSetReport> {
    const list = changes?.map((push, index): Change => ({ place: { index, lokationId: push.lokationId }, push }));
    const request = { ...input, changes: list && (() => list) };
    const report = new Report();
    const options = { dryRun: dryRun ?? false, previews: MAX_LISTED, budget: reading.options.budget };
    let step: Step = { phase: 'checking', done: 0, outcomes: [] };
    try {
      for await (step of pushMassChange(hub, caller, request, options)) {
        report.add(step);
        if (!step.result) await reading.turn();
      }
    } catch (stop) {
      adviseOn(stop, step);
    }
    const { changeSetId, applied, rejected } = report.result!;
    return new ChangeSetReport({
      changeSetId,
      applied,
      rejected,
      problems: report.problems.map(located),
      receipts: report.receipts,
    });
  }

  @FieldResolver(() => MassChangeProgress, {
    complexity: 20,
    nullable: true,
    description: 'Of a mass change, and of a table that was loaded with `send`.',
  })
  async progress(@Root() { id, kind }: ChangeSet, @Ctx() { hub }: Context): Promise<MassChangeProgress | undefined> {
    return kind === 'MASS_CHANGE' || kind === 'TABLE' ? findMassChange(hub.database, id) : undefined;
  }
}

/** The answer of a stopped operation is the very error that has stopped it, so the advice must go into that one. */
function adviseOn(stop: unknown, { phase, done, total }: Step): never {
  if (stop instanceof HubError && stop.code === 'DEADLINE_EXCEEDED') {
    const route = 'with "stammdaten-hub push FILE" or to POST /push, which have no deadline';
    stop.message =
      phase === 'storing'
        ? `The operation's time was up after ${done} of ${total} changes were stored. Send the same input again under the same reference, and it goes on from there. Or send it ${route}.`
        : `The operation's time was up after ${done} changes were checked, and nothing is stored. Send the same input ${route}.`;
  }
  throw stop;
}

function located({ index, lokationId, code, severity, message }: PlacedProblem): Problem {
  const place = [index !== undefined && `changes[${index}]`, lokationId?.slice(0, MAX_ID_LENGTH)]
    .filter(Boolean)
    .join(', ');
  return { code, severity, message: place ? `${place}: ${message}` : message };
}
