import { Arg, Args, Ctx, Field, ID, InterfaceType, ObjectType } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { writeCursor } from '../../hub/feed/cursor.js';
import type { FeedEvent } from '../../hub/feed/read-events.js';
import { Reading } from '../../hub/read/reading.js';
import { readZeitstrahl } from '../../hub/read/zeitstrahl.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { Context } from '../context.js';
import { PageArgs, requestOf } from './arguments.js';
import { ObjekttypEnum } from './enums.js';
import { Lokation, LokationConnection } from './lokation.js';
import { connectionOf, lokationOf } from './objects.js';
import { CursorScalar, InstantScalar } from './scalars.js';

@InterfaceType({ description: 'An entry of your feed. Expect kinds that you do not know yet.' })
export abstract class Event {
  @Field(() => CursorScalar, { simple: true, description: 'Pass it as `after` to go on behind this event.' })
  cursor!: string;

  @Field(() => InstantScalar, { simple: true, description: 'The commit that caused it.' })
  recordedAt!: Instant;
}

@ObjectType({ implements: Event, simpleResolvers: true, description: 'One commit changed what you see of one object.' })
export class StammdatenEvent extends Event {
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
    complexity: 10,
    nullable: true,
    description: 'The object just after that commit. Null if it is not yours at `at`.',
  })
  async lokation(
    @Arg('at', () => InstantScalar, { nullable: true, description: '`from` by default.' }) at?: Instant | null,
  ): Promise<Lokation | null> {
    return lokationOf(await this.reading.follow(this.lokationId, at ?? this.from, this.recordedAt));
  }

  @Field(() => LokationConnection, {
    complexity: 10,
    description: 'Its slices from `from` on, just after that commit. In a copy, they replace all from that instant on.',
  })
  async zeitstrahl(@Args(() => PageArgs) page: PageArgs, @Ctx() { limits }: Context): Promise<LokationConnection> {
    const request = { ...requestOf(page, limits), from: this.from, knownAt: this.recordedAt };
    return connectionOf(await readZeitstrahl(this.reading, this.lokationId, request));
  }
}

/** Gives the GraphQL object for the events of one feature, and nothing for any other. */
export type EventKind = (event: FeedEvent, reading: Reading) => Event | undefined;
