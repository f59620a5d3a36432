import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { DEAR } from '../../../api/guards/check-cost.js';
import { ForSeveral, Needs } from '../../../api/guards/needs.js';
import { requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner } from '../../../api/types/common.js';
import { MarktrolleEnum } from '../../../api/types/enums.js';
import type { Page } from '../../../hub/read/page.js';
import { requireMpId } from '../../../hub/require-mp-id.js';
import { eraseMarktpartner } from '../erase-partner.js';
import { listPartners, readKontakte, readNamed, readPartin } from '../read-partners.js';
import { listSenders, setSender } from '../senders.js';
import { removeMarktpartner, setMarktpartner } from '../set-partners.js';
import {
  MarktpartnerArgs,
  MarktpartnerErasure,
  MarktpartnerInput,
  MarktpartnerKontakt,
  Partin,
  Sender,
  SenderInput,
} from './types.js';

const MarktpartnerConnection = connectionType('Marktpartner', Marktpartner);

@Resolver(() => Marktpartner)
export class MarktpartnerResolver {
  @FieldResolver(() => String, {
    nullable: true,
    complexity: 2,
    description: 'As of today, whatever `at` and `knownAt`.',
  })
  async name(@Root() { id }: Marktpartner, @Ctx() { hub }: Context): Promise<string | undefined> {
    return (await readNamed(hub, id))?.name;
  }

  @FieldResolver(() => MarktrolleEnum, { nullable: true, complexity: 2 })
  async rolle(@Root() { id }: Marktpartner, @Ctx() { hub }: Context): Promise<string | null | undefined> {
    return (await readNamed(hub, id))?.rolle;
  }

  @FieldResolver(() => [MarktpartnerKontakt], {
    complexity: DEAR,
    description: 'Those that were set, for the partner itself and the operator; then those of `partin`.',
  })
  kontakte(@Root() { id }: Marktpartner, @Ctx() { hub, caller }: Context): Promise<MarktpartnerKontakt[]> {
    return readKontakte(hub, caller.reader, id);
  }

  @FieldResolver(() => Partin, {
    nullable: true,
    complexity: DEAR,
    description: 'Its PARTIN in force, among those that you have sent or received.',
  })
  partin(@Root() { id }: Marktpartner, @Ctx() { hub, caller }: Context): Promise<Partin | undefined> {
    return readPartin(hub, caller.reader, id);
  }

  @Query(() => Marktpartner, { nullable: true, complexity: 10, description: 'Null if the hub has no name for it.' })
  @ForSeveral()
  marktpartner(@Arg('id', () => ID) id: string, @Ctx() { hub }: Context): Promise<Marktpartner | undefined> {
    requireMpId('id', id);
    return readNamed(hub, id);
  }

  @Query(() => MarktpartnerConnection, { complexity: 500, description: 'The partners that have a name, by MP-ID.' })
  @ForSeveral()
  marktpartnerListe(
    @Args(() => MarktpartnerArgs) args: MarktpartnerArgs,
    @Ctx() { hub, limits }: Context,
  ): Promise<Page<Marktpartner>> {
    return listPartners(hub, requestOf(args, limits));
  }

  @Mutation(() => Marktpartner, { complexity: 100, description: 'The operator sets any partner, and a party itself.' })
  @Needs(['PUSH', 'ADMIN'])
  async setMarktpartner(
    @Arg('input', () => MarktpartnerInput) input: MarktpartnerInput,
    @Ctx() { hub, caller }: Context,
  ): Promise<Marktpartner> {
    await setMarktpartner(hub, caller, input);
    return { id: input.id };
  }

  @Mutation(() => Boolean, {
    complexity: 100,
    description: 'Forgets a partner. Its PARTINs stay in the journal, and count no more. False if it is unknown.',
  })
  @Needs(['PUSH', 'ADMIN'])
  removeMarktpartner(@Arg('id', () => ID) id: string, @Ctx() { hub, caller }: Context): Promise<boolean> {
    return removeMarktpartner(hub, caller, id);
  }

  @Mutation(() => MarktpartnerErasure, {
    complexity: 20_000,
    description: "Erases a partner's contacts, from its stored PARTINs too. For the operator. It cannot be undone.",
  })
  @Needs('ADMIN')
  eraseMarktpartner(
    @Arg('id', () => ID) id: string,
    @Arg('all', () => Boolean, {
      nullable: true,
      defaultValue: false,
      description: 'Its name, address and bank data too.',
    })
    all: boolean | null,
    @Ctx() { hub, caller }: Context,
  ): Promise<MarktpartnerErasure> {
    return eraseMarktpartner(hub, caller, id, all ?? false);
  }
}

@Resolver()
export class SenderResolver {
  @Query(() => [Sender], { complexity: 100, description: 'The parties that the hub sends for. For the operator.' })
  @Needs(['READ', 'ADMIN'])
  senders(@Ctx() { hub, caller }: Context): Promise<Sender[]> {
    return listSenders(hub, caller);
  }

  @Mutation(() => Sender, {
    complexity: 1_000,
    description: "Starts or stops sending for a party, or sets its gateway's directories. For the operator.",
  })
  @Needs('ADMIN')
  setSender(@Arg('input', () => SenderInput) input: SenderInput, @Ctx() { hub, caller }: Context): Promise<Sender> {
    return setSender(hub, caller, input);
  }
}
