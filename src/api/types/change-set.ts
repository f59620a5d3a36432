import { Arg, Ctx, Field, ID, Int, ObjectType } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { membersOf } from '../../domain/reader.js';
import type { ChangeSetReport as Report } from '../../hub/change-sets/change-set.js';
import { readChangeSet, type StoredChangeSet } from '../../hub/change-sets/read-change-sets.js';
import type { Reading } from '../../hub/read/reading.js';
import { ACTOR_WAYS, CHANGE_SET_KINDS } from '../../store/entities/change-set.js';
import type { Context } from '../context.js';
import { Needs } from '../guards/needs.js';
import { Marktpartner, Problem } from './common.js';
import { enumOf } from './enums.js';
import { Receipt } from './receipt.js';
import { showReceipt } from './report-json.js';
import { InstantScalar } from './scalars.js';

export const ChangeSetKindEnum = enumOf('ChangeSetKind', undefined, CHANGE_SET_KINDS);
export const ViaEnum = enumOf('Via', 'How an actor reached the hub.', ACTOR_WAYS);

const DEFAULT_RECEIPTS = 100;

@ObjectType({ simpleResolvers: true, description: 'Shown only to the operator and to the party that acted.' })
export class Actor {
  @Field(() => ViaEnum)
  via!: string;

  @Field(() => ID, { nullable: true, description: "`operator` for the operator's token." })
  tokenId!: string | null;

  @Field(() => String, { nullable: true, description: "The token's label as it was then." })
  label!: string | null;

  @Field(() => String, { nullable: true, description: 'The subject of a JWT.' })
  subject!: string | null;

  @Field(() => Marktpartner, {
    nullable: true,
    description: 'The party that acted, or the lowest of its MP-IDs. Null for the operator.',
  })
  marktpartner!: Marktpartner | null;
}

@ObjectType({
  simpleResolvers: true,
  description: 'The stored Vorgänge of a change set, by the status that their receipts had. Duplicates are not stored.',
})
class ChangeSetCounts {
  @Field(() => Int)
  total!: number;

  @Field(() => Int)
  applied!: number;

  @Field(() => Int)
  held!: number;

  @Field(() => Int)
  recorded!: number;

  @Field(() => Int)
  rejected!: number;
}

@ObjectType({
  simpleResolvers: true,
  description:
    "One act of submitting: a file, a table, a push, a mass change or a retraction; or an act of the operator's. Only the operator and the party that acted see it.",
})
export class ChangeSet {
  @Field(() => ID)
  readonly id: string;

  @Field(() => ChangeSetKindEnum)
  readonly kind: string;

  @Field(() => InstantScalar, { description: 'Its first commit. A large file takes several.' })
  readonly recordedAt: Instant;

  @Field(() => String, {
    nullable: true,
    description: "The file's name, or the reference of a mass change. `ERASED` after an erasure.",
  })
  readonly name: string | null;

  @Field(() => String, { nullable: true, description: '`ERASED` after an erasure.' })
  readonly reason: string | null;

  @Field(() => Actor, { nullable: true })
  readonly submittedBy: Actor;

  @Field(() => InstantScalar, { nullable: true, description: 'When it was taken back as a whole.' })
  readonly retractedAt: Instant | null;

  @Field(() => ID, { nullable: true, description: 'The token, webhook, object or change set that an act concerns.' })
  readonly about: string | null;

  @Field(() => String, { nullable: true, description: 'For people: what an act without Vorgänge did.' })
  readonly details: string | null;

  @Field(() => ChangeSetCounts)
  readonly counts: ChangeSetCounts;

  constructor(set: StoredChangeSet) {
    const { via, actor, label, party, applied, held, recorded, rejected } = set;
    this.id = set.id;
    this.kind = set.kind;
    this.recordedAt = set.known;
    this.name = set.name;
    this.reason = set.reason;
    this.submittedBy = {
      via,
      tokenId: via === 'TOKEN' ? actor : null,
      subject: via === 'JWT' ? actor : null,
      label,
      marktpartner: party === null ? null : { id: membersOf(party)[0]! },
    };
    this.retractedAt = set.retracted;
    this.about = set.about;
    this.details = set.details;
    this.counts = { total: applied + held + recorded + rejected, applied, held, recorded, rejected };
  }
}

export async function showChangeSet(reading: Reading, id: string | null | undefined): Promise<ChangeSet | null> {
  const set = id ? await readChangeSet(reading, id) : undefined;
  return set ? new ChangeSet(set) : null;
}

@ObjectType({ simpleResolvers: true, description: 'What a mass change or a retraction did, or would do.' })
@Needs()
export class ChangeSetReport {
  @Field(() => Int)
  readonly applied: number;

  @Field(() => Int)
  readonly rejected: number;

  @Field(() => [Problem])
  readonly problems: Problem[];

  constructor(readonly report: Report) {
    this.applied = report.applied;
    this.rejected = report.rejected;
    this.problems = report.problems;
  }

  @Field(() => ChangeSet, {
    complexity: 10,
    nullable: true,
    description: 'Null in a dry run, and where nothing was stored.',
  })
  changeSet(@Ctx() { reading }: Context): Promise<ChangeSet | null> {
    return showChangeSet(reading, this.report.changeSetId);
  }

  @Field(() => [Receipt])
  receipts(
    @Arg('first', () => Int, { nullable: true, defaultValue: DEFAULT_RECEIPTS }) first: number | null,
  ): Receipt[] {
    return this.report.receipts.slice(0, first ?? DEFAULT_RECEIPTS).map(showReceipt);
  }
}
