import {
  Arg,
  Args,
  Ctx,
  Field,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  type ClassType,
} from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral, Needs } from '../../../api/guards/needs.js';
import { FIRST, PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner, Problem } from '../../../api/types/common.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { inRounds, type Page } from '../../../hub/read/page.js';
import { acknowledge } from '../acknowledge.js';
import { fileNameOf } from '../file-name.js';
import * as outbox from '../read-outbox.js';
import { OUTBOX_PATH } from './routes.js';

@ObjectType({ simpleResolvers: true, description: 'A file that the hub has written for an AS4 gateway to collect.' })
@Needs()
class Interchange {
  @Field(() => ID, { description: 'Of its UNB.' })
  readonly reference: string;

  @Field(() => String, { description: 'UTILMD, IFTSTA, APERAK or CONTRL.' })
  readonly type: string;

  @Field(() => Marktpartner)
  readonly sender: Marktpartner;

  @Field(() => Marktpartner)
  readonly recipient: Marktpartner;

  @Field(() => String)
  readonly fileName: string;

  @Field(() => String, { description: 'Where a GET with your token gives its bytes.' })
  readonly downloadPath: string;

  @Field(() => Int, { description: 'In bytes.' })
  readonly size: number;

  @Field(() => InstantScalar)
  readonly createdAt: Instant;

  @Field(() => InstantScalar, { nullable: true, description: 'When it was put into HUB_OUTBOX_DIR.' })
  readonly filedAt: Instant | null;

  @Field(() => InstantScalar, { nullable: true })
  readonly acknowledgedAt: Instant | null;

  @Field(() => [Problem], { description: 'Warnings from writing it, such as a transliterated name.' })
  readonly problems: Problem[];

  @Field(() => Int)
  readonly vorgangCount: number;

  constructor(private readonly header: outbox.InterchangeHeader) {
    this.reference = header.reference;
    this.type = header.type;
    this.sender = { id: header.sender };
    this.recipient = { id: header.recipient };
    this.fileName = fileNameOf(header);
    this.downloadPath = `${OUTBOX_PATH}${this.fileName}`;
    this.size = header.size;
    this.createdAt = header.createdAt;
    this.filedAt = header.filedAt;
    this.acknowledgedAt = header.acknowledgedAt;
    this.problems = header.problems ?? [];
    this.vorgangCount = header.firstVorgang === null ? 0 : header.lastVorgang! - header.firstVorgang + 1;
  }

  @Field(() => String, { complexity: 100, description: 'Its text. Send it in Latin-1.' })
  @Needs()
  async edifact(@Ctx() { hub }: Context): Promise<string> {
    return (await outbox.readContent(hub, this.header)).toString('latin1');
  }

  @Field(() => [Vorgang], { complexity: 80 })
  async vorgaenge(
    @Arg('first', () => Int, { ...FIRST, description: 'How many at most.' }) first: number | null,
    @Arg('lokationId', () => ID, { nullable: true, description: 'Only those about this object.' })
    lokationId: string | null | undefined,
    @Arg('pruefidentifikator', () => String, { nullable: true, description: 'Only those with this one.' })
    pruefidentifikator: string | null | undefined,
    @Ctx() { hub, limits }: Context,
  ): Promise<Vorgang[]> {
    const headers = await outbox.readVorgaengeIn(
      hub,
      this.header,
      { lokationId: lokationId ?? undefined, pruefidentifikator: pruefidentifikator ?? undefined },
      requestOf({ first }, limits).first,
    );
    return headers.map((header) => new Vorgang(header));
  }
}

@InputType()
export class AddressFilter {
  @Field(() => ID, { nullable: true })
  sender?: string | null;

  @Field(() => ID, { nullable: true })
  recipient?: string | null;

  @Field(() => ID, { nullable: true })
  lokationId?: string | null;
}

@InputType({ description: 'All given fields must match.' })
class OutboxFilter extends AddressFilter implements outbox.OutboxFilter {
  @Field(() => String, { nullable: true })
  type?: string | null;

  @Field(() => ID, { nullable: true })
  reference?: string | null;

  @Field(() => Boolean, { nullable: true, description: 'False by default, unless a reference is given.' })
  acknowledged?: boolean | null;

  @Field(() => String, {
    nullable: true,
    description: 'Of one of its Vorgänge; with `lokationId`, of one about that object.',
  })
  pruefidentifikator?: string | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Written at this instant or later.' })
  from?: Instant | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Written before this instant.' })
  until?: Instant | null;
}

const InterchangeConnection = connectionType('Interchange', Interchange);

export function outboxResolver(awaitMessages: outbox.AwaitMessages): ClassType {
  @Resolver()
  class OutboxResolver {
    @Query(() => InterchangeConnection, {
      // No index knows a PID, so that filter reads Vorgänge as the journal's does, and costs as much.
      complexity: ({ args }) => (args.filter?.pruefidentifikator ? 5_000 : 1_000),
      description: 'What the hub has written in your name, oldest first.',
    })
    @Needs(['READ', 'OUTBOX'])
    @ForSeveral()
    async outbox(
      @Arg('filter', () => OutboxFilter, { nullable: true }) filter: OutboxFilter | null | undefined,
      @Args(() => PageArgs) page: PageArgs,
      @Ctx() { hub, caller, reading, limits }: Context,
    ): Promise<Page<Interchange>> {
      const { nodes, pageInfo } = await inRounds(reading, requestOf({ ...page, filter }, limits), (round) =>
        outbox.readOutbox(hub, caller.reader, round, awaitMessages),
      );
      return { nodes: nodes.map((header) => new Interchange(header)), pageInfo };
    }

    @Mutation(() => [Interchange], {
      complexity: 1_000,
      description: 'Says that the gateway has taken these over, so that the outbox no longer offers them.',
    })
    @Needs('OUTBOX')
    @ForSeveral()
    async acknowledgeInterchanges(
      @Arg('references', () => [ID]) references: string[],
      @Ctx() { hub, caller }: Context,
    ): Promise<Interchange[]> {
      return (await acknowledge(hub, caller, references)).map((header) => new Interchange(header));
    }
  }
  return OutboxResolver;
}
