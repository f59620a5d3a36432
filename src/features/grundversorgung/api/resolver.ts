import { Arg, Args, Ctx, Field, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { optional, PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner, Problem } from '../../../api/types/common.js';
import { enumOf } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { FOREVER, type Instant } from '../../../domain/period.js';
import { inRounds, type Page } from '../../../hub/read/page.js';
import { TRANSAKTIONSGRUENDE, type Transaktionsgrund } from '../../../katalog/transaktionsgruende.js';
import { EXPECT, MessagePreview } from '../../clearing/api/drafts.js';
import { readAreas, setAreas } from '../areas.js';
import { announce, previewAnnouncement, type AnnounceInput } from '../announce.js';
import { readGaps, requireIndexed, type GapFilter as Filter } from '../index-gaps.js';
import { GAP_CAUSES, GAP_STATUSES, type Area, type ListedGap } from '../store/gap.js';
import { CUSTOMER_STAYS } from '../write-55013.js';

const StatusEnum = enumOf('SupplierGapStatus', 'What the hub has done about a gap.', GAP_STATUSES);
const CauseEnum = enumOf('SupplierGapCause', 'What keeps the hub from closing a gap.', GAP_CAUSES);
const GrundEnum = enumOf(
  'GrundversorgungGrund',
  'The reason that a 55013 gives.',
  Object.fromEntries(
    Object.keys(CUSTOMER_STAYS).map((name) => [name, TRANSAKTIONSGRUENDE[name as Transaktionsgrund].description]),
  ),
);

const AREA =
  "A part of an NB's grid, with its Grundversorger. Without postcodes and Bilanzierungsgebiet, the whole grid.";
const NETZBETREIBER = optional('The operator must give it.');

@InputType('GrundversorgerAreaInput', { description: AREA })
@ObjectType({ simpleResolvers: true, description: AREA })
class GrundversorgerArea implements Area {
  @Field(() => ID)
  lieferant!: string;

  @Field(() => String, { description: 'The one that it has named for a Zuordnung after its silence.' })
  bilanzkreis!: string;

  @Field(() => InstantScalar, { description: 'It takes the gaps that begin on this day or later.' })
  from!: Instant;

  @Field(() => [String], optional())
  postleitzahlen?: string[] | null;

  @Field(() => String, optional())
  bilanzierungsgebiet?: string | null;
}

@ObjectType({ simpleResolvers: true, description: 'A period in which a consuming MaLo in operation has no supplier.' })
class SupplierGap {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => Marktpartner)
  netzbetreiber!: Marktpartner;

  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar, optional('Null for an open end.'))
  until?: Instant;

  @Field(() => StatusEnum)
  status!: string;

  @Field(() => CauseEnum, optional())
  cause?: string;

  @Field(() => Marktpartner, optional())
  grundversorger?: Marktpartner;

  @Field(() => InstantScalar, optional('When the hub goes on by itself.'))
  nextStepAt?: Instant;

  @Field(() => String, optional('That of the last 55013.'))
  vorgangsnummer?: string;

  @Field(() => String, optional('The code of the 55015.'))
  code?: string;

  @Field(() => [Problem])
  problems!: Problem[];
}

const SupplierGapConnection = connectionType('SupplierGap', SupplierGap);

@InputType()
class SupplierGapFilter implements Filter {
  @Field(() => StatusEnum, optional())
  status?: Filter['status'];

  @Field(() => ID, optional())
  netzbetreiber?: string | null;

  @Field(() => ID, optional())
  lokationId?: string | null;
}

@InputType()
class AnnounceGrundversorgungInput implements AnnounceInput {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => InstantScalar, { description: 'The start of the gap.' })
  from!: Instant;

  @Field(() => GrundEnum, optional('By default, it follows from the end of the supply before.'))
  grund?: Transaktionsgrund | null;

  @Field(() => Boolean, optional('By default, as the former supplier has said.'))
  haushaltskunde?: boolean | null;
}

function shown({ netzbetreiber, grundversorger, until, problems = [], ...gap }: ListedGap): SupplierGap {
  return {
    ...gap,
    problems,
    until: until === FOREVER ? undefined : until,
    netzbetreiber: { id: netzbetreiber },
    grundversorger: grundversorger === undefined ? undefined : { id: grundversorger },
  };
}

@Resolver()
export class GapResolver {
  @Query(() => SupplierGapConnection, {
    complexity: 1_000,
    description:
      'The gaps of now and ahead, and those since the NB named a Grundversorger, the earliest first. For their NB and the operator.',
  })
  async supplierGaps(
    @Arg('filter', () => SupplierGapFilter, { nullable: true }) filter: SupplierGapFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<Page<SupplierGap>> {
    const request = requestOf({ ...page, filter }, limits);
    await requireIndexed(hub);
    const { nodes, pageInfo } = await inRounds(reading, request, (round) =>
      readGaps(hub, caller.reader, round, reading.now),
    );
    return { nodes: nodes.map(shown), pageInfo };
  }

  @Query(() => [GrundversorgerArea], { complexity: 250, description: 'For that NB and the operator.' })
  grundversorger(
    @Arg('netzbetreiber', () => ID, NETZBETREIBER) netzbetreiber: string | null | undefined,
    @Ctx() { hub, caller }: Context,
  ): Promise<Area[]> {
    return readAreas(hub, caller, netzbetreiber);
  }

  @Mutation(() => [GrundversorgerArea], {
    complexity: 1_000,
    description: 'Replaces all areas of an NB. If the hub sends for that NB, it then closes its gaps unasked.',
  })
  @Needs('READ', 'PUSH')
  setGrundversorger(
    @Arg('netzbetreiber', () => ID, NETZBETREIBER) netzbetreiber: string | null | undefined,
    @Arg('areas', () => [GrundversorgerArea]) areas: Area[],
    @Ctx() { hub, caller }: Context,
  ): Promise<Area[]> {
    return setAreas(hub, caller, netzbetreiber, areas);
  }

  @Mutation(() => SupplierGap, {
    complexity: 1_000,
    description: 'Writes the 55013 for a gap that needs a person, unless one awaits its answer.',
  })
  @Needs('READ', 'PUSH')
  async announceGrundversorgung(
    @Arg('input', () => AnnounceGrundversorgungInput) input: AnnounceGrundversorgungInput,
    @Arg('expect', () => String, EXPECT) expect: string | null | undefined,
    @Ctx() { hub, caller }: Context,
  ): Promise<SupplierGap> {
    return shown(await announce(hub, caller, input, expect));
  }

  @Query(() => MessagePreview, { complexity: 1_000, description: 'What `announceGrundversorgung` would send.' })
  @Needs('READ', 'PUSH')
  async grundversorgungPreview(
    @Arg('input', () => AnnounceGrundversorgungInput) input: AnnounceGrundversorgungInput,
    @Ctx() { hub, caller }: Context,
  ): Promise<MessagePreview> {
    const now = Date.now();
    return new MessagePreview(await previewAnnouncement(hub, caller, input, now), now);
  }
}
