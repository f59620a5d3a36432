import { Arg, Ctx, Field, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral } from '../../../api/guards/needs.js';
import { FILTER_TYPES, SCAN_COST } from '../../../api/resolvers/portfolio.js';
import { AT, KNOWN_AT } from '../../../api/types/arguments.js';
import { enumOf, ObjekttypEnum } from '../../../api/types/enums.js';
import { DecimalScalar, InstantScalar } from '../../../api/types/scalars.js';
import { typeOf } from '../../../api/types/value-types.js';
import type { Instant } from '../../../domain/period.js';
import { SEARCH_FIELDS, type Filter } from '../../../hub/read/filter.js';
import { EINHEIT } from '../../../katalog/common-types.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { SearchField } from '../../../katalog/stammdatum.js';
import { MAX_GROUPS, MAX_MONTHS, summarise, type Group, type GroupKey, type Sum } from '../summarise.js';

const SummaryFieldEnum = enumOf('SummaryField', "A filter's field, by which a summary can be grouped.", SEARCH_FIELDS);

@InputType({ description: `Up to ${MAX_MONTHS} months. Each counts what holds at 00:00 German time on its first day.` })
class MonthsInput {
  @Field(() => String, { description: 'Like 2026-01.' })
  first!: string;

  @Field(() => String, { description: 'Like 2026-12. It is included.' })
  last!: string;
}

@ObjectType({ simpleResolvers: true, description: 'What the objects of a group have in common.' })
class SummaryKey implements GroupKey {
  @Field(() => SummaryFieldEnum)
  field!: SearchField;

  @Field(() => String, { nullable: true, description: 'As one of them spells it. Null if it is empty or withheld.' })
  value!: string | null;

  @Field(() => Boolean, { description: 'You may not read the value, so the objects may or may not have one.' })
  withheld!: boolean;
}

@ObjectType({ simpleResolvers: true, description: 'The sum of one quantity over the objects of a group.' })
class SummarySum implements Sum {
  @Field(() => String)
  stammdatum!: string;

  @Field(() => DecimalScalar, {
    nullable: true,
    description: 'Exact. Null if there are objects, and none gave a value.',
  })
  wert!: string | null;

  @Field(() => typeOf(EINHEIT, 'output'))
  einheit!: string;

  @Field(() => Int, { description: 'The objects that lack the value.' })
  empty!: number;

  @Field(() => Int, { description: 'The objects on which you may not read the value. They are not in the sum.' })
  withheld!: number;
}

@ObjectType({ simpleResolvers: true, description: 'The objects that agree in all fields of `groupBy`.' })
class SummaryGroup implements Group {
  @Field(() => String, { nullable: true, description: 'Like 2026-11. Null without `months`.' })
  month!: string | null;

  @Field(() => [SummaryKey], { description: 'In the order of `groupBy`.' })
  keys!: GroupKey[];

  @Field(() => Int)
  count!: number;

  @Field(() => [SummarySum], { description: 'One for each quantity of the object type, such as the Jahresmenge.' })
  sums!: Sum[];
}

@Resolver()
export class SummaryResolver {
  @Query(() => [SummaryGroup], {
    complexity: SCAN_COST,
    description: `Counts and sums your portfolio, in up to ${MAX_GROUPS} groups, by month and then by value. It reads each object.`,
  })
  @ForSeveral()
  portfolioSummary(
    @Arg('objekttyp', () => ObjekttypEnum, { defaultValue: 'MARKTLOKATION' }) objekttyp: Objekttyp,
    @Arg('filter', () => FILTER_TYPES.get(undefined)!, { nullable: true }) filter: Filter | null | undefined,
    @Arg('groupBy', () => [SummaryFieldEnum], { nullable: true }) groupBy: SearchField[] | null | undefined,
    @Arg('at', () => InstantScalar, AT) at: Instant | null | undefined,
    @Arg('months', () => MonthsInput, { nullable: true }) months: MonthsInput | null | undefined,
    @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Instant | null | undefined,
    @Ctx() { reading }: Context,
  ): Promise<Group[]> {
    return summarise(reading, {
      objekttyp,
      filter: filter ?? undefined,
      groupBy: groupBy ?? undefined,
      at: at ?? undefined,
      months: months ?? undefined,
      knownAt: knownAt ?? undefined,
    });
  }
}
