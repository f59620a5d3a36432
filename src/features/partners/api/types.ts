import { ArgsType, Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { PageArgs } from '../../../api/types/arguments.js';
import { Problem } from '../../../api/types/common.js';
import { MarktrolleEnum } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import type { Marktrolle } from '../../../katalog/market.js';

const OPTIONAL = { nullable: true } as const;

@ObjectType({ simpleResolvers: true, description: 'A person or a team at a market partner.' })
@InputType('MarktpartnerKontaktInput')
export class MarktpartnerKontakt {
  @Field(() => String, { ...OPTIONAL, description: 'What it is the contact for, such as Stammdaten or Abrechnung.' })
  zustaendigkeit?: string;

  @Field(() => String, OPTIONAL)
  name?: string;

  @Field(() => String, OPTIONAL)
  email?: string;

  @Field(() => String, OPTIONAL)
  telefon?: string;

  @Field(() => String, OPTIONAL)
  fax?: string;

  @Field(() => String, { ...OPTIONAL, description: 'In one line.' })
  anschrift?: string;
}

@ObjectType({ simpleResolvers: true })
class Bankverbindung {
  @Field(() => String, OPTIONAL)
  iban?: string;

  @Field(() => String, OPTIONAL)
  kontoinhaber?: string;

  @Field(() => String, OPTIONAL)
  bic?: string;

  @Field(() => String, OPTIONAL)
  kreditinstitut?: string;
}

@ObjectType({ simpleResolvers: true, description: 'What a market partner has told one recipient of itself.' })
export class Partin {
  @Field(() => ID)
  recipientId!: string;

  @Field(() => Int)
  version!: number;

  @Field(() => InstantScalar)
  validFrom!: Instant;

  @Field(() => Boolean, { description: 'False where the partner has withdrawn its data.' })
  active!: boolean;

  @Field(() => String, OPTIONAL)
  anschrift?: string;

  @Field(() => String, OPTIONAL)
  website?: string;

  @Field(() => String, OPTIONAL)
  handelsregister?: string;

  @Field(() => String, OPTIONAL)
  umsatzsteuernummer?: string;

  @Field(() => String, OPTIONAL)
  steuernummer?: string;

  @Field(() => String, OPTIONAL)
  fax?: string;

  @Field(() => [Bankverbindung])
  bankverbindungen!: Bankverbindung[];

  @Field(() => [String], { description: 'Office hours, such as "Montag 08:00-17:00".' })
  erreichbarkeit!: string[];

  @Field(() => [String])
  bilanzkreise!: string[];
}

@InputType()
export class MarktpartnerInput {
  @Field(() => ID)
  id!: string;

  @Field(() => String)
  name!: string;

  @Field(() => MarktrolleEnum)
  rolle!: Marktrolle;

  @Field(() => [MarktpartnerKontakt], {
    ...OPTIONAL,
    description: 'They replace those set before. Left out, those stay.',
  })
  kontakte?: MarktpartnerKontakt[] | null;
}

@InputType()
class MarktpartnerFilter {
  @Field(() => String, { ...OPTIONAL, description: 'Each word is part of the name or of the MP-ID, in any case.' })
  text?: string | null;

  @Field(() => MarktrolleEnum, OPTIONAL)
  rolle?: Marktrolle | null;
}

@ArgsType()
export class MarktpartnerArgs extends PageArgs {
  @Field(() => MarktpartnerFilter, OPTIONAL)
  filter?: MarktpartnerFilter | null;
}

@ObjectType({ simpleResolvers: true })
export class MarktpartnerErasure {
  @Field(() => Int, { description: 'How many contacts had been set by a mutation or a table.' })
  kontakte!: number;

  @Field(() => Int, { description: 'How many stored PARTINs have lost something.' })
  partin!: number;
}

@ObjectType({ simpleResolvers: true, description: 'A party that the hub sends for, or has been told not to.' })
export class Sender {
  @Field(() => ID)
  id!: string;

  @Field(() => Boolean)
  sending!: boolean;

  @Field(() => Boolean, { description: 'Whether `sending` is a stored decision, which wins over HUB_SEND_FOR.' })
  stored!: boolean;

  @Field(() => String, { ...OPTIONAL, description: 'Relative to HUB_GATEWAY_ROOT.' })
  inboxDir!: string | null;

  @Field(() => String, { ...OPTIONAL, description: 'Relative to HUB_GATEWAY_ROOT. Null: HUB_OUTBOX_DIR.' })
  outboxDir!: string | null;

  @Field(() => [Problem], { description: 'The warnings of `setSender`: what a stop leaves unanswered.' })
  problems!: Problem[];
}

@InputType({ description: 'A field that is left out keeps its value. Null leaves it to the settings again.' })
export class SenderInput {
  @Field(() => ID)
  id!: string;

  @Field(() => Boolean, OPTIONAL)
  sending?: boolean | null;

  @Field(() => String, { ...OPTIONAL, description: 'A directory inside HUB_GATEWAY_ROOT.' })
  inboxDir?: string | null;

  @Field(() => String, { ...OPTIONAL, description: 'A directory inside HUB_GATEWAY_ROOT.' })
  outboxDir?: string | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "Lets stand what others have submitted in the party's name by INGEST_RECEIVED. Otherwise that is VOUCHED_FOR.",
  })
  acceptVouched?: boolean | null;
}
