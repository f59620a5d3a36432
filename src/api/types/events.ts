import { Arg, Args, Ctx, Extensions, Field, ID, InterfaceType, ObjectType } from 'type-graphql';
import type { EventKind } from '../../domain/event-deltas.js';
import type { Instant } from '../../domain/period.js';
import { writeCursor } from '../../hub/feed/cursor.js';
import { checkFilter, filterOf } from '../../hub/feed/event-filter.js';
import { readEffect, type Effect } from '../../hub/feed/read-effect.js';
import type { FeedEvent } from '../../hub/feed/read-events.js';
import { Reading } from '../../hub/read/reading.js';
import { readZeitstrahl } from '../../hub/read/zeitstrahl.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { Context } from '../context.js';
import { PageArgs, requestOf } from './arguments.js';
import { Delta, showDelta } from './delta.js';
import { enumOf, ObjekttypEnum } from './enums.js';
import { endOf, Lokation, LokationConnection } from './lokation.js';
import { connectionOf, lokationOf } from './objects.js';
import { CursorScalar, InstantScalar } from './scalars.js';

const EventKindEnum = enumOf('EventKind', undefined, {
  GAINED: 'You had no role at the object before this commit.',
  LOST: 'The commit ends or shortens your time at the object.',
  CHANGED: 'Any other change, also one that adds to your time.',
} satisfies Record<EventKind, string>);

@ObjectType({ simpleResolvers: true, description: 'A period in which an object is yours.' })
class OwnPeriod {
  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar, { nullable: true, description: 'Null for an open end.' })
  until!: Instant | null;
}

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

  private effect: Promise<Effect> | undefined;

  constructor(
    private readonly event: FeedEvent,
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

  @Field(() => EventKindEnum, { complexity: 10 })
  async kind(): Promise<EventKind> {
    return (await this.readEffect()).kind;
  }

  @Field(() => [OwnPeriod], {
    complexity: 10,
    description: "All your time at the object after that commit, under today's rights. Empty: drop your copy of it.",
  })
  async periods(): Promise<OwnPeriod[]> {
    const { periods } = await this.readEffect();
    return periods.map((period) => ({ from: period.from, until: endOf(period) }));
  }

  // A dear field would run for a few events at a time, and their reads would share no statement.
  @Field(() => [Delta], {
    complexity: 19,
    description:
      "Each period that changed. In a copy, `after` replaces what it holds there. Under today's rights: a value that you may no longer read is null.",
  })
  @Extensions({ usualLength: 10 })
  async deltas(
    @Arg('stammdaten', () => [String], { nullable: true, description: 'Only those of these Stammdaten.' })
    stammdaten?: string[] | null,
  ): Promise<Delta[]> {
    const wanted = filterOf(checkFilter({ stammdaten }))?.paths;
    const deltas = await (await this.readEffect()).deltas(wanted);
    return deltas.map((delta) => showDelta(this.objekttyp, delta));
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

  private readEffect(): Promise<Effect> {
    return (this.effect ??= readEffect(this.reading, this.event));
  }
}

/** Gives the GraphQL object for the events of one feature, and nothing for any other. */
export type EventFactory = (event: FeedEvent, reading: Reading) => Event | undefined;
