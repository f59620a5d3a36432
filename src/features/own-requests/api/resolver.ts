import { Arg, Args, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType } from '../../../api/types/common.js';
import { inRounds, type Page } from '../../../hub/read/page.js';
import { draftAbmeldung } from '../abmeldung.js';
import { draftAnmeldung } from '../anmeldung.js';
import { draftKuendigung } from '../kuendigung.js';
import { readOwnRequests } from '../read-own-requests.js';
import { sendRequest, type Report } from '../send-request.js';
import { draftStornierung } from '../stornierung.js';
import { AbmeldungInput, AnmeldungInput, KuendigungInput, StornierungInput } from './inputs.js';
import { OwnRequest, OwnRequestFilter, ownRequestOf, OwnRequestReport } from './types.js';

const OwnRequestConnection = connectionType('OwnRequest', OwnRequest);

const DRY_RUN = { nullable: true, defaultValue: false, description: 'Check and show the Vorgang, and write nothing.' };

const sending = (what: string) => ({ description: `As a supplier, ${what}.`, complexity: 10_000 });

function reportOf({ request, ...rest }: Report): OwnRequestReport {
  return { ...rest, request: request && ownRequestOf(request) };
}

@Resolver()
export class OwnRequestResolver {
  @Query(() => OwnRequestConnection, {
    description: 'The Anmeldungen, Abmeldungen, Kündigungen and Stornierungen that you have sent, newest first.',
    complexity: 1_000,
  })
  async ownRequests(
    @Arg('filter', () => OwnRequestFilter, { nullable: true }) filter: OwnRequestFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<Page<OwnRequest>> {
    const { nodes, pageInfo } = await inRounds(reading, requestOf({ ...page, filter }, limits), (round) =>
      readOwnRequests(hub, caller.reader, round, reading.now),
    );
    return { nodes: nodes.map(ownRequestOf), pageInfo };
  }

  @Mutation(
    () => OwnRequestReport,
    sending('asks the NB for a supply: a 55001, or for a generating MaLo or a Tranche a 55077'),
  )
  @Needs('READ', 'PUSH')
  sendAnmeldung(
    @Arg('input', () => AnmeldungInput) input: AnmeldungInput,
    @Arg('dryRun', () => Boolean, DRY_RUN) dryRun: boolean | null,
    @Ctx() { hub, caller }: Context,
  ): Promise<OwnRequestReport> {
    return sendRequest(hub, caller, draftAnmeldung, input, dryRun === true).then(reportOf);
  }

  @Mutation(
    () => OwnRequestReport,
    sending('asks the NB to end a supply, or to cancel one that is yet to start: a 55004'),
  )
  @Needs('READ', 'PUSH')
  sendAbmeldung(
    @Arg('input', () => AbmeldungInput) input: AbmeldungInput,
    @Arg('dryRun', () => Boolean, DRY_RUN) dryRun: boolean | null,
    @Ctx() { hub, caller }: Context,
  ): Promise<OwnRequestReport> {
    return sendRequest(hub, caller, draftAbmeldung, input, dryRun === true).then(reportOf);
  }

  @Mutation(() => OwnRequestReport, sending('ends the contract of a new customer with the old supplier: a 55016'))
  @Needs('READ', 'PUSH')
  sendKuendigung(
    @Arg('input', () => KuendigungInput) input: KuendigungInput,
    @Arg('dryRun', () => Boolean, DRY_RUN) dryRun: boolean | null,
    @Ctx() { hub, caller }: Context,
  ): Promise<OwnRequestReport> {
    return sendRequest(hub, caller, draftKuendigung, input, dryRun === true).then(reportOf);
  }

  @Mutation(() => OwnRequestReport, sending('withdraws a request that has no answer yet: a 55022'))
  @Needs('READ', 'PUSH')
  sendStornierung(
    @Arg('input', () => StornierungInput) input: StornierungInput,
    @Arg('dryRun', () => Boolean, DRY_RUN) dryRun: boolean | null,
    @Ctx() { hub, caller }: Context,
  ): Promise<OwnRequestReport> {
    return sendRequest(hub, caller, draftStornierung, input, dryRun === true).then(reportOf);
  }
}
