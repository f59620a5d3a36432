import { Ctx, Field, ID, Int, ObjectType } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Problem } from '../../../api/types/common.js';
import { enumOf } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { readOrigin } from '../../../hub/read/vorgaenge.js';
import { MessageDraft } from '../../clearing/api/drafts.js';
import { digestOf } from '../answer-request.js';
import { messageOf } from '../check-drafts.js';
import { dueAtOf, type Decision, type DecisionStatus } from '../decide.js';
import type { JudgedPaket, JudgedProdukt } from '../dossier/produktpakete.js';
import { AnswerDetailsInput } from './inputs.js';
import { EbdWalk } from './tree-types.js';

const StatusEnum = enumOf('EntscheidungStatus', 'Where a request stands.', {
  QUESTION: 'A person must answer `question`.',
  INQUIRY_DUE: 'The old suppliers must be asked first. `answerRequest` does so.',
  WAITING: 'Nobody can answer `question` yet. Look again later.',
  DECIDED: 'The tree has been walked to its end, and no answer has been sent.',
  ANSWERED: 'Its answer is in the journal.',
  WITHDRAWN: 'Its sender has withdrawn it, and you have agreed.',
} satisfies Record<DecisionStatus, string>);

const FEASIBLE = { nullable: true, description: 'Whether it can be met. Null where the hub cannot tell.' } as const;

@ObjectType({ simpleResolvers: true, description: 'One thing that a supplier asks for.' })
class PaketProdukt implements JudgedProdukt {
  @Field(() => String)
  code!: string;

  @Field(() => String, {
    nullable: true,
    description: 'Such as BILANZKREIS. Null for a code that the hub does not know.',
  })
  name?: JudgedProdukt['name'];

  @Field(() => String, { nullable: true, description: 'Its Produkteigenschaft, by name or else by code.' })
  eigenschaft?: string;

  @Field(() => String, { nullable: true })
  wert?: string;

  @Field(() => Boolean, FEASIBLE)
  feasible?: boolean;
}

@ObjectType({ simpleResolvers: true, description: 'The terms on which a supplier wants a supply.' })
class Produktpaket implements JudgedPaket {
  @Field(() => ID)
  id!: string;

  @Field(() => Int, { description: 'From 1, the highest.' })
  prioritaet!: number;

  @Field(() => Boolean, { description: 'All of it is needed. Otherwise only its Bilanzkreis is.' })
  vollumfaenglich!: boolean;

  @Field(() => [PaketProdukt])
  produkte!: PaketProdukt[];

  @Field(() => Boolean, FEASIBLE)
  feasible?: boolean;
}

@ObjectType({ simpleResolvers: true, description: 'A request on its way through its Entscheidungsbaumdiagramm.' })
export class Entscheidung extends EbdWalk {
  @Field(() => StatusEnum)
  readonly status: DecisionStatus;

  @Field(() => String, { description: 'The tree that it starts in.' })
  readonly ebd: string;

  @Field(() => String, {
    nullable: true,
    description: 'The answer code. Null while it is open, or if Zeiträume differ in it.',
  })
  readonly code?: string;

  @Field(() => InstantScalar, { nullable: true, description: 'When the wait ends at the latest, if it has an end.' })
  readonly waitingUntil?: Instant;

  @Field(() => [Produktpaket], { description: 'Those of the request, by priority.' })
  readonly produktpakete: Produktpaket[];

  @Field(() => ID, { nullable: true, description: 'The one that the confirmation names.' })
  readonly confirmedProduktpaket?: string;

  @Field(() => [Problem], { description: 'What keeps `answerRequest` from sending.' })
  readonly problems: Problem[];

  @Field(() => [String], { description: 'The fields of `details` that the answer lacks.' })
  readonly missingDetails: string[];

  @Field(() => InstantScalar, { nullable: true, description: 'The end of the Frist for its confirmation or refusal.' })
  readonly dueAt?: Instant;

  @Field(() => String, { description: 'As `expect`, it has `answerRequest` send just these `drafts`, or nothing.' })
  readonly digest: string;

  constructor(private readonly decision: Decision) {
    super(decision);
    this.status = decision.status;
    this.ebd = decision.ebd;
    this.code = decision.code;
    [this.dueAt, this.digest] = [dueAtOf(decision), digestOf(decision)];
    this.waitingUntil = decision.waiting?.until;
    this.produktpakete = decision.pakete;
    this.confirmedProduktpaket = decision.plan.produktpaket;
    this.problems = decision.plan.problems;
    this.missingDetails = decision.plan.missingDetails;
  }

  @Field(() => Vorgang)
  request(@Ctx() context: Context): Promise<Vorgang> {
    return vorgangOf(context, this.decision.dossier.request.id);
  }

  @Field(() => Vorgang, { nullable: true, description: 'The Stornierung that must be answered first.' })
  stornierung(@Ctx() context: Context): Promise<Vorgang> | null {
    return this.decision.stornierung === undefined ? null : vorgangOf(context, this.decision.stornierung);
  }

  @Field(() => AnswerDetailsInput, {
    description: 'Those that count: yours, else those given when the old supplier was asked, else the standing ones.',
  })
  details(): AnswerDetailsInput {
    return this.decision.dossier.details;
  }

  @Field(() => [MessageDraft], { description: 'What `answerRequest` would send. Empty while there are problems.' })
  drafts(): MessageDraft[] {
    const { plan, dossier } = this.decision;
    const drafts = plan.problems.length > 0 ? [] : plan.drafts;
    return drafts.map(
      (draft) => new MessageDraft(messageOf(dossier.request.recipient, draft, plan.version), dossier.now),
    );
  }

  @Field(() => [Vorgang], { description: 'What has been sent on its account, oldest first.' })
  sent(@Ctx() context: Context): Promise<Vorgang[]> {
    return Promise.all(this.decision.sent.map((id) => vorgangOf(context, id)));
  }
}

/** A Vorgang by its journal ID. The caller must have sent or received it. */
export async function vorgangOf({ hub, caller }: Context, id: number): Promise<Vorgang> {
  return new Vorgang((await readOrigin(hub, caller.reader, id)).vorgang!);
}
