import { Arg, Args, Ctx, Field, FieldResolver, ID, InputType, Query, Resolver, Root } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { readChangeSets, type ChangeSetFilter as Filter } from '../../hub/change-sets/read-change-sets.js';
import { inRounds, type Page } from '../../hub/read/page.js';
import { readVorgaenge } from '../../hub/read/vorgaenge.js';
import type { VorgangStatus } from '../../store/entities/vorgang.js';
import type { Context } from '../context.js';
import { ForSeveral } from '../guards/needs.js';
import { PageArgs, requestOf } from '../types/arguments.js';
import { ChangeSet, ChangeSetKindEnum, showChangeSet, ViaEnum } from '../types/change-set.js';
import { connectionType } from '../types/common.js';
import { enumOf, VorgangStatusEnum } from '../types/enums.js';
import { InstantScalar } from '../types/scalars.js';
import { Vorgang } from '../types/vorgang.js';
import { VorgangConnection } from './vorgaenge.js';

@InputType({ description: 'All given fields must match.' })
class ChangeSetFilter implements Filter {
  @Field(() => InstantScalar, { nullable: true, description: 'Recorded at this instant or later.' })
  from?: Instant | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Recorded before this instant.' })
  until?: Instant | null;

  @Field(() => ChangeSetKindEnum, { nullable: true })
  kind?: Filter['kind'];

  @Field(() => String, { nullable: true, description: "A token's ID, or a JWT's subject." })
  actor?: string | null;

  @Field(() => ViaEnum, { nullable: true })
  via?: Filter['via'];

  @Field(() => ID, { nullable: true, description: 'The sender of one of its Vorgänge.' })
  sender?: string | null;

  @Field(() => ID, {
    nullable: true,
    description: "Another party has submitted Vorgänge in this one's name by INGEST_RECEIVED, and they still count.",
  })
  vouchedFor?: string | null;

  @Field(() => ID, {
    nullable: true,
    description: 'An object that one of its Vorgänge names. It also finds the retractions and erasures there.',
  })
  lokationId?: string | null;

  @Field(() => String, { nullable: true, description: "The whole name: a file's, or the reference of a mass change." })
  name?: string | null;

  @Field(() => ID, { nullable: true, description: 'The token, webhook or change set that an act concerns.' })
  about?: string | null;
}

const ChangeSetConnection = connectionType('ChangeSet', ChangeSet);

const NoChangeSetEnum = enumOf('NoChangeSet', 'Why a Vorgang shows no change set.', {
  NOT_RECORDED: 'Release 0.1.0 stored it, which recorded no actor. Nobody can tell who submitted it.',
  WRITTEN_BY_HUB: 'The hub wrote it by itself, or under release 0.1.0, which did not record on whose word.',
  SUBMITTED_BY_OTHER: 'Another party or the operator submitted it.',
});

@Resolver(() => ChangeSet)
export class ChangeSetResolver {
  @Query(() => ChangeSet, { complexity: 10, nullable: true, description: 'Null unless you may read it.' })
  @ForSeveral()
  changeSet(@Arg('id', () => ID) id: string, @Ctx() { reading }: Context): Promise<ChangeSet | null> {
    return showChangeSet(reading, id);
  }

  @Query(() => ChangeSetConnection, {
    complexity: 5_000,
    description:
      'Who changed what, newest first. A party gets those that it submitted. What release 0.1.0 stored has none.',
  })
  @ForSeveral()
  async changeSets(
    @Arg('filter', () => ChangeSetFilter, { nullable: true }) filter: ChangeSetFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<ChangeSet>> {
    const request = requestOf({ ...page, filter }, limits);
    const { nodes, pageInfo } = await inRounds(reading, request, (round) => readChangeSets(reading, round));
    return { nodes: nodes.map((set) => new ChangeSet(set)), pageInfo };
  }

  @FieldResolver(() => VorgangConnection, { complexity: 250, description: 'Those that it stored, newest first.' })
  async vorgaenge(
    @Root() { id }: ChangeSet,
    @Arg('status', () => VorgangStatusEnum, { nullable: true, description: 'As of today.' })
    status: VorgangStatus | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<Vorgang>> {
    const filter = { changeSet: id, status: status ?? undefined };
    const { nodes, pageInfo } = await readVorgaenge(reading, requestOf({ ...page, filter }, limits));
    reading.count(nodes.length);
    return { nodes: nodes.map((header) => new Vorgang(header)), pageInfo };
  }
}

@Resolver(() => Vorgang)
export class VorgangChangeSetResolver {
  @FieldResolver(() => ChangeSet, {
    complexity: 10,
    nullable: true,
    description:
      'Who submitted it, and why: for the operator and the party that did. What release 0.1.0 stored has no actor, and so none. `noChangeSet` explains a null.',
  })
  changeSet(@Root() { header }: Vorgang, @Ctx() { reading }: Context): Promise<ChangeSet | null> {
    return showChangeSet(reading, header.changeSet);
  }

  @FieldResolver(() => NoChangeSetEnum, { complexity: 10, nullable: true, description: 'Why `changeSet` is null.' })
  async noChangeSet(@Root() { header }: Vorgang, @Ctx() { reading }: Context): Promise<string | null> {
    if (header.changeSet === null) return header.origin === 'HUB' ? 'WRITTEN_BY_HUB' : 'NOT_RECORDED';
    return (await showChangeSet(reading, header.changeSet)) ? null : 'SUBMITTED_BY_OTHER';
  }
}
