import { Arg, Ctx, Field, ID, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Marktpartner } from '../../../api/types/common.js';
import { readsFor } from '../../../domain/reader.js';
import { HubError } from '../../../hub/errors.js';
import { requireMpId } from '../../../hub/require-mp-id.js';
import { sendsFor } from '../../../hub/senders.js';
import { findAllPartners } from '../partners.js';

@ObjectType({ simpleResolvers: true, description: 'An NB that a supplier can ask for a MaLo-ID.' })
class MaloIdentWay {
  @Field(() => Marktpartner)
  netzbetreiber!: Marktpartner;

  @Field(() => Boolean, { description: 'True: ask by `identifyMarktlokation`. False: by `requestMaloIdent`.' })
  atOnce!: boolean;
}

@Resolver()
export class WaysResolver {
  @Query(() => [MaloIdentWay], {
    complexity: 1_000,
    description:
      'The NBs with which the operator has set up MaLo-Ident for a supplier. For that supplier and the operator.',
  })
  async maloIdentWays(
    @Arg('sender', () => ID) sender: string,
    @Ctx() { hub, caller }: Context,
  ): Promise<MaloIdentWay[]> {
    requireMpId('sender', sender);
    if (!readsFor(caller.reader, sender) || (caller.kind === 'party' && caller.rolle !== 'LF'))
      throw new HubError('FORBIDDEN', `Only the operator and the supplier ${sender} may ask this.`);
    return (await findAllPartners(hub)).flatMap(({ party, partner, url }) => {
      if (!sendsFor(hub, party)) return [];
      if (partner === sender) return { netzbetreiber: { id: party }, atOnce: true };
      return party === sender && url ? { netzbetreiber: { id: partner }, atOnce: false } : [];
    });
  }
}
