import { Arg, Ctx, Field, ID, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral } from '../../../api/guards/needs.js';
import { Label } from '../../../api/resolvers/vb-table.js';
import { FIRST } from '../../../api/types/arguments.js';
import { MarktrolleEnum, ObjekttypEnum } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import { HubError } from '../../../hub/errors.js';
import { DEFAULT_PAGE_SIZE } from '../../../hub/read/page.js';
import type { Marktrolle, Objekttyp } from '../../../katalog/market.js';
import { readinessOf, type Readiness as Found, type Remark as FoundRemark } from '../readiness.js';
import { listByGap } from '../select-by-gap.js';
import { Survey } from '../survey.js';
import { GapInput } from './gap-input.js';

const COST = 100_000;
const AT = {
  nullable: true,
  description: 'The first day of the Vorgänge, which also picks the format version. Tomorrow by default.',
} as const;

@ObjectType({
  description: 'MaLos without a supplier, a direction or a bundle, or bundles that depart from their structure.',
})
class Remark {
  @Field(() => ObjekttypEnum)
  objekttyp!: Objekttyp;

  @Field(() => String, { description: 'A Stammdatum, or a field of one such as `anschrift.land`.' })
  stammdatum!: string;

  @Field(() => String)
  code!: string;

  @Field(() => String, { description: 'What is amiss with the first of the objects.' })
  message!: string;

  @Field(() => Label)
  label!: Label;

  @Field(() => MarktrolleEnum)
  verantwortlich!: Marktrolle;

  @Field(() => Boolean, { description: 'The sender cannot mend it: only the role `verantwortlich` can.' })
  ofOtherParty!: boolean;

  @Field(() => [String], { description: 'The columns of a table that mend it.' })
  columns!: string[];

  @Field(() => Int, { description: 'The number of objects.' })
  count!: number;

  @Field(() => [ID], { name: 'lokationIds', description: 'The first objects by ID. `gapLokationIds` has the rest.' })
  firstIds(@Root() { lokationIds }: FoundRemark, @Arg('first', () => Int, FIRST) first: number | null): string[] {
    return lokationIds.slice(0, first ?? DEFAULT_PAGE_SIZE);
  }
}

@ObjectType({ description: 'A Stammdatum whose absence or value keeps messages from being written.' })
class Gap extends Remark {
  @Field(() => [String])
  pruefidentifikatoren!: string[];
}

@ObjectType({ simpleResolvers: true, description: 'The gaps that a later format version adds.' })
class LaterReadiness {
  @Field(() => String)
  version!: string;

  @Field(() => InstantScalar)
  at!: Instant;

  @Field(() => [Gap])
  gaps!: Gap[];
}

@ObjectType({ simpleResolvers: true })
class Readiness {
  @Field(() => InstantScalar, { description: 'The first day of the Vorgänge that were tried.' })
  at!: Instant;

  @Field(() => String)
  version!: string;

  @Field(() => Int, { description: 'The objects at which the sender has a role on that day or later.' })
  objects!: number;

  @Field(() => [Gap])
  gaps!: Gap[];

  @Field(() => [Remark])
  remarks!: Remark[];

  @Field(() => [LaterReadiness], { description: 'Only the versions that have further gaps.' })
  laterVersions!: LaterReadiness[];
}

@Resolver()
export class ReadinessResolver {
  @Query(() => Readiness, {
    complexity: COST,
    description: "What would keep this sender's messages from being written, were everything owed now.",
  })
  @ForSeveral()
  readiness(
    @Arg('sender', () => ID) sender: string,
    @Arg('at', () => InstantScalar, AT) at: Instant | null | undefined,
    @Arg('version', () => String, { nullable: true, description: 'A version of UTILMD, such as S2.2.' })
    version: string | null | undefined,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<Found> {
    const options = { ...reading.options, listed: limits.maxPageSize };
    return readinessOf(hub, caller, { sender, at, version }, options).catch(advise);
  }

  @Query(() => [ID], {
    complexity: COST,
    description: 'The objects of one gap or remark, by ID. A page that is not full is the last.',
  })
  @ForSeveral()
  gapLokationIds(
    @Arg('sender', () => ID) sender: string,
    @Arg('objekttyp', () => ObjekttypEnum) objekttyp: Objekttyp,
    @Arg('gap', () => GapInput) gap: GapInput,
    @Arg('at', () => InstantScalar, AT) at: Instant | null | undefined,
    @Arg('first', () => Int, FIRST) first: number | null,
    @Arg('after', () => ID, { nullable: true, description: 'The last ID of the page before.' })
    after: string | null | undefined,
    @Ctx() { hub, caller, reading }: Context,
  ): Promise<string[]> {
    const survey = new Survey(hub, caller.reader, { sender, at, version: gap.version }, reading.options);
    return listByGap(survey, { ...gap, objekttyp }, { first: first ?? DEFAULT_PAGE_SIZE, after: after ?? undefined });
  }
}

/** The answer of a stopped operation is the very error that has stopped it, so the advice must go into that one. */
function advise(stop: unknown): never {
  if (stop instanceof HubError && stop.code === 'DEADLINE_EXCEEDED') {
    stop.message =
      'The operation\'s time was up before all objects were checked. Use "stammdaten-hub readiness" or GET /readiness, which have no deadline.';
  }
  throw stop;
}
