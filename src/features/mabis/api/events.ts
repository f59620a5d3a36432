import { Arg, Ctx, Field, ObjectType, Resolver, Root, Subscription, type SubscribeResolverData } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral } from '../../../api/guards/needs.js';
import { Event, type EventFactory } from '../../../api/types/events.js';
import { CursorScalar, InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import { writeCursor } from '../../../hub/feed/cursor.js';
import type { FeedEvent } from '../../../hub/feed/read-events.js';
import { Reading } from '../../../hub/read/reading.js';
import { isObjekttyp } from '../../../katalog/market.js';
import { mabisSliceAt, mabisView } from '../objects.js';
import { MabisObjekt, MabisTypEnum, nodeOf, type MabisNode } from './types.js';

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

  @Field(() => MabisObjekt, {
    complexity: 10,
    nullable: true,
    description: 'The object at `from`, just after that commit.',
  })
  async objekt(): Promise<MabisNode | null> {
    const view = await mabisView(this.reading, this.event.lokationId, this.recordedAt);
    return nodeOf(mabisSliceAt(view, this.from, this.recordedAt));
  }
}

export const mabisEvents: EventFactory = (event, reading) =>
  isObjekttyp(event.objekttyp) ? undefined : new MabisEvent(event, reading);

@Resolver()
export class MabisEventResolver {
  @Subscription(() => MabisEvent, {
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { after?: string | null }, Context>) =>
      context.feed.subscribe(context.caller.reader, { after: args.after ?? undefined, mabis: true }),
    description: 'The objects of MaBiS in your feed, as it grows.',
  })
  @ForSeveral()
  mabisChanged(
    @Root() event: FeedEvent,
    @Ctx() { reading }: Context,
    @Arg('after', () => CursorScalar, { nullable: true, description: 'By default, it begins with the next event.' })
    _after?: string | null,
  ): MabisEvent {
    return new MabisEvent(event, reading);
  }
}
