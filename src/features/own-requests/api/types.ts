import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { optional } from '../../../api/types/arguments.js';
import { Problem } from '../../../api/types/common.js';
import { enumOf } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { EbdText } from '../../ebd/api/tree-types.js';
import { meaningOf } from '../../ebd/trees/own-trees.js';
import { KINDS, STATUSES, type Kind, type Status } from '../kinds.js';
import type { OwnRequest as Read } from '../read-own-requests.js';
import type { Report } from '../send-request.js';

const KindEnum = enumOf('OwnRequestKind', undefined, KINDS);
const StatusEnum = enumOf('OwnRequestStatus', undefined, STATUSES satisfies Record<Status, string>);
const OutcomeEnum = enumOf('OwnRequestOutcome', undefined, {
  SENT: 'It is in the journal and in the outbox.',
  READY: 'A dry run has found nothing that keeps it from being sent.',
  DUPLICATE: 'It has been sent before, and nothing more is written.',
  REFUSED: '`problems` has an error, and nothing is written.',
} satisfies Record<Report['outcome'], string>);

@InputType({ description: 'All given fields must match.' })
export class OwnRequestFilter {
  @Field(() => StatusEnum, { nullable: true })
  status?: Status | null;

  @Field(() => KindEnum, { nullable: true })
  kind?: Kind | null;

  @Field(() => ID, { nullable: true })
  lokationId?: string | null;

  @Field(() => ID, { nullable: true })
  sender?: string | null;

  @Field(() => String, { nullable: true })
  vorgangsnummer?: string | null;
}

@ObjectType({ simpleResolvers: true, description: 'A request that a supplier has sent, and what has become of it.' })
export class OwnRequest {
  @Field(() => KindEnum)
  kind!: Kind;

  @Field(() => StatusEnum)
  status!: Status;

  @Field(() => String)
  vorgangsnummer!: string;

  @Field(() => ID, optional('For a Stornierung, the object of the request that it withdraws.'))
  lokationId?: string;

  @Field(() => InstantScalar, optional('The start or the end that it asks for.'))
  date?: Instant;

  @Field(() => String, optional('The Vorgangsnummer that a Stornierung withdraws.'))
  withdraws?: string;

  @Field(() => InstantScalar, optional('When the answer is due. Null once none is awaited.'))
  dueAt?: Instant;

  @Field(() => String, optional("The answer's code, or the first of the APERAK or CONTRL."))
  code?: string;

  @Field(() => String, optional('The tree or the list that the code is from.'))
  ebd?: string;

  @Field(() => EbdText, optional('What the code of a confirmation or a rejection means.'))
  meaning?: EbdText;

  @Field(() => String, optional('What the answer says in words.'))
  text?: string;

  @Field(() => InstantScalar, optional('The date in the confirmation, which may differ from `date`.'))
  confirmedDate?: Instant;

  @Field(() => InstantScalar, optional('The end that the old supplier offers as it rejects a Kündigung.'))
  nextPossibleDate?: Instant;

  @Field(() => Vorgang, { description: 'The request itself, with its parties and its change set.' })
  vorgang!: Vorgang;

  @Field(() => Vorgang, optional('The message that has brought the status about.'))
  answer?: Vorgang;
}

@ObjectType({ simpleResolvers: true })
export class OwnRequestReport {
  @Field(() => OutcomeEnum)
  outcome!: string;

  @Field(() => [Problem], { description: 'Each begins with the field of the input that it is about.' })
  problems!: Problem[];

  @Field(() => [String], { description: 'The Vorgang as it is written. Empty where it is refused.' })
  segments!: string[];

  @Field(() => OwnRequest, optional('Null in a dry run of a new request, and where it is refused.'))
  request?: OwnRequest;

  @Field(() => ID, optional('Null where this call has written nothing.'))
  changeSetId?: string;
}

export function ownRequestOf({ header, answer, ...rest }: Read): OwnRequest {
  return {
    ...rest,
    meaning: rest.ebd && rest.code ? meaningOf(rest.ebd, rest.code) : undefined,
    vorgangsnummer: header.vorgangsnummer!,
    vorgang: new Vorgang(header),
    answer: answer && new Vorgang(answer),
  };
}
