import { Arg, Args, Ctx, Field, ID, InputType, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType } from '../../../api/types/common.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import { inRounds, type Page } from '../../../hub/read/page.js';
import { erasePersonalData } from '../erase.js';
import { listErasures } from '../list-erasures.js';

const VORGAENGE = { description: 'How many entries of the journal are rewritten.' };
const STATES = { description: "How many of the object's states are rewritten. Each commit that changed it left one." };
const INTERCHANGES = { description: 'How many interchanges of the outbox are rewritten.' };
const PARTIES = { description: 'The parties that get an event, because they may hold a copy.' };

@InputType()
class ErasureInput {
  @Field(() => ID, { description: 'A Marktlokation, a Tranche or a Messlokation.' })
  lokationId!: string;

  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar, {
    nullable: true,
    description: "The first instant that stays, such as the next tenant's. By default, none.",
  })
  until?: Instant | null;

  @Field(() => [String], { nullable: true, description: 'Only these paths. By default, all that are `personal`.' })
  stammdaten?: string[] | null;

  @Field(() => String, {
    nullable: true,
    description: 'Your file number. It is kept, so it may not name the customer.',
  })
  reference?: string | null;
}

@ObjectType({ simpleResolvers: true })
class ErasedValue {
  @Field(() => String)
  stammdatum!: string;

  @Field(() => String, { description: 'Its fields, in one line.' })
  value!: string;
}

@ObjectType({ simpleResolvers: true, description: 'A personal value that stays, and a period in which it holds.' })
class RemainingValue extends ErasedValue {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar, { nullable: true })
  until!: Instant | null;
}

@ObjectType({ simpleResolvers: true, description: 'What an erasure has done, or in a dry run would do.' })
class ErasureReport {
  @Field(() => ID, { nullable: true, description: 'Of its record in `erasures`. Null in a dry run.' })
  id!: string | null;

  @Field(() => [ErasedValue], { description: 'Each value once. The hub keeps no copy of this list.' })
  erased!: ErasedValue[];

  @Field(() => [RemainingValue], {
    description:
      'What also holds outside the period, and an erased name in another Stammdatum or on another member of the bundle.',
  })
  remaining!: RemainingValue[];

  @Field(() => Int, VORGAENGE)
  vorgaenge!: number;

  @Field(() => Int, STATES)
  states!: number;

  @Field(() => Int, INTERCHANGES)
  interchanges!: number;

  @Field(() => Int, { description: 'How many change sets lose their name and reason.' })
  changeSets!: number;

  @Field(() => [ID], {
    description: 'The references of those that nobody has acknowledged. They leave without the data.',
  })
  unacknowledged!: string[];

  @Field(() => [ID], PARTIES)
  parties!: string[];
}

@ObjectType({ simpleResolvers: true, description: 'The record of an erasure. It holds nothing of what was erased.' })
class Erasure {
  @Field(() => ID)
  id!: string;

  @Field(() => InstantScalar)
  recordedAt!: Instant;

  @Field(() => ID)
  lokationId!: string;

  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar, { nullable: true })
  until!: Instant | null;

  @Field(() => [String], { description: 'The paths of which something was erased.' })
  stammdaten!: string[];

  @Field(() => String, { nullable: true })
  reference!: string | null;

  @Field(() => ID, { description: 'Who ordered it.' })
  tokenId!: string;

  @Field(() => Int, VORGAENGE)
  vorgaenge!: number;

  @Field(() => Int, STATES)
  states!: number;

  @Field(() => Int, INTERCHANGES)
  interchanges!: number;

  @Field(() => [ID], PARTIES)
  parties!: string[];
}

const ErasureConnection = connectionType('Erasure', Erasure);

@Resolver()
export class ErasureResolver {
  @Query(() => ErasureConnection, {
    complexity: 1_000,
    description: 'For the operator: the erasures of personal data, newest first.',
  })
  erasures(
    @Arg('lokationId', () => ID, { nullable: true }) lokationId: string | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<Page<Erasure>> {
    return inRounds(reading, requestOf({ ...page, lokationId }, limits), (round) => listErasures(hub, caller, round));
  }

  @Mutation(() => ErasureReport, {
    complexity: 10_000,
    description:
      "For the operator: erases a customer's names, addresses and contacts, for every `knownAt`. It cannot be undone.",
  })
  @Needs('READ', 'ADMIN')
  erasePersonalData(
    @Arg('input', () => ErasureInput) input: ErasureInput,
    @Arg('dryRun', () => Boolean, { nullable: true, defaultValue: false }) dryRun: boolean | null,
    @Ctx() { hub, caller }: Context,
  ): Promise<ErasureReport> {
    return erasePersonalData(hub, caller, input, { dryRun: dryRun ?? false });
  }
}
