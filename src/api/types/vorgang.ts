import { Ctx, Field, ID, Int, ObjectType } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { readsFor } from '../../domain/reader.js';
import { readOriginal, type VorgangHeader } from '../../hub/read/vorgaenge.js';
import type { Context } from '../context.js';
import { Marktpartner, Problem } from './common.js';
import { enumOf, VorgangStatusEnum } from './enums.js';
import { InstantScalar } from './scalars.js';

const OriginEnum = enumOf('VorgangOrigin', 'How a Vorgang reached the hub. HUB: the hub wrote it.', [
  'UTILMD',
  'PUSH',
  'HUB',
]);

@ObjectType({
  simpleResolvers: true,
  description: 'An entry of the journal. Only its sender, its recipient and the operator see it.',
})
export class Vorgang {
  @Field(() => OriginEnum)
  readonly origin: string;

  @Field(() => VorgangStatusEnum)
  readonly status: string;

  @Field(() => Marktpartner, { nullable: true, description: 'A rejected Vorgang may lack this, or any field below.' })
  readonly sender: Marktpartner | null;

  @Field(() => Marktpartner, { nullable: true, description: 'A push has none.' })
  readonly recipient: Marktpartner | null;

  @Field(() => String, { nullable: true })
  readonly vorgangsnummer: string | null;

  @Field(() => String, { nullable: true })
  readonly pruefidentifikator: string | null;

  @Field(() => String, { nullable: true, description: 'Such as S2.1.' })
  readonly formatversion: string | null;

  @Field(() => InstantScalar, { nullable: true })
  readonly nachrichtendatum: Instant | null;

  @Field(() => InstantScalar)
  readonly recordedAt: Instant;

  @Field(() => [ID], { description: 'The objects that it names. An answer that names none has those of its request.' })
  readonly lokationIds: string[];

  @Field(() => Int, {
    nullable: true,
    description: 'The place of its first segment in its file, as `Problem.segment` counts. Null for a push.',
  })
  readonly position: number | null;

  constructor(readonly header: VorgangHeader) {
    this.origin = header.origin;
    this.status = header.status;
    this.sender = header.sender === null ? null : { id: header.sender };
    this.recipient = header.recipient === null ? null : { id: header.recipient };
    this.vorgangsnummer = header.vorgangsnummer;
    this.pruefidentifikator = header.pid;
    this.formatversion = header.version;
    this.nachrichtendatum = header.nachrichtendatum;
    this.recordedAt = header.known;
    this.position = header.position;
    this.lokationIds = header.lokationen;
  }

  @Field(() => [Problem], { nullable: true, description: 'Those of its receipt. Null for its recipient.' })
  problems(@Ctx() { caller }: Context): Problem[] | null {
    // A receipt's problems are written for the sender, and may tell of things that the recipient may not read.
    return readsFor(caller.reader, this.header.sender) ? (this.header.problems ?? []) : null;
  }

  @Field(() => [String], { complexity: 25, description: 'Its own segments as they were written. Empty for a push.' })
  segments(@Ctx() { reading }: Context): Promise<string[]> {
    return readOriginal(reading, this.header, 'segments');
  }

  @Field(() => [String], {
    complexity: 25,
    description: 'The UNB and the head of the message that it came in. Empty for a push.',
  })
  headerSegments(@Ctx() { reading }: Context): Promise<string[]> {
    return readOriginal(reading, this.header, 'headerSegments');
  }

  @Field(() => String, {
    complexity: 25,
    nullable: true,
    description: 'The input of a push as JSON, with instants in epoch milliseconds.',
  })
  push(@Ctx() { reading }: Context): Promise<string | null> {
    return readOriginal(reading, this.header, 'push');
  }
}
