import { Arg, Args, Ctx, Field, ID, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral, Needs } from '../../../api/guards/needs.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType } from '../../../api/types/common.js';
import { enumOf } from '../../../api/types/enums.js';
import { ZeitscheibeInput } from '../../../api/types/inputs.js';
import { Receipt } from '../../../api/types/receipt.js';
import { showReceipt } from '../../../api/types/report-json.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import { inRounds, type Page } from '../../../hub/read/page.js';
import { previewAnfrage, raiseAnfrage, type AnfrageInput as Raising } from '../raise-anfrage.js';
import { readAnfrageById, readAnfragen, type AnfrageFilter as Filter } from '../read-anfragen.js';
import { previewSettlement, settleAnfrage, type Settlement } from '../settle-anfrage.js';
import { Anfrage, AnfragePreview, AnfrageStatusEnum, erwartungenOf } from './anfrage-types.js';

const UNCHANGED_SINCE = 'Fail with CHANGED_MEANWHILE if your view of the object has changed since this `knownAt`.';

@InputType({ description: 'All given fields must match.' })
class AnfrageFilter implements Filter {
  @Field(() => ID, { nullable: true })
  lokationId?: string | null;

  @Field(() => AnfrageStatusEnum, { nullable: true })
  status?: Filter['status'];

  @Field(() => ID, { nullable: true })
  berechtigter?: string | null;

  @Field(() => ID, { nullable: true })
  verantwortlicher?: string | null;
}

@InputType({
  description: 'Asks the Verantwortlicher to check your copy, and to send its data again if that is wrong.',
})
class CompareInput {
  @Field(() => [String], { description: 'Paths. Each is compared together with all that its PID carries.' })
  stammdaten!: string[];

  @Field(() => InstantScalar, { description: 'The first day to compare.' })
  from!: Instant;
}

@InputType({ description: 'Give `erwartet`, `compare` or both.' })
class AnfrageInput {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => ID, { nullable: true, description: 'The Berechtigter for which the operator asks. A party needs none.' })
  sender?: string | null;

  @Field(() => [ZeitscheibeInput], { nullable: true, description: 'The values that you expect, written as in a push.' })
  erwartet?: ZeitscheibeInput[] | null;

  @Field(() => CompareInput, { nullable: true })
  compare?: CompareInput | null;

  @Field(() => InstantScalar, { nullable: true, description: UNCHANGED_SINCE })
  ifUnchangedSince?: Instant | null;
}

const DecisionEnum = enumOf('AnfrageDecision', undefined, {
  CHANGE: 'You change your data.',
  REFUSE: 'You keep your data.',
});

@InputType()
class SettlementInput {
  @Field(() => ID, { description: 'Of the Anfrage.' })
  id!: string;

  @Field(() => DecisionEnum)
  decision!: string;

  @Field(() => [ZeitscheibeInput], {
    nullable: true,
    description:
      'The change, as in a push. By default, the expected values, in the time of the asker. Empty if you have made it already; refused if nothing has changed for the asker.',
  })
  zeitscheiben?: ZeitscheibeInput[] | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Each expected value ends where that Stammdatum next changes, so your planned changes stay.',
  })
  untilNextChange?: boolean | null;

  @Field(() => InstantScalar, { nullable: true, description: UNCHANGED_SINCE })
  ifUnchangedSince?: Instant | null;
}

const AnfrageConnection = connectionType('Anfrage', Anfrage);

@Resolver()
export class AnfrageResolver {
  @Query(() => AnfrageConnection, {
    description: 'The Anfragen that you raised or have to settle, newest first.',
    complexity: 1_000,
  })
  async anfragen(
    @Arg('filter', () => AnfrageFilter, { nullable: true }) filter: AnfrageFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<Page<Anfrage>> {
    const { nodes, pageInfo } = await inRounds(reading, requestOf({ ...page, filter }, limits), (round) =>
      readAnfragen(hub, caller.reader, round),
    );
    return { nodes: nodes.map((row) => new Anfrage(row)), pageInfo };
  }

  @Query(() => Anfrage, { nullable: true, complexity: 100 })
  @ForSeveral()
  async anfrage(@Arg('id', () => ID) id: string, @Ctx() { hub, caller }: Context): Promise<Anfrage | null> {
    const row = await readAnfrageById(hub, caller.reader, id);
    return row ? new Anfrage(row) : null;
  }

  @Mutation(() => [Anfrage], {
    description:
      'As a Berechtigter, starts a Datenclearing: one Anfrage for each Verantwortlicher and PID. It changes no value.',
    complexity: 10_000,
  })
  @Needs('READ', 'PUSH')
  async raiseAnfrage(
    @Arg('input', () => AnfrageInput) input: Raising,
    @Ctx() { hub, caller }: Context,
  ): Promise<Anfrage[]> {
    return (await raiseAnfrage(hub, caller, input)).map((row) => new Anfrage(row));
  }

  @Mutation(() => [AnfragePreview], {
    description: 'The dry run of `raiseAnfrage`. It stores nothing.',
    complexity: 10_000,
  })
  @Needs('READ', 'PUSH')
  async previewAnfrage(
    @Arg('input', () => AnfrageInput) input: Raising,
    @Ctx() { hub, caller }: Context,
  ): Promise<AnfragePreview[]> {
    return (await previewAnfrage(hub, caller, input)).map((one) => ({
      verantwortlicher: { id: one.verantwortlicher },
      erwartungen: erwartungenOf(one),
    }));
  }

  @Mutation(() => [Receipt], {
    description: 'The dry run of the pushes that `settleAnfrage` would make. It stores nothing.',
    complexity: 10_000,
  })
  @Needs('READ', 'PUSH')
  async previewSettlement(
    @Arg('input', () => SettlementInput) input: Settlement,
    @Ctx() { hub, caller }: Context,
  ): Promise<Receipt[]> {
    return (await previewSettlement(hub, caller, input)).map(showReceipt);
  }

  @Mutation(() => Anfrage, {
    description: 'As the Verantwortlicher, ends an Anfrage with a change or a refusal, and tells the other side.',
    complexity: 10_000,
  })
  @Needs('READ', 'PUSH')
  async settleAnfrage(
    @Arg('input', () => SettlementInput) input: Settlement,
    @Ctx() { hub, caller }: Context,
  ): Promise<Anfrage> {
    return new Anfrage(await settleAnfrage(hub, caller, input));
  }
}
