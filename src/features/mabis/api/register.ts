import { Arg, Ctx, Field, ID, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { ChangeSetReport } from '../../../api/types/change-set.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import { hasError } from '../../../domain/problem.js';
import type { ErmaechtigungInput } from '../../../domain/push/read-ermaechtigung.js';
import { OPERATOR } from '../../../domain/view.js';
import { HubError } from '../../../hub/errors.js';
import { requireMpId } from '../../../hub/require-mp-id.js';
import { declareRegister, isRegisterComplete } from '../complete-register.js';
import { pushErmaechtigungen } from '../register/push-ermaechtigungen.js';

const MAX_LISTED = 1_000;

@InputType({ description: 'What a 55071 for `from` and a 55072 for `until` would say.' })
class ZuordnungsermaechtigungInput implements ErmaechtigungInput {
  @Field(() => ID, { nullable: true, description: "An NB's own token needs none." })
  netzbetreiber?: string | null;

  @Field(() => ID, { nullable: true, description: "A BKV's own token needs none." })
  bilanzkreisverantwortlicher?: string | null;

  @Field(() => ID)
  lieferant!: string;

  @Field(() => ID)
  bilanzkreis!: string;

  @Field(() => ID)
  bilanzierungsgebiet!: string;

  @Field(() => ID, { description: 'Its code, such as SLS.' })
  zeitreihentyp!: string;

  @Field(() => InstantScalar, { nullable: true, description: 'Its first day. Leave it out to end one.' })
  from?: Instant | null;

  @Field(() => InstantScalar, { nullable: true, description: 'The day after its last. Open by default.' })
  until?: Instant | null;
}

@Resolver()
export class RegisterResolver {
  @Mutation(() => ChangeSetReport, {
    complexity: 20_000,
    description: 'States Zuordnungsermächtigungen as their NB, their BKV or the operator. All are stored, or none.',
  })
  @Needs('PUSH')
  async pushZuordnungsermaechtigungen(
    @Arg('input', () => [ZuordnungsermaechtigungInput]) input: ErmaechtigungInput[],
    @Arg('dryRun', () => Boolean, { nullable: true, description: 'Store nothing, and tell what would happen.' })
    dryRun: boolean | null | undefined,
    @Arg('reason', () => String, { nullable: true, description: 'For its change set.' })
    reason: string | null | undefined,
    @Arg('reference', () => String, { nullable: true, description: 'With a new one, a repeat is no DUPLICATE.' })
    reference: string | null | undefined,
    @Ctx() { hub, caller }: Context,
  ): Promise<ChangeSetReport> {
    const kind = input.length > 1 ? 'MASS_CHANGE' : 'PUSH';
    const entries = await pushErmaechtigungen(hub, caller, input, { kind, dryRun, reason, reference });
    const receipts = entries.flatMap(({ receipt }) => receipt ?? []);
    const problems = entries.flatMap((entry, index) =>
      entry.problems.map((problem) => ({ ...problem, message: `input[${index}]: ${problem.message}` })),
    );
    return new ChangeSetReport({
      changeSetId: dryRun ? null : (receipts.find(({ changeSetId }) => changeSetId)?.changeSetId ?? null),
      applied: receipts.filter(({ status }) => status === 'APPLIED' || status === 'HELD').length,
      rejected: entries.filter((entry) => hasError(entry.problems)).length,
      problems: problems.slice(0, MAX_LISTED),
      receipts: receipts.slice(0, MAX_LISTED),
    });
  }

  @Mutation(() => Boolean, {
    complexity: 100,
    description:
      'The operator vouches that the hub has all Zuordnungsermächtigungen of an NB, so that a missing one refuses an Anmeldung. False where it was so already.',
  })
  @Needs('ADMIN')
  declareZuordnungsermaechtigungenComplete(
    @Arg('netzbetreiber', () => ID) netzbetreiber: string,
    @Arg('complete', () => Boolean, { defaultValue: true, description: 'False withdraws the declaration.' })
    complete: boolean,
    @Ctx() { hub, caller }: Context,
  ): Promise<boolean> {
    return declareRegister(hub, caller, netzbetreiber, complete);
  }

  @Query(() => Boolean, {
    complexity: 10,
    description: "Whether the operator has declared an NB's register complete. For that NB and the operator.",
  })
  zuordnungsermaechtigungenComplete(
    @Arg('netzbetreiber', () => ID) netzbetreiber: string,
    @Ctx() { hub, caller }: Context,
  ): Promise<boolean> {
    requireMpId('netzbetreiber', netzbetreiber);
    if (caller.reader !== OPERATOR && caller.reader !== netzbetreiber)
      throw new HubError('FORBIDDEN', 'Only that NB and the operator may ask this.');
    return isRegisterComplete(hub, netzbetreiber);
  }
}
