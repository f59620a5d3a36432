import { Arg, Ctx, Field, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import type { Scope } from '../../domain/scopes.js';
import { OPERATOR } from '../../domain/view.js';
import { narrowedTo, partiesOf, scopesOf } from '../../hub/caller.js';
import { sendersOf } from '../../hub/senders.js';
import { createToken } from '../../hub/tokens/create-token.js';
import { listTokens } from '../../hub/tokens/list-tokens.js';
import { revokeToken } from '../../hub/tokens/revoke-token.js';
import type { Marktrolle } from '../../katalog/market.js';
import type { Context } from '../context.js';
import { ForSeveral, Needs } from '../guards/needs.js';
import { Marktpartner } from '../types/common.js';
import { enumOf, MarktrolleEnum } from '../types/enums.js';
import { InstantScalar } from '../types/scalars.js';

const ScopeEnum = enumOf('Scope', 'What a token may do.', {
  READ: 'Queries, the feed with its consumers, and exports.',
  PUSH: 'Pushes and mass changes. With READ, also tables and what the hub writes on your word.',
  INGEST: 'UTILMD that you send. For the operator, any.',
  INGEST_RECEIVED: 'For a party: UTILMD that was addressed to it, and all columns of the table of what it supplies.',
  OUTBOX: 'Collecting and acknowledging the outbox.',
  ADMIN: 'For the operator: tokens and other administration.',
} satisfies Record<Scope, string>);

@Needs()
@InputType('TokenPartyInput')
@ObjectType({ simpleResolvers: true, description: 'One MP-ID of a token, with the role in which it submits.' })
class TokenParty {
  @Field(() => ID)
  marktpartnerId!: string;

  @Field(() => MarktrolleEnum)
  rolle!: Marktrolle;
}

@InputType({ description: 'Either `marktpartnerId` with `rolle`, or `operator`.' })
class TokenInput {
  @Field(() => ID, { nullable: true, description: 'The party whose view it gets.' })
  marktpartnerId?: string | null;

  @Field(() => MarktrolleEnum, { nullable: true, description: 'The role in which it may submit.' })
  rolle?: Marktrolle | null;

  @Field(() => [TokenParty], { nullable: true, description: 'The other MP-IDs of the same firm.' })
  furtherParties?: TokenParty[] | null;

  @Field(() => Boolean, { nullable: true, description: "A token of the operator's, for a warehouse or a gateway." })
  operator?: boolean | null;

  @Field(() => [ScopeEnum], {
    nullable: true,
    description: 'Unset: READ, PUSH, INGEST and OUTBOX, and ADMIN for the operator. With `readOnly`, READ alone.',
  })
  scopes?: Scope[] | null;

  @Field(() => Boolean, { nullable: true, defaultValue: false })
  readOnly?: boolean | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Never by default.' })
  expiresAt?: Instant | null;

  @Field(() => String, { nullable: true, description: 'A note for the list of tokens.' })
  label?: string | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "Lets stand what others have submitted in the party's name by INGEST_RECEIVED. Otherwise that is VOUCHED_FOR.",
  })
  acceptVouched?: boolean | null;
}

@ObjectType({ simpleResolvers: true })
@Needs()
class IssuedToken {
  @Field(() => ID, { description: 'For `revokeToken`.' })
  id!: string;

  @Field(() => String, { description: 'The secret. The hub cannot show it again.' })
  token!: string;
}

@ObjectType({
  simpleResolvers: true,
  description: 'A token that the operator has made for itself, without its secret.',
})
@Needs()
class OperatorToken {
  @Field(() => ID)
  id!: string;

  @Field(() => [ScopeEnum])
  scopes!: readonly Scope[];

  @Field(() => Boolean)
  readOnly!: boolean;

  @Field(() => String, { nullable: true })
  label!: string | null;

  @Field(() => InstantScalar)
  createdAt!: Instant;

  @Field(() => InstantScalar, { nullable: true })
  expiresAt!: Instant | null;

  @Field(() => InstantScalar, { nullable: true })
  revokedAt!: Instant | null;
}

@ObjectType({ simpleResolvers: true, description: "A party's token, without its secret." })
@Needs()
class Token extends OperatorToken {
  @Field(() => ID)
  marktpartnerId!: string | null;

  @Field(() => MarktrolleEnum)
  rolle!: Marktrolle | null;

  @Field(() => [TokenParty])
  furtherParties!: TokenParty[];
}

@ObjectType({ simpleResolvers: true, description: 'Who the hub takes you for.' })
@Needs()
class Viewer {
  @Field(() => Boolean)
  operator!: boolean;

  @Field(() => Marktpartner, {
    nullable: true,
    description: "Whose view you get; of several, the first. Null for the operator's own.",
  })
  marktpartner!: Marktpartner | null;

  @Field(() => MarktrolleEnum, { nullable: true, description: 'The role in which a party submits.' })
  rolle!: Marktrolle | null;

  @Field(() => Boolean)
  readOnly!: boolean;

  @Field(() => [TokenParty], { description: 'The MP-IDs for which you read and submit. The operator has none.' })
  parties!: TokenParty[];

  @Field(() => [ScopeEnum], { description: 'What your token may do.' })
  scopes!: readonly Scope[];

  @Field(() => [ID], { description: 'Those of your MP-IDs for which the hub writes messages. For the operator, all.' })
  sendsFor!: readonly string[];

  @Field(() => ID)
  tokenId!: string;

  @Field(() => InstantScalar, { nullable: true })
  expiresAt?: Instant;

  @Field(() => InstantScalar, { description: "The hub's newest commit: what a missing `knownAt` stands for." })
  knownAt!: () => Promise<Instant>;
}

@Resolver()
export class TokenResolver {
  @Query(() => Viewer, { description: 'The caller.' })
  @Needs()
  @ForSeveral()
  viewer(@Ctx() { hub, caller, reading }: Context): Viewer {
    return {
      operator: caller.kind === 'operator',
      marktpartner:
        caller.reader === OPERATOR ? null : { id: caller.kind === 'party' ? caller.marktpartnerId : caller.reader },
      parties: caller.kind === 'party' ? partiesOf(caller) : [],
      scopes: scopesOf(caller),
      sendsFor: sendersOf(hub).filter((id) => caller.kind === 'operator' || narrowedTo(caller, id)),
      rolle: caller.kind === 'party' ? caller.rolle : null,
      readOnly: caller.readOnly,
      tokenId: caller.tokenId,
      expiresAt: caller.expiresAt,
      knownAt: () => reading.knownAt(undefined),
    };
  }

  @Query(() => [Token], { complexity: 1_000, description: "For the operator: the parties' tokens, oldest first." })
  @Needs('ADMIN')
  tokens(@Ctx() { hub, caller }: Context): Promise<Token[]> {
    return listTokens(hub, caller);
  }

  @Query(() => [OperatorToken], { complexity: 1_000, description: 'For the operator: its own further tokens.' })
  @Needs('ADMIN')
  operatorTokens(@Ctx() { hub, caller }: Context): Promise<OperatorToken[]> {
    return listTokens(hub, caller, { ofOperator: true });
  }

  @Mutation(() => IssuedToken, { complexity: 250, description: 'For the operator: gives a party or a program access.' })
  @Needs('ADMIN')
  createToken(
    @Arg('input', () => TokenInput) input: TokenInput,
    @Ctx() { hub, caller }: Context,
  ): Promise<IssuedToken> {
    return createToken(hub, caller, input);
  }

  @Mutation(() => Boolean, {
    complexity: 250,
    description: 'For the operator: ends a token and closes its sockets. False if it is unknown or revoked already.',
  })
  @Needs('ADMIN')
  revokeToken(@Arg('id', () => ID) id: string, @Ctx() { hub, caller }: Context): Promise<boolean> {
    return revokeToken(hub, caller, id);
  }
}
