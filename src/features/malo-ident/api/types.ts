import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { enumOf, ObjekttypEnum } from '../../../api/types/enums.js';
import { DecimalScalar, InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import { HOUR } from '../../../domain/time.js';
import { MEANINGS, type IdentData } from '../model/ident.js';
import { IDENT_STATUS, type MaloIdentRow } from '../store/entities.js';

/** GPKE Teil 2 gives the NB two hours. */
const FRIST_MS = 2 * HOUR;

const OPTIONAL = { nullable: true };
const StatusEnum = enumOf('MaloIdentStatus', undefined, IDENT_STATUS);
const RichtungEnum = enumOf('MaloIdentRichtung', undefined, { VERBRAUCH: undefined, ERZEUGUNG: undefined });

@ObjectType({ simpleResolvers: true })
@InputType('MaloIdentNameInput')
class MaloIdentName {
  @Field(() => String, OPTIONAL) nachname?: string;
  @Field(() => String, OPTIONAL) vorname?: string;
  @Field(() => String, OPTIONAL) titel?: string;
  @Field(() => String, OPTIONAL) firma?: string;
}

@ObjectType({ simpleResolvers: true })
@InputType('MaloIdentAnschriftInput')
class MaloIdentAnschrift {
  @Field(() => String, OPTIONAL) strasse?: string;
  @Field(() => String, OPTIONAL) hausnummer?: string;
  @Field(() => String, OPTIONAL) postleitzahl?: string;
  @Field(() => String, OPTIONAL) ort?: string;
  @Field(() => String, OPTIONAL) land?: string;
}

@InputType({ description: 'What the asker knows of a MaLo. A text has up to 200 characters, and a list 20 items.' })
export class MaloIdentCriteria {
  @Field(() => InstantScalar, { description: 'The Stichtag, at 00:00 German time.' }) at!: Instant;
  @Field(() => RichtungEnum) energierichtung!: string;
  @Field(() => ID, { nullable: true, description: 'If it or `tranchen` is given, nothing else counts.' })
  marktlokation?: string;
  @Field(() => [ID], OPTIONAL) tranchen?: string[];
  @Field(() => [ID], OPTIONAL) messlokationen?: string[];
  @Field(() => [String], OPTIONAL) geraetenummern?: string[];
  @Field(() => String, { nullable: true, description: 'With the present supplier.' }) kundennummer?: string;
  @Field(() => MaloIdentName, OPTIONAL) name?: MaloIdentName;
  @Field(() => MaloIdentAnschrift, OPTIONAL) anschrift?: MaloIdentAnschrift;
}

@ObjectType({ simpleResolvers: true })
class MaloIdentZuordnung {
  @Field(() => String, { description: 'NB, UENB, MSB or LF.' }) rolle!: string;
  @Field(() => ID) marktpartnerId!: string;
  @Field(() => InstantScalar) from!: Instant;
  @Field(() => InstantScalar, OPTIONAL) until?: Instant;
}

@ObjectType({ simpleResolvers: true })
class MaloIdentEigenschaft {
  @Field(() => String, { description: 'STANDARD, RUHEND or KUNDENANLAGE.' }) eigenschaft!: string;
  @Field(() => InstantScalar) from!: Instant;
  @Field(() => InstantScalar, OPTIONAL) until?: Instant;
}

@ObjectType({ simpleResolvers: true })
class MaloIdentObject {
  @Field(() => ID) lokationId!: string;
  @Field(() => ObjekttypEnum) objekttyp!: string;
  @Field(() => [String]) geraetenummern!: string[];
  @Field(() => DecimalScalar, { nullable: true, description: 'In percent.' }) tranchengroesse?: string;
  @Field(() => [MaloIdentZuordnung]) zuordnungen!: MaloIdentZuordnung[];
}

@ObjectType({ simpleResolvers: true, description: 'What a positive answer says, from the Stichtag on.' })
class MaloIdentData {
  @Field(() => RichtungEnum) energierichtung!: string;
  @Field(() => String, { description: 'IMS, KME_MME or KEINE_MESSUNG.' }) messtechnischeEinordnung!: string;
  @Field(() => Boolean) prognosegrundlageWaehlbar!: boolean;
  @Field(() => [MaloIdentEigenschaft]) eigenschaften!: MaloIdentEigenschaft[];
  @Field(() => MaloIdentName, { nullable: true, description: 'Only from `identifyMarktlokation`, if you gave it.' })
  name?: MaloIdentName;
  @Field(() => MaloIdentAnschrift, { nullable: true, description: 'Only from `identifyMarktlokation`.' })
  anschrift?: MaloIdentAnschrift;
  @Field(() => [MaloIdentObject], { description: 'The MaLo, then its Tranchen and what serves it.' })
  objects!: MaloIdentObject[];
}

@ObjectType({ simpleResolvers: true, description: 'A request to identify a MaLo, with its answer.' })
export class MaloIdent {
  @Field(() => ID, { description: "The request's first transactionId." }) id!: string;
  @Field(() => Boolean, { description: "True for a supplier's own request, false for an NB's answer." })
  outgoing!: boolean;
  @Field(() => ID) netzbetreiber!: string;
  @Field(() => ID) asker!: string;
  @Field(() => ID, { description: 'The token that asked.' }) tokenId!: string;
  @Field(() => InstantScalar) createdAt!: Instant;
  @Field(() => InstantScalar, { description: 'Two hours after `createdAt`.' }) frist!: Instant;
  @Field(() => InstantScalar) at!: Instant;
  @Field(() => [String], { description: 'The names of the criteria. Their values are not kept.' }) given!: string[];
  @Field(() => StatusEnum) status!: string;
  @Field(() => Int) attempts!: number;
  @Field(() => String, { nullable: true, description: 'Why the last call failed, or the answer was refused.' }) error!:
    string | null;
  @Field(() => ID, { nullable: true, description: 'The identified MaLo.' }) lokationId!: string | null;
  @Field(() => String, { nullable: true, description: "A negative answer's code in E_0594." }) code?: string;
  @Field(() => String, OPTIONAL) meaning?: string;
  @Field(() => ID, { nullable: true, description: 'The NB to which the MaLo has gone.' }) successor?: string;
  @Field(() => MaloIdentData, { nullable: true, description: "Null in the NB's record." }) data?: MaloIdentData;
}

@ObjectType({ simpleResolvers: true })
export class MaloIdentPartner {
  @Field(() => ID) party!: string;
  @Field(() => ID) partner!: string;
  @Field(() => String, OPTIONAL) url!: string | null;
}

@InputType()
export class MaloIdentPartnerInput {
  @Field(() => ID, { description: 'The NB or supplier that the hub sends for.' }) party!: string;
  @Field(() => ID) partner!: string;
  @Field(() => String, { nullable: true, description: "The partner's service, up to before `/maloId`." })
  url?: string | null;
  @Field(() => String, { nullable: true, description: 'The bearer token for `url`. The API never shows it.' })
  token?: string | null;
}

export function maloIdentOf(row: MaloIdentRow, data?: IdentData): MaloIdent {
  const { id, netzbetreiber, asker, given, status, attempts, error, outcome } = row;
  return {
    id,
    outgoing: row.side === 'LF',
    netzbetreiber,
    asker,
    tokenId: row.token,
    createdAt: row.created,
    frist: row.created + FRIST_MS,
    at: row.stichtag,
    given,
    status,
    attempts,
    error,
    lokationId: row.object,
    ...(outcome && 'code' in outcome && { ...outcome, meaning: MEANINGS[outcome.code] }),
    data: outcome && 'objects' in outcome ? outcome : data,
  };
}
