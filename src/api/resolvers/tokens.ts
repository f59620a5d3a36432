import { Arg, Ctx, Field, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { OPERATOR } from '../../domain/view.js';
import { createToken } from '../../hub/tokens/create-token.js';
import { listTokens } from '../../hub/tokens/list-tokens.js';
import { revokeToken } from '../../hub/tokens/revoke-token.js';
import type { Marktrolle } from '../../katalog/market.js';
import type { Context } from '../context.js';
import { ForSeveral, Needs } from '../guards/needs.js';
import { Marktpartner } from '../types/common.js';
import { MarktrolleEnum } from '../types/enums.js';
import { InstantScalar } from '../types/scalars.js';

@InputType()
class TokenInput {
  @Field(() => ID, { description: 'The party whose view it gets.' })
  marktpartnerId!: string;

  @Field(() => MarktrolleEnum, { description: 'The role in which it may submit.' })
  rolle!: Marktrolle;

  @Field(() => Boolean, { nullable: true, defaultValue: false })
  readOnly?: boolean | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Never by default.' })
  expiresAt?: Instant | null;

  @Field(() => String, { nullable: true, description: 'A note for the list of tokens.' })
  label?: string | null;
}

@ObjectType({ simpleResolvers: true })
@Needs()
class IssuedToken {
  @Field(() => ID, { description: 'For `revokeToken`.' })
  id!: string;

  @Field(() => String, { description: 'The secret. The hub cannot show it again.' })
  token!: string;
}

@ObjectType({ simpleResolvers: true, description: "A party's token, without its secret." })
@Needs()
class Token {
  @Field(() => ID)
  id!: string;

  @Field(() => ID)
  marktpartnerId!: string;

  @Field(() => MarktrolleEnum)
  rolle!: Marktrolle;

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

@ObjectType({ simpleResolvers: true, description: 'Who the hub takes you for.' })
@Needs()
class Viewer {
  @Field(() => Boolean)
  operator!: boolean;

  @Field(() => Marktpartner, { nullable: true, description: "Whose view you get. Null for the operator's own." })
  marktpartner!: Marktpartner | null;

  @Field(() => MarktrolleEnum, { nullable: true, description: 'The role in which a party submits.' })
  rolle!: Marktrolle | null;

  @Field(() => Boolean)
  readOnly!: boolean;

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
  viewer(@Ctx() { caller, reading }: Context): Viewer {
    return {
      operator: caller.kind === 'operator',
      marktpartner: caller.reader === OPERATOR ? null : { id: caller.reader },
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

  @Mutation(() => IssuedToken, { complexity: 250, description: 'For the operator: gives a party access.' })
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
