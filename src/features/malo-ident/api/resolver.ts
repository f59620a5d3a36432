import { Arg, Ctx, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { FIRST } from '../../../api/types/arguments.js';
import { connectionType, type PageInfo } from '../../../api/types/common.js';
import { OPERATOR } from '../../../domain/reader.js';
import { listPartners, removePartner, setPartner } from '../partners.js';
import { identifyNow, sendRequest } from '../requests.js';
import { maybe, read, uuid } from '../service/fields.js';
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
    return maloIdentOf(await sendRequest(hub, caller, sender ?? undefined, request));
  }

  @Query(() => MaloIdentConnection, {
    complexity: 1_000,
    description: 'The MaLo-Ident requests that you have sent as a supplier or answered as an NB, newest first.',
  })
  async maloIdents(
    @Arg('id', () => ID, OPTIONAL) id: string | null | undefined,
    @Arg('lokationId', () => ID, OPTIONAL) lokationId: string | null | undefined,
    @Arg('asker', () => ID, OPTIONAL) asker: string | null | undefined,
    @Arg('first', () => Int, FIRST) first: number | null,
    @Arg('after', () => String, OPTIONAL) after: string | null | undefined,
    @Ctx() { hub, caller, limits }: Context,
  ): Promise<{ nodes: MaloIdent[]; pageInfo: PageInfo }> {
    const filter = {
      party: caller.reader === OPERATOR ? undefined : caller.reader,
      id: read(uuid.nullish(), id, 'id') ?? undefined,
      lokationId: lokationId ?? undefined,
      asker: asker ?? undefined,
      after: read(maybe(uuid), after, 'after'),
    };
    const size = Math.min(first ?? FIRST.defaultValue, limits.maxPageSize);
    const rows = await findIdents(hub.database, filter, size + 1);
    const page = rows.slice(0, size);
    return {
      nodes: page.map((row) => maloIdentOf(row)),
      pageInfo: { hasNextPage: rows.length > size, endCursor: page.at(-1)?.call ?? null },
    };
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
