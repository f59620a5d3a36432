import { Arg, Ctx, Field, FieldResolver, ID, InputType, Mutation, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs, ForSeveral } from '../../../api/guards/needs.js';
import { ChangeSet, ChangeSetReport, showChangeSet } from '../../../api/types/change-set.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { RequestInput } from '../../ebd/api/inputs.js';
import { retract } from '../retract.js';
import { MAX_RECEIPTS } from '../tally.js';

@InputType({ description: 'Either `changeSetId` or `vorgang`.' })
class RetractInput {
  @Field(() => ID, { nullable: true })
  changeSetId?: string | null;

  @Field(() => RequestInput, { nullable: true })
  vorgang?: RequestInput | null;

  @Field(() => String, { description: 'It stays on record.' })
  reason!: string;
}

@Resolver(() => Vorgang)
export class RetractionResolver {
  @Mutation(() => ChangeSetReport, {
    complexity: 10_000,
    description: `Takes a change set or one Vorgang back, and frees its numbers. Sending it again finishes one that was interrupted. The report has the first ${MAX_RECEIPTS} receipts.`,
  })
  @Needs('READ', ['PUSH', 'INGEST', 'INGEST_RECEIVED'])
  @ForSeveral()
  async retract(
    @Arg('input', () => RetractInput) input: RetractInput,
    @Arg('dryRun', () => Boolean, {
      nullable: true,
      defaultValue: false,
      description: 'Store nothing, and tell what would happen.',
    })
    dryRun: boolean | null,
    @Ctx() { hub, caller, reading }: Context,
  ): Promise<ChangeSetReport> {
    return new ChangeSetReport(
      await retract(hub, caller, input, { dryRun: dryRun ?? false, between: () => reading.turn() }),
    );
  }

  @FieldResolver(() => InstantScalar, {
    nullable: true,
    description: 'From this commit on it counts for nothing, whatever its `status` was, and its number is free.',
  })
  retractedAt(@Root() { header }: Vorgang): Instant | null {
    return header.retracted;
  }

  @FieldResolver(() => ChangeSet, {
    complexity: 10,
    nullable: true,
    description: 'Its retraction. Only the operator and the party that retracted it see that.',
  })
  retraction(@Root() { header }: Vorgang, @Ctx() { reading }: Context): Promise<ChangeSet | null> {
    return showChangeSet(reading, header.retraction);
  }
}
