import {
  Arg,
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
import { HubError } from '../../hub/errors.js';
import { readEndOfFeed, readEvents, type FeedEvent } from '../../hub/feed/read-events.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Context } from '../context.js';
import { FIRST, requestOf } from '../types/arguments.js';
import { Event, StammdatenEvent, type EventKind } from '../types/events.js';
import { CursorScalar } from '../types/scalars.js';

@ObjectType({ simpleResolvers: true })
class EventPage {
  @Field(() => [Event])
  nodes!: Event[];

  @Field(() => CursorScalar, { description: 'The `after` of your next call, even if this page is empty.' })
  cursor!: string;

  @Field(() => Boolean)
  hasMore!: boolean;
}

@ArgsType()
class SubscriptionArgs {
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

function subscribe({
  args,
  context,
}: SubscribeResolverData<unknown, SubscriptionArgs, Context>): Promise<AsyncIterable<FeedEvent>> {
  const { lokationIds, after, withBuendel } = args;
  const { maxPageSize } = context.limits;
  if (lokationIds && lokationIds.length > maxPageSize) {
    const message = `lokationIds: ${lokationIds.length} IDs are more than the limit of ${maxPageSize}. Leave them out to follow all.`;
    throw new HubError('PAGE_TOO_LARGE', message);
  }
  return context.feed.subscribe(context.caller.reader, {
    after: after ?? undefined,
    lokationIds: lokationIds ?? undefined,
    withBuendel: withBuendel ?? false,
  });
}

export function feedResolver(kinds: readonly EventKind[]): ClassType {
  const eventOf = (event: FeedEvent, reading: Reading): Event =>
    kinds.map((kind) => kind(event, reading)).find(Boolean) ?? new StammdatenEvent(event, reading);

  @Resolver()
  class FeedResolver {
    @Query(() => EventPage, { complexity: 1_000, description: 'Your feed, for clients that poll.' })
    async events(
      @Arg('after', () => CursorScalar, { nullable: true, description: 'By default, from the very first event.' })
      after: string | null | undefined,
      @Arg('first', () => Int, FIRST) first: number | null,
      @Ctx() { reading, limits }: Context,
    ): Promise<EventPage> {
      const page = await readEvents(reading, requestOf({ first, after }, limits));
      return { ...page, nodes: page.nodes.map((event) => eventOf(event, reading)) };
    }

    @Query(() => CursorScalar, {
      complexity: 250,
      description:
        'Where your feed ends now. For a copy: get this, read all `zeitscheiben`, then follow the feed from it.',
    })
    cursor(@Ctx() { hub, caller }: Context): Promise<string> {
      return readEndOfFeed(hub, caller.reader);
    }

    @Subscription(() => StammdatenEvent, {
      subscribe,
      description: 'Your feed as it grows: each event once and in order, the stored ones first.',
    })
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
