import { Arg, Ctx, Field, Int, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral } from '../../../api/guards/needs.js';
import { FILTER_TYPES, SCAN_COST } from '../../../api/resolvers/portfolio.js';
import { AT, FIRST, KNOWN_AT } from '../../../api/types/arguments.js';
import { ObjekttypEnum } from '../../../api/types/enums.js';
import { Lokation } from '../../../api/types/lokation.js';
import { lokationOf } from '../../../api/types/objects.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import type { Filter } from '../../../hub/read/filter.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { MAX_TEXT_LENGTH } from '../read-text.js';
import { search } from '../search.js';

const DEFAULT_HITS = 20;

@ObjectType({ simpleResolvers: true, description: 'The best hits of a search.' })
class SearchPage {
  @Field(() => [Lokation])
  nodes!: Lokation[];

  @Field(() => Boolean, { description: 'Whether there are further hits. Add a word, or raise `first`.' })
  hasMore!: boolean;
}

const TEXT = `IDs, meter numbers, customers, Kundennummern and addresses, or their starts, in any order. Up to ${MAX_TEXT_LENGTH} characters.`;

@Resolver()
export class SearchResolver {
  @ForSeveral()
  @Query(() => SearchPage, {
    // A filter may turn down every object that the text finds.
    complexity: ({ args }) => (args.filter ? SCAN_COST : 5_000),
    description: 'Free text, best hits first. Every word must match a value that you may read on the Stichtag.',
  })
  async search(
    @Arg('text', () => String, { description: TEXT }) text: string,
    @Arg('at', () => InstantScalar, AT) at: Instant | null | undefined,
    @Arg('filter', () => FILTER_TYPES.get(undefined)!, {
      nullable: true,
      description: 'Only hits that also match this.',
    })
    filter: Filter | null | undefined,
    @Arg('first', () => Int, { ...FIRST, defaultValue: DEFAULT_HITS }) first: number | null,
    @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Instant | null | undefined,
    @Arg('objekttypen', () => [ObjekttypEnum], { nullable: true, description: 'Only objects of these types.' })
    objekttypen: Objekttyp[] | null | undefined,
    @Ctx() { reading, limits }: Context,
  ): Promise<SearchPage> {
    const { nodes, hasMore } = await search(reading, {
      text,
      first: Math.min(first ?? DEFAULT_HITS, limits.maxPageSize),
      at: at ?? undefined,
      filter: filter ?? undefined,
      knownAt: knownAt ?? undefined,
      objekttypen: objekttypen ?? undefined,
    });
    return { nodes: nodes.map((visible) => lokationOf(visible)!), hasMore };
  }
}
