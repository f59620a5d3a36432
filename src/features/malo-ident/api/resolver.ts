import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType } from '../../../api/types/common.js';
import { OPERATOR } from '../../../domain/reader.js';
import { pageOf, type Page } from '../../../hub/read/page.js';
import { listPartners, removePartner, setPartner } from '../partners.js';
import { identifyNow, sendRequest } from '../requests.js';
import { idOf, maybe, mpId, read, uuid } from '../service/fields.js';
import { readCriteria } from '../service/request.js';
import { findIdents } from '../store/idents.js';
import { MaloIdent, MaloIdentCriteria, maloIdentOf, MaloIdentPartner, MaloIdentPartnerInput } from './types.js';

const MaloIdentConnection = connectionType('MaloIdent', MaloIdent);
const OPTIONAL = { nullable: true };

@Resolver()
export class MaloIdentResolver {
  @Needs('READ', 'PUSH')
  @Mutation(() => MaloIdent, {
    complexity: 5_000,
    description: 'Identifies a MaLo of an NB of this hub by E_0594. Each call is counted and on record.',
  })
  async identifyMarktlokation(
    @Arg('netzbetreiber', () => ID) netzbetreiber: string,
    @Arg('criteria', () => MaloIdentCriteria) criteria: MaloIdentCriteria,
    @Ctx() { hub, caller, reading }: Context,
  ): Promise<MaloIdent> {
    const request = { netzbetreiber, criteria: readCriteria(criteria) };
    const { row, data } = await identifyNow(hub, caller, request, reading.options);
    return maloIdentOf(row, data);
  }

  @Needs('READ', 'PUSH')
  @Mutation(() => MaloIdent, {
    complexity: 1_000,
    description: "Sends a supplier's request to an NB's MaLo-Ident service. `maloIdents(id:)` has the answer later.",
  })
  async requestMaloIdent(
    @Arg('netzbetreiber', () => ID) netzbetreiber: string,
    @Arg('criteria', () => MaloIdentCriteria) criteria: MaloIdentCriteria,
    @Arg('sender', () => ID, { nullable: true, description: 'The supplier, which only the operator must name.' })
    sender: string | null | undefined,
    @Ctx() { hub, caller }: Context,
  ): Promise<MaloIdent> {
    const request = { netzbetreiber, criteria: readCriteria(criteria) };
    return maloIdentOf(await sendRequest(hub, caller, sender, request));
  }

  @Query(() => MaloIdentConnection, {
    complexity: 1_000,
    description: 'The MaLo-Ident requests that you have sent as a supplier or answered as an NB, newest first.',
  })
  async maloIdents(
    @Arg('id', () => ID, OPTIONAL) id: string | null | undefined,
    @Arg('lokationId', () => ID, OPTIONAL) lokationId: string | null | undefined,
    @Arg('asker', () => ID, OPTIONAL) asker: string | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, limits }: Context,
  ): Promise<Page<MaloIdent>> {
    const request = requestOf(page, limits);
    const filter = {
      party: caller.reader === OPERATOR ? undefined : caller.reader,
      id: read(uuid.nullish(), id, 'id'),
      lokationId: read(idOf('MARKTLOKATION').nullish(), lokationId, 'lokationId'),
      asker: read(mpId.nullish(), asker, 'asker'),
      after: read(maybe(uuid), request.after, 'after'),
    };
    const rows = await findIdents(hub.database, filter, request.first + 1);
    const { nodes, pageInfo } = pageOf(rows, request, ({ call }) => call);
    return { nodes: nodes.map((row) => maloIdentOf(row)), pageInfo };
  }

  @Needs('READ', 'ADMIN')
  @Query(() => [MaloIdentPartner], { complexity: 1_000, description: 'For the operator.' })
  maloIdentPartners(@Ctx() { hub, caller }: Context): Promise<MaloIdentPartner[]> {
    return listPartners(hub, caller);
  }

  @Needs('ADMIN')
  @Mutation(() => Boolean, {
    complexity: 1_000,
    description: "Admits a partner to a party's MaLo-Ident, and replaces its address and token. For the operator.",
  })
  async setMaloIdentPartner(
    @Arg('input', () => MaloIdentPartnerInput) { party, partner, url, token }: MaloIdentPartnerInput,
    @Ctx() { hub, caller }: Context,
  ): Promise<boolean> {
    await setPartner(hub, caller, { party, partner, url: url ?? null, token: token ?? null });
    return true;
  }

  @Needs('ADMIN')
  @Mutation(() => Boolean, { complexity: 1_000, description: 'For the operator. False if there was no such partner.' })
  removeMaloIdentPartner(
    @Arg('party', () => ID) party: string,
    @Arg('partner', () => ID) partner: string,
    @Ctx() { hub, caller }: Context,
  ): Promise<boolean> {
    return removePartner(hub, caller, party, partner);
  }
}
