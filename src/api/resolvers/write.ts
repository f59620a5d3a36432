import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Ctx, Info, Mutation, Resolver } from 'type-graphql';
import { ingestWhole } from '../../hub/intake/ingest.js';
import { push } from '../../hub/intake/push.js';
import type { PushInput } from '../../hub/intake/read-push.js';
import type { Context } from '../context.js';
import { ForSeveral, Needs } from '../guards/needs.js';
import { StammdatenaenderungInput } from '../types/inputs.js';
import { IngestReport, Receipt } from '../types/receipt.js';
import { showReceipt } from '../types/report-json.js';
import { pushInRun } from './push-runs.js';

const DRY_RUN = {
  nullable: true,
  defaultValue: false,
  description: 'Store nothing, and tell what would happen.',
} as const;

@Resolver()
export class WriteResolver {
  @Mutation(() => Receipt, {
    complexity: ({ args }) => (args.dryRun ? 1_000 : 100),
    description: 'States values for which you are the Verantwortlicher. All of it applies, or none.',
  })
  @Needs('PUSH')
  @ForSeveral()
  async pushStammdatenaenderung(
    @Arg('input', () => StammdatenaenderungInput) input: PushInput,
    @Arg('dryRun', () => Boolean, DRY_RUN) dryRun: boolean | null,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Receipt> {
    const { hub, caller } = context;
    return showReceipt(await (dryRun ? push(hub, caller, input, { dryRun }) : pushInRun(context, input, info)));
  }

  @Mutation(() => IngestReport, {
    complexity: 1_000,
    description: 'Takes in a small UTILMD file. Send large ones to `POST /edifact`.',
  })
  @Needs(['INGEST', 'INGEST_RECEIVED'])
  @ForSeveral()
  async ingestUtilmd(
    @Arg('edifact', () => String, { description: 'One or more interchanges.' }) edifact: string,
    @Arg('dryRun', () => Boolean, DRY_RUN) dryRun: boolean | null,
    @Arg('name', () => String, { nullable: true, description: "The file's name, for its change set." })
    name: string | null | undefined,
    @Arg('reason', () => String, { nullable: true, description: 'For its change set.' })
    reason: string | null | undefined,
    @Ctx() { hub, caller, reading }: Context,
  ): Promise<IngestReport> {
    const options = { dryRun: dryRun ?? false, name, reason, between: () => reading.turn() };
    const { receipts, problems } = await ingestWhole(hub, caller, edifact, options);
    return { receipts: receipts.map(showReceipt), problems };
  }
}
