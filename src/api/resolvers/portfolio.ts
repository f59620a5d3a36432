import { Arg, Args, Ctx, Field, ID, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { typeName } from '../../domain/nest.js';
import type { Instant } from '../../domain/period.js';
import { badInput } from '../../hub/errors.js';
import { filterFieldsOf, type Filter } from '../../hub/read/filter.js';
import { readPortfolio, type Portfolio } from '../../hub/read/portfolio.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import type { SearchField } from '../../katalog/stammdatum.js';
import type { Context } from '../context.js';
import { ForSeveral } from '../guards/needs.js';
import { AT, KNOWN_AT, PageArgs, requestOf } from '../types/arguments.js';
import { PageInfo } from '../types/common.js';
import { Lokation } from '../types/lokation.js';
import { connectionOf, NAMES, OBJECT_TYPES } from '../types/objects.js';
import { InstantScalar } from '../types/scalars.js';

const FILTER_FIELDS: Readonly<Record<SearchField, [type: object, description?: string]>> = {
  netzbetreiber: [ID],
  lieferant: [ID],
  messstellenbetreiber: [ID],
  uebertragungsnetzbetreiber: [ID],
  bilanzkreis: [String],
  bilanzierungsgebiet: [String],
  postleitzahl: [String, 'Of its `anschrift`.'],
  strasse: [String, 'Of its `anschrift`: the whole name. `Mühlen-Str.` finds `Muehlenstraße`.'],
  geraetenummer: [String, 'Of a meter. It finds the Messlokation, and the Marktlokationen that this serves.'],
};

/** The input type of each portfolio's filter, once its resolver is made. */
export const FILTER_TYPES = new Map<Objekttyp | undefined, Function>();

/** The portfolio of one object type, or of all, with its own filter and connection types. */
export function portfolioResolver(objekttyp?: Objekttyp): Function {
  const objekttypen = objekttyp ? [objekttyp] : OBJEKTTYPEN;
  const name = objekttyp ? typeName(objekttyp) : 'Lokation';

  @InputType(`${name}Filter`, {
    description: 'All given fields must match, in any letter case. A value that you may not read matches nothing.',
  })
  class PortfolioFilter {}
  FILTER_TYPES.set(objekttyp, PortfolioFilter);
  for (const field of new Set(objekttypen.flatMap(filterFieldsOf))) {
    const [type, description] = FILTER_FIELDS[field];
    Field(() => type, { nullable: true, description })(PortfolioFilter.prototype, field);
  }

  @ObjectType(objekttyp ? `${name}Connection` : 'PortfolioConnection', {
    simpleResolvers: true,
    description: 'A page of a portfolio.',
  })
  class Connection {
    @Field(() => [objekttyp ? OBJECT_TYPES[objekttyp] : Lokation])
    readonly nodes: Lokation[];

    @Field(() => PageInfo)
    readonly pageInfo: PageInfo;

    constructor(private readonly portfolio: Portfolio) {
      ({ nodes: this.nodes, pageInfo: this.pageInfo } = connectionOf(portfolio));
    }

    @Field(() => Int, {
      complexity: 100_000,
      description: 'The objects on all pages. It reads each of them, so ask on the first page only.',
    })
    totalCount(
      @Arg('atMost', () => Int, { nullable: true, description: 'Stop counting here.' }) atMost?: number | null,
    ): Promise<number> {
      if (atMost && atMost < 0) throw badInput(`atMost: ${atMost} is negative. Give 0 or more.`);
      return this.portfolio.count(atMost ?? undefined);
    }
  }

  @Resolver()
  class PortfolioResolver {
    @Query(() => Connection, {
      complexity: 1_000,
      name: objekttyp ? NAMES[objekttyp].many : 'lokationen',
      description: `Every ${objekttyp ? name : 'object'} on which you hold a role on the Stichtag, in the order of the IDs.`,
    })
    @ForSeveral()
    async portfolio(
      @Arg('at', () => InstantScalar, AT) at: Instant | null | undefined,
      @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Instant | null | undefined,
      @Arg('filter', () => PortfolioFilter, { nullable: true }) filter: Filter | null | undefined,
      @Args(() => PageArgs) page: PageArgs,
      @Ctx() { reading, limits }: Context,
    ): Promise<Connection> {
      return new Connection(
        await readPortfolio(reading, requestOf({ ...page, objekttypen, at, knownAt, filter }, limits)),
      );
    }
  }
  return PortfolioResolver;
}
