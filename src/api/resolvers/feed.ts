import {
  Args,
  ArgsType,
  Ctx,
  Field,
  ID,
  Int,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
  type ClassType,
  type SubscribeResolverData,
} from 'type-graphql';
import { hasFormOf } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { badInput, HubError } from '../../hub/errors.js';
import { writeCursor } from '../../hub/feed/cursor.js';
import { checkFilter, filterOf } from '../../hub/feed/event-filter.js';
import { readEndOfFeed, readEvents, type FeedEvent } from '../../hub/feed/read-events.js';
import { readStart } from '../../hub/feed/start.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { Context } from '../context.js';
import { ForSeveral } from '../guards/needs.js';
import { FIRST, requestOf } from '../types/arguments.js';
import { ObjekttypEnum } from '../types/enums.js';
import { Event, StammdatenEvent, type EventFactory } from '../types/events.js';
import { CursorScalar, InstantScalar } from '../types/scalars.js';

@ObjectType({ simpleResolvers: true })
class EventPage {
  @Field(() => [Event])
  nodes!: Event[];

  @Field(() => CursorScalar, { description: 'The `after` of your next call, even if this page is empty.' })
  cursor!: string;

  @Field(() => Boolean, { description: 'Whether to ask again at once. With a filter, even an empty page may say so.' })
  hasMore!: boolean;
}

@ArgsType()
class FeedArgs {
  @Field(() => InstantScalar, { nullable: true, description: 'Begin at this `recordedAt`, in place of `after`.' })
  since?: Instant | null;

  @Field(() => String, {
    nullable: true,
    description:
      'Begin behind the cursor that was last acknowledged under this name. Then `after` and `since` count only the first time.',
  })
  consumer?: string | null;

  @Field(() => [String], {
    nullable: true,
    description: "Only events that touch one of these Stammdaten or edges. A record's name covers its fields.",
  })
  stammdaten?: string[] | null;

  @Field(() => [ObjekttypEnum], { nullable: true, description: 'Only events about objects of these types.' })
  objekttypen?: Objekttyp[] | null;
}

@ArgsType()
class EventsArgs extends FeedArgs {
  @Field(() => CursorScalar, { nullable: true, description: 'By default, from the very first event.' })
  after?: string | null;

  @Field(() => Int, FIRST)
  first?: number | null;
}

@ArgsType()
class SubscriptionArgs extends FeedArgs {
  @Field(() => CursorScalar, { nullable: true, description: 'Begin behind this event. By default, with the next one.' })
  after?: string | null;

  @Field(() => [ID], { nullable: true, description: 'Only these objects.' })
  lokationIds?: string[] | null;

  @Field(() => Boolean, {
    nullable: true,
    defaultValue: false,
    description: 'Also the members of their bundles, and their Tranchen, as they join and leave.',
  })
  withBuendel?: boolean | null;
}

async function subscribe({
  args,
  context,
}: SubscribeResolverData<unknown, SubscriptionArgs, Context>): Promise<AsyncIterable<FeedEvent>> {
  const { lokationIds, objekttypen, withBuendel } = args;
  const { maxPageSize } = context.limits;
  if (lokationIds && lokationIds.length > maxPageSize) {
    const message = `lokationIds: ${lokationIds.length} IDs are more than the limit of ${maxPageSize}. Leave them out to follow all.`;
    throw new HubError('PAGE_TOO_LARGE', message);
  }
  const filter = filterOf(checkFilter(args));
  const isOfOtherType = (id: string): boolean => objekttypen?.every((objekttyp) => !hasFormOf(id, objekttyp)) ?? false;
  if (!withBuendel && lokationIds?.length && lokationIds.every(isOfOtherType)) {
    throw badInput('lokationIds: none of them is of a type in objekttypen. Leave one out, or add withBuendel: true.');
  }
  return context.feed.subscribe(context.caller.reader, {
    after: writeCursor(await readStart(context.hub, context.caller, args, 'next')),
    filter,
    lokationIds: lokationIds ?? undefined,
    withBuendel: withBuendel ?? false,
  });
}

export function feedResolver(factories: readonly EventFactory[]): ClassType {
  const eventOf = (event: FeedEvent, reading: Reading): Event =>
    factories.map((factory) => factory(event, reading)).find(Boolean) ?? new StammdatenEvent(event, reading);

  @Resolver()
  class FeedResolver {
    @Query(() => EventPage, {
      complexity: ({ args }) => (args.stammdaten || args.objekttypen ? 10_000 : 1_000),
      description: 'Your feed, for clients that poll.',
    })
    @ForSeveral()
    async events(
      @Args(() => EventsArgs) args: EventsArgs,
      @Ctx() { hub, caller, reading, limits }: Context,
    ): Promise<EventPage> {
      const filter = filterOf(checkFilter(args));
      const start = await readStart(hub, caller, args, 'first');
      const page = await readEvents(reading, start, requestOf(args, limits).first, filter);
      return { ...page, nodes: page.nodes.map((event) => eventOf(event, reading)) };
    }

    @Query(() => CursorScalar, {
      complexity: 250,
      description:
        'Where your feed ends now. For a copy: get this, read all `zeitscheiben`, then follow the feed from it.',
    })
    @ForSeveral()
    cursor(@Ctx() { hub, caller }: Context): Promise<string> {
      return readEndOfFeed(hub, caller.reader);
    }

    @Subscription(() => StammdatenEvent, {
      subscribe,
      description: 'Your feed as it grows: each event once and in order, the stored ones first.',
    })
    @ForSeveral()
    stammdatenChanged(
      @Root() event: FeedEvent,
      @Args(() => SubscriptionArgs) _args: SubscriptionArgs,
      @Ctx() { reading }: Context,
    ): StammdatenEvent {
      return new StammdatenEvent(event, reading);
    }
  }
  return FeedResolver;
}
