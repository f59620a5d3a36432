import { Field, ID, ObjectType } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { Needs } from '../guards/needs.js';
import { Problem } from './common.js';
import { Delta } from './delta.js';
import { ObjekttypEnum, ReceiptStatusEnum } from './enums.js';
import { InstantScalar } from './scalars.js';

@ObjectType({
  simpleResolvers: true,
  description: 'For display: text as it is, any other value as JSON of its input type.',
})
class Difference {
  @Field(() => String, { description: 'The path of the Stammdatum or edge.' })
  stammdatum!: string;

  @Field(() => String, { nullable: true })
  before!: string | null;

  @Field(() => String, { nullable: true })
  after!: string | null;
}

@ObjectType({ simpleResolvers: true, description: 'What a Vorgang would change of one object, as you see it.' })
class Change {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => ObjekttypEnum)
  objekttyp!: string;

  @Field(() => InstantScalar, { description: 'The first instant that would differ.' })
  from!: Instant;

  @Field(() => [String], { description: 'The paths that would differ, then or later.' })
  stammdaten!: readonly string[];

  @Field(() => [Difference], { description: 'Their values at `from`.' })
  differences!: Difference[];

  @Field(() => [Delta], { description: 'Every period that would change, by Stammdatum and then by time.' })
  deltas!: Delta[];
}

@ObjectType({ simpleResolvers: true, description: "The hub's answer to one Vorgang, a rejection included." })
@Needs()
export class Receipt {
  @Field(() => String, { nullable: true })
  vorgangsnummer!: string | null;

  @Field(() => String, { nullable: true, description: 'A push has none.' })
  pruefidentifikator!: string | null;

  @Field(() => [ID], { description: 'The objects that it names.' })
  lokationIds!: string[];

  @Field(() => ReceiptStatusEnum)
  status!: string;

  @Field(() => InstantScalar, {
    nullable: true,
    description: 'Its commit: read with this `knownAt` to see its effect. Null after a rejection or a dry run.',
  })
  recordedAt!: Instant | null;

  @Field(() => ID, { nullable: true, description: 'Null where it was not stored, as for a DUPLICATE or in a dry run.' })
  changeSetId?: string;

  @Field(() => [Problem])
  problems!: Problem[];

  @Field(() => [Change], { nullable: true, description: 'In a dry run only.' })
  changes?: Change[];
}

@ObjectType({ simpleResolvers: true })
@Needs()
export class IngestReport {
  @Field(() => [Receipt], { description: 'One for each Vorgang, in the order of the file.' })
  receipts!: Receipt[];

  @Field(() => [Problem], { description: 'Those that belong to no single Vorgang.' })
  problems!: Problem[];
}
