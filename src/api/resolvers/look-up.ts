import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { typeName } from '../../domain/nest.js';
import type { Instant } from '../../domain/period.js';
import { requireFieldsOf, type Filter } from '../../hub/read/filter.js';
import { readZeitscheiben } from '../../hub/read/zeitscheiben.js';
import { readZeitstrahl } from '../../hub/read/zeitstrahl.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import type { Context } from '../context.js';
import { ForSeveral } from '../guards/needs.js';
import { KNOWN_AT, LookUpArgs, PeriodArgs, requestOf } from '../types/arguments.js';
import { ObjekttypEnum } from '../types/enums.js';
import { Lokation, LokationConnection } from '../types/lokation.js';
import { connectionOf, lokationOf, NAMES, OBJECT_TYPES } from '../types/objects.js';
import { InstantScalar } from '../types/scalars.js';
import { explainMiss } from './explain-miss.js';
import { FILTER_TYPES, pageCost } from './portfolio.js';

/** The query for one object of a type, or of any. */
export function lookUpResolver(objekttyp?: Objekttyp): Function {
  const what = objekttyp ? `One ${typeName(objekttyp)}` : 'One object of any type';

  @Resolver()
  class LookUpResolver {
    @Query(() => (objekttyp ? OBJECT_TYPES[objekttyp] : Lokation), {
      complexity: 15,
      name: objekttyp ? NAMES[objekttyp].one : 'lokation',
      nullable: true,
      description: `${what} on a Stichtag. Null if the ID is unknown, and equally if you hold no role on it then. For an ID that is malformed or of another type, \`extensions.notices\` says so.`,
    })
    @ForSeveral()
    async find(
      @Args(() => LookUpArgs) args: LookUpArgs,
      @Ctx() { reading, notices }: Context,
      @Info() info: GraphQLResolveInfo,
    ): Promise<Lokation | null> {
      const visible = await reading.find(args.id, args.at ?? undefined, args.knownAt ?? undefined);
      const lokation = lokationOf(visible, objekttyp);
      if (!lokation) notices.push(...explainMiss(info, args.id, objekttyp, visible?.slice.objekttyp));
      return lokation;
    }
  }
  return LookUpResolver;
}

@Resolver(() => Lokation)
export class SlicesResolver {
  @Query(() => LokationConnection, {
    complexity: 15,
    name: 'zeitstrahl',
    description:
      'The history and future of one object, oldest slice first: all periods in which you hold a role on it.',
  })
  @ForSeveral()
  async zeitstrahlById(
    @Arg('id', () => ID) id: string,
    @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Instant | null | undefined,
    @Args(() => PeriodArgs) args: PeriodArgs,
    @Ctx() { reading, limits, notices }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<LokationConnection> {
    const page = await readZeitstrahl(reading, id, requestOf({ ...args, knownAt }, limits));
    if (page.nodes.length === 0) notices.push(...explainMiss(info, id));
    return connectionOf(page);
  }

  @FieldResolver(() => LokationConnection, {
    complexity: 10,
    description: 'All its slices, as known at the same `knownAt`.',
  })
  async zeitstrahl(
    @Root() { visible: { reading, slice, knownAt } }: Lokation,
    @Args(() => PeriodArgs) args: PeriodArgs,
    @Ctx() { limits }: Context,
  ): Promise<LokationConnection> {
    return connectionOf(await readZeitstrahl(reading, slice.lokationId, requestOf({ ...args, knownAt }, limits)));
  }

  @Query(() => LokationConnection, {
    complexity: pageCost,
    description:
      'All slices of all your objects that touch a period, by ID and then by time. Made for billing and for copies.',
  })
  @ForSeveral()
  async zeitscheiben(
    @Arg('objekttyp', () => ObjekttypEnum, { nullable: true }) objekttyp: Objekttyp | null | undefined,
    @Arg('filter', () => FILTER_TYPES.get(undefined)!, { nullable: true }) filter: Filter | null | undefined,
    @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Instant | null | undefined,
    @Args(() => PeriodArgs) args: PeriodArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<LokationConnection> {
    if (objekttyp && filter) requireFieldsOf(objekttyp, filter);
    const objekttypen = objekttyp ? [objekttyp] : OBJEKTTYPEN;
    return connectionOf(await readZeitscheiben(reading, requestOf({ ...args, objekttypen, filter, knownAt }, limits)));
  }
}
