import { Arg, Args, Ctx, Field, ID, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { typeName } from '../../domain/nest.js';
import type { Instant } from '../../domain/period.js';
import { badInput } from '../../hub/errors.js';
import {
  filterFieldsOf,
  LIST_FIELDS,
  MAX_FILTER_IDS,
  mayReadAll,
  type Conditions,
  type Filter,
} from '../../hub/read/filter.js';
import { readPortfolio, type Portfolio } from '../../hub/read/portfolio.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Context } from '../context.js';
import { ForSeveral } from '../guards/needs.js';
import { AT, KNOWN_AT, PageArgs, requestOf } from '../types/arguments.js';
import { PageInfo } from '../types/common.js';
import { Lokation } from '../types/lokation.js';
import { connectionOf, NAMES, OBJECT_TYPES } from '../types/objects.js';
import { InstantScalar } from '../types/scalars.js';
import { typeOf } from '../types/value-types.js';

const enumAt = (path: string): object => typeOf(findStammdatum('MARKTLOKATION', path)!.type, 'input');

const FILTER_FIELDS: Readonly<Record<keyof Conditions, [type: object, description?: string]>> = {
  netzbetreiber: [ID],
  lieferant: [ID],
  messstellenbetreiber: [ID],
  uebertragungsnetzbetreiber: [ID],
  bilanzkreis: [String],
  bilanzierungsgebiet: [String],
  postleitzahl: [String, 'Of its `anschrift`.'],
  strasse: [String, 'Of its `anschrift`: the whole name. `Mühlen-Str.` finds `Muehlenstraße`.'],
  geraetenummer: [String, 'Of a meter. It finds the Messlokation, and the Marktlokationen that this serves.'],
  hausnummer: [String, 'Of its `anschrift`: the whole number. `7 A` finds `7a`, and `7` does not.'],
  ort: [String, 'Of its `anschrift`: the whole name. `Koeln` finds `Köln`.'],
  status: [enumAt('status')],
  energierichtung: [enumAt('energierichtung')],
  kunde: [String, "Whole words, in any order, of the name of the supplier's, the NB's or the MSB's customer."],
  kundennummer: [String],
  lokationIds: [[ID], `Any of these, of which there may be ${MAX_FILTER_IDS}. A malformed ID is an error.`],
  isEmpty: [
    [String],
    'Each of these has no value: a Stammdatum, a field such as `anschrift.hausnummer`, or an edge. What is withheld is not empty.',
  ],
  isNotEmpty: [[String], 'Each of these has a value that you may read. The names are those of `isEmpty`.'],
};

/** The cost of a field that may read a whole portfolio. */
export const SCAN_COST = 100_000;

/** The cost of a page under a filter. */
export function pageCost({ args }: { args: Record<string, unknown> }): number {
  return mayReadAll((args.filter ?? {}) as Filter) ? SCAN_COST : 1_000;
}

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
  for (const field of [...new Set(objekttypen.flatMap(filterFieldsOf)), ...LIST_FIELDS]) {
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
      complexity: SCAN_COST,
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
      complexity: pageCost,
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
