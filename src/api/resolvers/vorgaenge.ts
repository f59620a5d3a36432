import {
  Arg,
  Args,
  Ctx,
  Field,
  ID,
  InputType,
  Int,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
  ArgsType,
  type SubscribeResolverData,
} from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import {
  endOfVorgaenge,
  followVorgaenge,
  pollVorgaenge,
  writeVorgangCursor,
  type VorgangEvent as Recorded,
} from '../../hub/feed/vorgaenge.js';
import type { Page } from '../../hub/read/page.js';
import type { Reading } from '../../hub/read/reading.js';
import { readHeaders, readVorgaenge, type VorgangFilter as Filter } from '../../hub/read/vorgaenge.js';
import type { Context } from '../context.js';
import { ForSeveral } from '../guards/needs.js';
import { FIRST, PageArgs, requestOf } from '../types/arguments.js';
import { connectionType } from '../types/common.js';
import { enumOf, VorgangStatusEnum } from '../types/enums.js';
import { CursorScalar, InstantScalar } from '../types/scalars.js';
import { Vorgang } from '../types/vorgang.js';

const DirectionEnum = enumOf('VorgangDirection', 'Whether you are the sender of a Vorgang or its recipient.', [
  'SENT',
  'RECEIVED',
]);

@InputType({ description: 'All given fields must match.' })
class VorgangFilter implements Filter {
  @Field(() => ID, { nullable: true })
  lokationId?: string | null;

  @Field(() => VorgangStatusEnum, { nullable: true })
  status?: Filter['status'];

  @Field(() => Boolean, { nullable: true, description: 'With `status`, it is false by default.' })
  retracted?: boolean | null;

  @Field(() => ID, { nullable: true })
  sender?: string | null;

  @Field(() => ID, { nullable: true })
  recipient?: string | null;

  @Field(() => DirectionEnum, { nullable: true })
  direction?: Filter['direction'];

  @Field(() => String, { nullable: true, description: 'Give `sender` with it, or the search is slow.' })
  vorgangsnummer?: string | null;

  @Field(() => String, { nullable: true })
  pruefidentifikator?: string | null;
}

export const VorgangConnection = connectionType('Vorgang', Vorgang);

@ObjectType({ simpleResolvers: true, description: 'A Vorgang that you sent or received has entered the journal.' })
class VorgangEvent {
  @Field(() => CursorScalar, { description: 'Pass it as `after` to go on behind this Vorgang.' })
  cursor!: string;

  @Field(() => Vorgang, { description: 'As it stands now.' })
  vorgang!: Vorgang;
}

@ObjectType({ simpleResolvers: true })
class VorgangEventPage {
  @Field(() => [VorgangEvent])
  nodes!: VorgangEvent[];

  @Field(() => CursorScalar, { description: 'The `after` of your next call, even if this page is empty.' })
  cursor!: string;

  @Field(() => Boolean)
  hasMore!: boolean;
}

@ArgsType()
class FollowArgs {
  @Field(() => CursorScalar, { nullable: true, description: 'Begin behind this Vorgang.' })
  after?: string | null;

  @Field(() => VorgangFilter, { nullable: true })
  filter?: VorgangFilter | null;
}

async function eventsOf(reading: Reading, recorded: readonly Recorded[]): Promise<VorgangEvent[]> {
  const headers = await readHeaders(
    reading,
    recorded.map(({ position }) => position.n),
  );
  return recorded.map(({ position }, at) => ({
    cursor: writeVorgangCursor(position),
    vorgang: new Vorgang(headers[at]!),
  }));
}

@Resolver()
export class VorgangResolver {
  @Query(() => VorgangConnection, {
    complexity: 5_000,
    description: 'The Vorgänge that you sent or received, newest first.',
  })
  @ForSeveral()
  async vorgaenge(
    @Arg('filter', () => VorgangFilter, { nullable: true }) filter: VorgangFilter | null | undefined,
    @Arg('knownAt', () => InstantScalar, {
      nullable: true,
      description: 'Only those that the journal had by then. Each is given as it stands now.',
    })
    knownAt: Instant | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<Vorgang>> {
    const { nodes, pageInfo } = await readVorgaenge(reading, requestOf({ ...page, filter, knownAt }, limits));
    return { nodes: nodes.map((header) => new Vorgang(header)), pageInfo };
  }

  @Query(() => VorgangEventPage, {
    complexity: 1_000,
    description:
      'What `vorgangRecorded` gives, for clients that poll. Without `after`, it begins with your first Vorgang.',
  })
  @ForSeveral()
  async vorgangEvents(
    @Args(() => FollowArgs) args: FollowArgs,
    @Arg('first', () => Int, FIRST) first: number | null,
    @Ctx() { reading, limits }: Context,
  ): Promise<VorgangEventPage> {
    const { selected, after, more } = await pollVorgaenge(reading, requestOf({ ...args, first }, limits));
    return { nodes: await eventsOf(reading, selected), cursor: writeVorgangCursor(after), hasMore: more };
  }

  @Query(() => CursorScalar, { complexity: 250, description: 'The cursor behind your newest Vorgang.' })
  @ForSeveral()
  async vorgangCursor(@Ctx() { hub, caller }: Context): Promise<string> {
    return writeVorgangCursor(await endOfVorgaenge(hub, caller.reader));
  }

  @Subscription(() => VorgangEvent, {
    subscribe: ({ args, context }: SubscribeResolverData<unknown, FollowArgs, Context>) =>
      followVorgaenge(context.feed, context.reading, requestOf(args, context.limits)),
    description:
      'The Vorgänge that you send or receive, each once and in order. Without `after`, it begins with the next.',
  })
  @ForSeveral()
  async vorgangRecorded(
    @Root() recorded: Recorded,
    @Args(() => FollowArgs) _args: FollowArgs,
    @Ctx() { reading }: Context,
  ): Promise<VorgangEvent> {
    return (await eventsOf(reading, [recorded]))[0]!;
  }
}
