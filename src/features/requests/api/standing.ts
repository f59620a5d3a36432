import { Arg, Ctx, Field, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral, Needs } from '../../../api/guards/needs.js';
import { optional } from '../../../api/types/arguments.js';
import { enumOf } from '../../../api/types/enums.js';
import { VersorgungsartEnum } from '../../ebd/api/inputs.js';
import { readStandingAnswers, setStandingAnswers, type StandingInput } from '../standing-answers.js';

const ReceivedAtEnum = enumOf('ReceivedAt', 'Which time counts as the arrival of a request.', {
  NACHRICHTENDATUM: "The sender's date. Choose it where your gateway may hand files on late.",
  RECORDED_AT: 'When the hub recorded it. Choose it where your gateway hands each file on at once.',
});

@InputType({ description: 'Your answer to a step, wherever the hub would ask a person.' })
class StandingAnswerInput {
  @Field(() => String, { description: 'Such as E_0624.' })
  ebd!: string;

  @Field(() => String)
  step!: string;

  @Field(() => Boolean)
  answer!: boolean;
}

@ObjectType({ simpleResolvers: true })
class StandingAnswer {
  @Field(() => String)
  ebd!: string;

  @Field(() => String)
  step!: string;

  @Field(() => Boolean)
  answer!: boolean;

  @Field(() => Boolean, { description: 'False once the step has changed in a new edition. Then give it again.' })
  applies!: boolean;
}

@InputType('StandingDetailsInput', { description: 'The `details` of each answer by one tree.' })
@ObjectType({ simpleResolvers: true, description: 'The `details` of each answer by one tree.' })
class StandingDetails {
  @Field(() => String, { description: 'The tree in which the walk begins.' })
  ebd!: string;

  @Field(() => String, optional('For E_0615, and E_0603 to E_0606.'))
  bilanzkreis?: string;

  @Field(() => VersorgungsartEnum, optional('For E_0615.'))
  versorgungsart?: string;

  @Field(() => String, optional('For E_0614.'))
  kuendigungsfrist?: string;

  @Field(() => Boolean, optional("For E_0614: state the MaLo's `veranschlagteJahresmenge` as its Vorjahresverbrauch."))
  vorjahresverbrauchFromJahresmenge?: boolean;

  @Field(() => Boolean, optional('For E_0622 and E_0608. An automatic answer keeps them unless this is false.'))
  keepBillingData?: boolean;

  @Field(() => Boolean, optional('For E_0614. An automatic confirmation goes with the Abmeldung unless this is false.'))
  sendAbmeldung?: boolean;
}

const KEEP_REFUSALS = 'The hub sends no refusal by itself, and lists the request for a person.';
const RECEIVED_AT = optional('Without it, a Frist is decided only where both times agree.');

@InputType({ description: 'What is left out no longer stands.' })
class StandingAnswersInput {
  @Field(() => ID, { description: 'The party that answers.' })
  party!: string;

  @Field(() => [StandingAnswerInput], { nullable: true })
  answers?: StandingAnswerInput[] | null;

  @Field(() => [StandingDetails], { nullable: true })
  details?: StandingDetails[] | null;

  @Field(() => Boolean, optional(KEEP_REFUSALS))
  keepRefusals?: boolean | null;

  @Field(() => ReceivedAtEnum, RECEIVED_AT)
  receivedAt?: string | null;
}

@ObjectType({
  simpleResolvers: true,
  description: 'What the operator has decided in advance for the requests to a party.',
})
class StandingAnswers {
  @Field(() => ID)
  party!: string;

  @Field(() => [StandingAnswer])
  answers!: StandingAnswer[];

  @Field(() => [StandingDetails])
  details!: StandingDetails[];

  @Field(() => Boolean, { description: KEEP_REFUSALS })
  keepRefusals!: boolean;

  @Field(() => ReceivedAtEnum, RECEIVED_AT)
  receivedAt?: string;
}

@Resolver()
export class StandingResolver {
  @Query(() => StandingAnswers, { complexity: 250, description: 'For that party and the operator.' })
  @ForSeveral()
  standingAnswers(@Arg('party', () => ID) party: string, @Ctx() { hub, caller }: Context): Promise<StandingAnswers> {
    return readStandingAnswers(hub, caller, party);
  }

  @Mutation(() => StandingAnswers, {
    complexity: 1_000,
    description: "For the operator: replaces a party's standing answers. They also apply to its open requests.",
  })
  @Needs('READ', 'ADMIN')
  setStandingAnswers(
    @Arg('input', () => StandingAnswersInput) input: StandingAnswersInput,
    @Ctx() { hub, caller }: Context,
  ): Promise<StandingAnswers> {
    const withoutNulls = JSON.parse(JSON.stringify(input, (_, value: unknown) => value ?? undefined)) as StandingInput;
    return setStandingAnswers(hub, caller, withoutNulls);
  }
}
