import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  ID,
  Int,
  InterfaceType,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { idOfAnfrage, readAnfrageById } from '../../hub/clearing/read-anfragen.js';
import { HubError } from '../../hub/errors.js';
import { writeCursor } from '../../hub/feed/cursor.js';
import { readEndOfFeed, readEvents, type FeedEvent } from '../../hub/feed/read-events.js';
import { mabisSliceAt, mabisView } from '../../hub/mabis/objects.js';
import { Reading } from '../../hub/read/reading.js';
import { readZeitstrahl } from '../../hub/read/zeitstrahl.js';
import { isObjekttyp, type Objekttyp } from '../../katalog/market.js';
import type { Context } from '../context.js';
import { MabisObjekt, MabisTypEnum, nodeOf, type MabisNode } from '../mabis/types.js';
import { Anfrage, AnfrageStatusEnum } from '../types/anfrage.js';
import { FIRST, PageArgs, requestOf } from '../types/arguments.js';
import { ObjekttypEnum } from '../types/enums.js';
import { Lokation, LokationConnection } from '../types/lokation.js';
import { connectionOf, lokationOf } from '../types/objects.js';
import { CursorScalar, InstantScalar } from '../types/scalars.js';

@InterfaceType({ description: 'An entry of your feed. Expect kinds that you do not know yet.' })
abstract class Event {
  @Field(() => CursorScalar, { simple: true, description: 'Pass it as `after` to go on behind this event.' })
  cursor!: string;

  @Field(() => InstantScalar, { simple: true, description: 'The commit that caused it.' })
  recordedAt!: Instant;
}

@ObjectType({ implements: Event, simpleResolvers: true, description: 'One commit changed what you see of one object.' })
class StammdatenEvent extends Event {
  @Field(() => ID)
  readonly lokationId: string;

  @Field(() => ObjekttypEnum)
  readonly objekttyp: Objekttyp;

  @Field(() => InstantScalar, { description: 'Before this instant, nothing has changed for you.' })
  readonly from: Instant;

  @Field(() => [String], { description: 'The paths of the Stammdaten and edges that changed for you.' })
  readonly stammdaten: readonly string[];

  @Field(() => ID, {
    nullable: true,
    description: 'Set where the operator has erased these Stammdaten, for every `knownAt`. Erase your copies too.',
  })
  readonly erasure: string | null;

  constructor(
    event: FeedEvent,
    private readonly reading: Reading,
  ) {
    super();
    this.cursor = writeCursor(event.position);
    this.recordedAt = event.position.known;
    this.lokationId = event.lokationId;
    this.objekttyp = event.objekttyp as Objekttyp;
    this.from = event.from;
    this.stammdaten = event.stammdaten;
    this.erasure = event.erasure ?? null;
  }

  @Field(() => Lokation, {
    nullable: true,
    description: 'The object just after that commit. Null if it is not yours at `at`.',
  })
  async lokation(
    @Arg('at', () => InstantScalar, { nullable: true, description: '`from` by default.' }) at?: Instant | null,
  ): Promise<Lokation | null> {
    return lokationOf(await this.reading.follow(this.lokationId, at ?? this.from, this.recordedAt));
  }

  @Field(() => LokationConnection, {
    description: 'Its slices from `from` on, just after that commit. In a copy, they replace all from that instant on.',
  })
  async zeitstrahl(@Args(() => PageArgs) page: PageArgs, @Ctx() { limits }: Context): Promise<LokationConnection> {
    const request = { ...requestOf(page, limits), from: this.from, knownAt: this.recordedAt };
    return connectionOf(await readZeitstrahl(this.reading, this.lokationId, request));
  }
}

@ObjectType({
  implements: Event,
  simpleResolvers: true,
  description: 'An Anfrage that you raised or have to settle was opened or has ended. No value changes by it.',
})
class AnfrageEvent extends Event {
  @Field(() => ID)
  readonly lokationId: string;

  @Field(() => AnfrageStatusEnum, { description: 'What it became in that commit.' })
  readonly status: string;

  constructor(private readonly event: FeedEvent) {
    super();
    this.cursor = writeCursor(event.position);
    this.recordedAt = event.position.known;
    this.lokationId = event.lokationId;
    this.status = event.anfrage!.status;
  }

  @Field(() => Anfrage)
  async anfrage(@Ctx() { hub }: Context): Promise<Anfrage> {
    const { position, anfrage } = this.event;
    return new Anfrage((await readAnfrageById(hub, position.reader, idOfAnfrage(anfrage!)))!);
  }
}

@ObjectType({ implements: Event, simpleResolvers: true, description: 'One commit changed an object of MaBiS.' })
class MabisEvent extends Event {
  @Field(() => MabisTypEnum)
  readonly typ: string;

  @Field(() => InstantScalar, { description: 'Before this instant, nothing has changed for you.' })
  readonly from: Instant;

  @Field(() => [String], { description: 'The fields that changed.' })
  readonly felder: readonly string[];

  constructor(
    private readonly event: FeedEvent,
    private readonly reading: Reading,
  ) {
    super();
    this.cursor = writeCursor(event.position);
    this.recordedAt = event.position.known;
    this.typ = event.objekttyp;
    this.from = event.from;
    this.felder = event.stammdaten;
  }

  @Field(() => MabisObjekt, { nullable: true, description: 'The object at `from`, just after that commit.' })
  async objekt(): Promise<MabisNode | null> {
    const view = await mabisView(this.reading, this.event.lokationId, this.recordedAt);
    return nodeOf(mabisSliceAt(view, this.from, this.recordedAt));
  }
}

function eventOf(event: FeedEvent, reading: Reading): Event {
  if (event.anfrage) return new AnfrageEvent(event);
  return isObjekttyp(event.objekttyp) ? new StammdatenEvent(event, reading) : new MabisEvent(event, reading);
}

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

@Resolver()
export class FeedResolver {
  @Query(() => EventPage, { description: 'Your feed, for clients that poll.' })
  async events(
    @Arg('after', () => CursorScalar, { nullable: true, description: 'By default, from the very first event.' })
    after: string | null | undefined,
    @Arg('first', () => Int, FIRST) first: number | null,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<EventPage> {
    const page = await readEvents(hub, caller.reader, requestOf({ first, after }, limits));
    return { ...page, nodes: page.nodes.map((event) => eventOf(event, reading)) };
  }

  @Query(() => CursorScalar, {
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
    // A reading of its own: one that lived as long as the subscription would grow, and miss the loss of a right.
    return new StammdatenEvent(event, new Reading(reading.hub, reading.reader, reading.options));
  }

  @Subscription(() => AnfrageEvent, {
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { after?: string | null }, Context>) =>
      context.feed.subscribe(context.caller.reader, { after: args.after ?? undefined, anfragen: true }),
    description: 'The Anfragen in your feed, as it grows.',
  })
  anfrageChanged(
    @Root() event: FeedEvent,
    @Arg('after', () => CursorScalar, { nullable: true, description: 'By default, it begins with the next event.' })
    _after?: string | null,
  ): AnfrageEvent {
    return new AnfrageEvent(event);
  }

  @Subscription(() => MabisEvent, {
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { after?: string | null }, Context>) =>
      context.feed.subscribe(context.caller.reader, { after: args.after ?? undefined, mabis: true }),
    description: 'The objects of MaBiS in your feed, as it grows.',
  })
  mabisChanged(
    @Root() event: FeedEvent,
    @Ctx() { reading }: Context,
    @Arg('after', () => CursorScalar, { nullable: true, description: 'By default, it begins with the next event.' })
    _after?: string | null,
  ): MabisEvent {
    return new MabisEvent(event, new Reading(reading.hub, reading.reader, reading.options));
  }
}
