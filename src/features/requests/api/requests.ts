import {
  Arg,
  Args,
  Ctx,
  Field,
  ID,
  InputType,
  ObjectType,
  Query,
  Resolver,
  Root,
  Subscription,
  type SubscribeResolverData,
} from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral } from '../../../api/guards/needs.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner, Problem } from '../../../api/types/common.js';
import { enumOf } from '../../../api/types/enums.js';
import { CursorScalar, InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { writeCursor } from '../../../hub/feed/cursor.js';
import type { FeedEvent } from '../../../hub/feed/read-events.js';
import { inRounds, type Page } from '../../../hub/read/page.js';
import { EbdQuestion } from '../../ebd/api/tree-types.js';
import { requestFeedOf } from '../feed.js';
import { readRequest, readRequests, type ListedRequest, type RequestFilter as Filter } from '../read-requests.js';
import { CAUSES, REQUEST_KINDS, REQUEST_STATUSES } from '../store/request.js';

const StatusEnum = enumOf('RequestStatus', 'Where a request in the work list stands.', REQUEST_STATUSES);
const CauseEnum = enumOf(
  'RequestCause',
  'Why a request needs a person. It names the first of these that holds.',
  CAUSES,
);
const KindEnum = enumOf(
  'RequestKind',
  'The process of a request.',
  Object.fromEntries(Object.entries(REQUEST_KINDS).map(([kind, pids]) => [kind, pids.join(', ') || undefined])),
);

@InputType({ description: 'All given fields must match.' })
class RequestFilter implements Filter {
  @Field(() => [StatusEnum], {
    nullable: true,
    description: 'By default the open ones: NEW, WAITING and NEEDS_PERSON.',
  })
  status?: Filter['status'];

  @Field(() => [KindEnum], { nullable: true })
  kind?: Filter['kind'];

  @Field(() => Boolean, { nullable: true, description: 'Only open requests, whose Frist has passed or has not.' })
  overdue?: boolean | null;

  @Field(() => InstantScalar, { nullable: true })
  dueBefore?: Instant | null;

  @Field(() => ID, { nullable: true })
  recipient?: string | null;

  @Field(() => ID, { nullable: true, description: 'An object that the request names.' })
  lokationId?: string | null;
}

@ObjectType({ simpleResolvers: true, description: 'A request that you must answer, as the hub last saw it.' })
class Request {
  @Field(() => Marktpartner)
  sender!: Marktpartner;

  @Field(() => Marktpartner)
  recipient!: Marktpartner;

  @Field(() => String)
  vorgangsnummer!: string;

  @Field(() => KindEnum)
  kind!: string;

  @Field(() => ID, { nullable: true, description: 'Its MaLo or Tranche. A Neuanlage may name none.' })
  lokationId!: string | null;

  @Field(() => StatusEnum)
  status!: string;

  @Field(() => CauseEnum, { nullable: true, description: 'Set with NEEDS_PERSON.' })
  cause!: string | null;

  @Field(() => InstantScalar, { description: 'The end of the Frist for its answer.' })
  dueAt!: Instant;

  @Field(() => Boolean, { description: 'It is open, and its Frist has passed.' })
  overdue!: boolean;

  @Field(() => EbdQuestion, { nullable: true, description: 'The step at which its walk has stopped.' })
  question?: EbdQuestion;

  @Field(() => InstantScalar, { nullable: true, description: 'When the wait ends at the latest, if it has an end.' })
  waitingUntil?: Instant;

  @Field(() => String, { nullable: true, description: 'The code in which the walk of an open request ends.' })
  code?: string;

  @Field(() => [String], { description: 'The fields of `details` that the answer lacks.' })
  missingDetails!: string[];

  @Field(() => [Problem], { description: 'What keeps the answer from being sent.' })
  problems!: Problem[];

  @Field(() => Vorgang)
  vorgang!: Vorgang;
}

const RequestConnection = connectionType('Request', Request);

function shown({ sender, recipient, object, due, findings, header, ...rest }: ListedRequest): Request {
  return {
    ...rest,
    ...findings,
    sender: { id: sender },
    recipient: { id: recipient },
    lokationId: object,
    dueAt: due,
    missingDetails: findings?.missingDetails ?? [],
    problems: findings?.problems ?? [],
    vorgang: new Vorgang(header),
  };
}

@ObjectType({ simpleResolvers: true, description: 'A request has entered the work list, or stands otherwise in it.' })
class RequestEvent {
  @Field(() => CursorScalar, { description: 'Pass it as `after` to go on behind this event.' })
  readonly cursor: string;

  @Field(() => InstantScalar)
  readonly recordedAt: Instant;

  @Field(() => Marktpartner)
  readonly sender: Marktpartner;

  @Field(() => String)
  readonly vorgangsnummer: string;

  @Field(() => StatusEnum, { description: 'What it became then.' })
  readonly status: string;

  @Field(() => CauseEnum, { nullable: true })
  readonly cause: string | null;

  private readonly vorgang: number;

  constructor({ position, request }: FeedEvent) {
    this.cursor = writeCursor(position);
    this.recordedAt = position.known;
    this.sender = { id: request!.sender };
    this.vorgangsnummer = request!.vorgangsnummer;
    this.status = request!.status;
    this.cause = request!.cause;
    this.vorgang = request!.vorgang;
  }

  @Field(() => Request, { complexity: 20, nullable: true, description: 'As it stands now. Null once it is retracted.' })
  async request(@Ctx() { hub }: Context): Promise<Request | undefined> {
    const request = await readRequest(hub, this.vorgang, Date.now());
    return request && shown(request);
  }
}

@Resolver()
export class RequestResolver {
  @Query(() => RequestConnection, {
    complexity: 1_000,
    description: 'The work list: the requests to you, if the hub sends for you, the soonest Frist first.',
  })
  @ForSeveral()
  async requests(
    @Arg('filter', () => RequestFilter, { nullable: true }) filter: RequestFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<Page<Request>> {
    const { nodes, pageInfo } = await inRounds(reading, requestOf({ ...page, filter }, limits), (round) =>
      readRequests(hub, caller.reader, round, reading.now),
    );
    return { nodes: nodes.map(shown), pageInfo };
  }

  @Subscription(() => RequestEvent, {
    subscribe: ({ args, context }: SubscribeResolverData<unknown, { after?: string | null }, Context>) =>
      context.feed.subscribe(requestFeedOf(context.caller.reader), { after: args.after ?? undefined }),
    description: 'Your work list, as it changes. It has cursors of its own, and is no part of `events`.',
  })
  requestChanged(
    @Root() event: FeedEvent,
    @Arg('after', () => CursorScalar, { nullable: true, description: 'By default, it begins with the next event.' })
    _after?: string | null,
  ): RequestEvent {
    return new RequestEvent(event);
  }
}
