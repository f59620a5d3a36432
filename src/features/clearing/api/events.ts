import {
  Arg,
  Ctx,
  Field,
  ID,
  ObjectType,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral } from '../../../api/guards/needs.js';
import { Event, type EventFactory } from '../../../api/types/events.js';
import { CursorScalar } from '../../../api/types/scalars.js';
import { writeCursor } from '../../../hub/feed/cursor.js';
import type { FeedEvent } from '../../../hub/feed/read-events.js';
import { idOfAnfrage, readAnfrageById } from '../read-anfragen.js';
import { Anfrage, AnfrageStatusEnum } from './anfrage-types.js';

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

  @Field(() => Anfrage, { complexity: 20 })
  async anfrage(@Ctx() { hub }: Context): Promise<Anfrage> {
    const { position, anfrage } = this.event;
    return new Anfrage((await readAnfrageById(hub, position.reader, idOfAnfrage(anfrage!)))!);
  }
}

export const anfrageEvents: EventFactory = (event) => event.anfrage && new AnfrageEvent(event);

@Resolver()
export class AnfrageEventResolver {
  @Subscription(() => AnfrageEvent, {
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { after?: string | null }, Context>) =>
      context.feed.subscribe(context.caller.reader, { after: args.after ?? undefined, anfragen: true }),
    description: 'The Anfragen in your feed, as it grows.',
  })
  @ForSeveral()
  anfrageChanged(
    @Root() event: FeedEvent,
    @Arg('after', () => CursorScalar, { nullable: true, description: 'By default, it begins with the next event.' })
    _after?: string | null,
  ): AnfrageEvent {
    return new AnfrageEvent(event);
  }
}
