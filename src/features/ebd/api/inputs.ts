import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import { optional } from '../../../api/types/arguments.js';
import { enumOf, enumOfCodes } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import { VERSORGUNGSARTEN, type Details } from '../dossier/details.js';
import type { GeschaeftsdatenInput } from '../geschaeftsdaten/answer-geschaeftsdatenanfrage.js';
import type { GivenAnswer } from '../trees/walk.js';

export const VersorgungsartEnum = enumOfCodes('Versorgungsart', VERSORGUNGSARTEN);
const AskerEnum = enumOf('GeschaeftsdatenRolle', 'The role in which a party asks for Geschäftsdaten.', ['LF', 'MSB']);

@InputType({ description: 'A Vorgang that was sent to you.' })
export class RequestInput {
  @Field(() => ID)
  sender!: string;

  @Field(() => String)
  vorgangsnummer!: string;
}

@InputType({ description: "A person's answer to one step of a tree." })
export class EbdAnswerInput implements GivenAnswer {
  @Field(() => String, { description: 'Such as E_0622.' })
  ebd!: string;

  @Field(() => String)
  step!: string;

  @Field(() => Int, optional('That of the question. Left out, the first.'))
  round?: number | null;

  @Field(() => Boolean)
  answer!: boolean;

  @Field(() => Boolean, optional('Needed to answer otherwise than the hub does. The path shows it.'))
  overrule?: boolean | null;
}

type Nullable<T> = { [Key in keyof T]?: T[Key] | null };

@InputType({ description: 'What only you know. `missingDetails` names those that an answer lacks.' })
@ObjectType('AnswerDetails', { simpleResolvers: true })
export class AnswerDetailsInput implements Nullable<Details> {
  @Field(() => InstantScalar, optional('When the request reached your gateway. All its Fristen count from then.'))
  receivedAt?: Instant | null;

  @Field(() => String, optional('The text that A99 and a few other codes must come with.'))
  remark?: string | null;

  @Field(
    () => ID,
    optional('The Produktpaket to confirm, where the hub cannot tell which is the first that can be met.'),
  )
  produktpaket?: string | null;

  @Field(() => ID, optional('The MaLo of a Neuanlage that you have found, or that of a Kundenanlage that is formed.'))
  marktlokation?: string | null;

  @Field(() => ID, optional('The ID of a Tranche that is formed.'))
  tranche?: string | null;

  @Field(
    () => InstantScalar,
    optional(
      'The day on which a Neuanlage goes into operation; an earlier end in a 55011; the next possible end after a Kündigung.',
    ),
  )
  date?: Instant | null;

  @Field(() => InstantScalar, optional('The end that you have confirmed to the customer, where the hub knows none.'))
  contractEnd?: Instant | null;

  @Field(() => ID, optional('The NB that has taken over the MaLo of a Neuanlage.'))
  netzbetreiber?: string | null;

  @Field(
    () => Boolean,
    optional('Whether the Jahresmenge and the Netznutzung of the last supply hold for the new one.'),
  )
  keepBillingData?: boolean | null;

  @Field(() => Boolean, optional('Whether the confirmation of a Kündigung goes with your Abmeldung to the NB.'))
  sendAbmeldung?: boolean | null;

  @Field(() => Int, optional('In kWh, for the confirmation of a Kündigung.'))
  vorjahresverbrauch?: number | null;

  @Field(() => String, optional('As in DTM+Z01: 03MQ is three months to the end of a quarter.'))
  kuendigungsfrist?: string | null;

  @Field(() => String, optional('With which you accept a supply that the NB offers.'))
  bilanzkreis?: string | null;

  @Field(() => VersorgungsartEnum, { nullable: true })
  versorgungsart?: Details['versorgungsart'] | null;
}

@InputType({ description: 'What an ORDERS asks for. The hub reads no ORDERS.' })
export class GeschaeftsdatenanfrageInput implements GeschaeftsdatenInput {
  @Field(() => ID, optional('The NB. Only the operator need give it.'))
  sender?: string | null;

  @Field(() => ID, { description: 'The party that has asked.' })
  recipient!: string;

  @Field(() => AskerEnum)
  rolle!: GeschaeftsdatenInput['rolle'];

  @Field(() => String, { description: 'The Dokumentennummer of the ORDERS.' })
  anfrage!: string;

  @Field(() => ID, { description: 'A MaLo or a Tranche; for an MSB also a MeLo.' })
  lokationId!: string;

  @Field(() => InstantScalar, optional('When the data holds. Left out, now.'))
  at?: Instant | null;

  @Field(() => Boolean, optional("You have seen the customer's Vollmacht, so the party need not be assigned."))
  vollmacht?: boolean | null;

  @Field(() => Boolean, optional('For an MSB: whether the Messprodukte of the MeLos have a second measurement.'))
  zweiteMessung?: boolean | null;

  @Field(() => Boolean, optional('For an MSB: whether the NB needs the values of those Messprodukte.'))
  werteAnNetzbetreiber?: boolean | null;
}
