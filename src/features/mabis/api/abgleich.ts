import { Args, ArgsType, Ctx, Field, ID, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { KNOWN_AT, PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType } from '../../../api/types/common.js';
import { enumOf } from '../../../api/types/enums.js';
import { DecimalScalar, InstantScalar } from '../../../api/types/scalars.js';
import { typeOf } from '../../../api/types/value-types.js';
import type { Instant } from '../../../domain/period.js';
import type { Page } from '../../../hub/read/page.js';
import { ANTWORT } from '../../../katalog/mabis/common.js';
import { CLEARINGZEILE } from '../../../katalog/mabis/listen.js';
import { openReconciliation, scanAbweichungen, totalsOf, type Reconciliation } from '../reconcile.js';
import { pageByLokation } from '../scan-balanced.js';
import { MABIS_TYPES, nodeOf, type MabisNode } from './types.js';

const Zeile = typeOf(CLEARINGZEILE, 'output');

const Abweichungsart = enumOf('Abweichungsart', 'How a Lieferantenclearingliste departs from the hub for one object.', {
  FEHLEND: 'The hub expects it, and the list lacks it.',
  FALSCHER_LIEFERANT: 'The list has it, and it is not balanced for this supplier in the month.',
  UEBERZAEHLIG: "The list has it and it is this supplier's, but the hub's data do not put it into this sum.",
  ABWEICHEND: 'Both have it, with other periods or data.',
});

@ObjectType({ simpleResolvers: true, description: 'A Marktlokation or Tranche on which a list and the hub disagree.' })
class Abweichung {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => Abweichungsart)
  art!: string;

  @Field(() => [String], {
    description:
      'The fields that differ, and `zeitraum` for a gap or for days that are listed twice. For UEBERZAEHLIG, those that keep it out of the sum.',
  })
  felder!: string[];

  @Field(() => typeOf(ANTWORT, 'output'), { description: 'Its code in the Korrekturliste.' })
  antwort!: object;

  @Field(() => [Zeile])
  liste!: readonly object[];

  @Field(() => [Zeile], { description: 'What the hub expects. For UEBERZAEHLIG, what it has in the other sums.' })
  hub!: readonly object[];
}
const Abweichungen = connectionType('Abweichung', Abweichung);

@ObjectType({ simpleResolvers: true, description: 'Why a whole list is refused.' })
class Listenablehnung {
  @Field(() => String)
  code!: string;

  @Field(() => String)
  ebd!: string;

  @Field(() => String)
  grund!: string;
}

@ObjectType({ simpleResolvers: true, description: 'Counts of Marktlokationen and Tranchen.' })
class Abgleichsumme {
  @Field(() => Int)
  uebereinstimmend!: number;

  @Field(() => Int)
  fehlend!: number;

  @Field(() => Int)
  falscherLieferant!: number;

  @Field(() => Int)
  ueberzaehlig!: number;

  @Field(() => Int)
  abweichend!: number;
}

@ObjectType({ description: "A Lieferantenclearingliste, compared with the hub's data." })
class Abgleich {
  @Field(() => MABIS_TYPES.MABIS_LISTE)
  readonly liste: MabisNode;

  @Field(() => InstantScalar, {
    description: 'Pass it on to get the Korrekturliste or further pages of exactly this report.',
  })
  readonly knownAt: Instant;

  @Field(() => Listenablehnung, {
    nullable: true,
    description: 'Set where the whole list is refused. Nothing is compared then.',
  })
  readonly ablehnung?: Listenablehnung;

  constructor(private readonly reconciliation: Reconciliation) {
    this.liste = nodeOf(reconciliation.list);
    this.knownAt = reconciliation.list.knownAt;
    this.ablehnung = reconciliation.ablehnung;
  }

  @Field(() => Abgleichsumme, {
    complexity: 100_000,
    description: 'It goes through the whole list, so ask on the first page only.',
  })
  async summe(@Ctx() { reading }: Context): Promise<Abgleichsumme> {
    const totals = await totalsOf(reading, this.reconciliation);
    return {
      uebereinstimmend: totals.UEBEREINSTIMMEND,
      fehlend: totals.FEHLEND,
      falscherLieferant: totals.FALSCHER_LIEFERANT,
      ueberzaehlig: totals.UEBERZAEHLIG,
      abweichend: totals.ABWEICHEND,
    };
  }

  @Field(() => Abweichungen, { complexity: 100_000, description: 'In the order of their IDs.' })
  abweichungen(@Args(() => PageArgs) page: PageArgs, @Ctx() { reading, limits }: Context): Promise<Page<Abweichung>> {
    const { reconciliation: asked, knownAt } = this;
    return pageByLokation(reading, { ...requestOf(page, limits), knownAt }, async function* (start) {
      // A cursor carries the `knownAt` of the first page, so that all pages show one state.
      const reconciliation =
        start.knownAt === knownAt ? asked : await openReconciliation(reading, asked.request, start.knownAt);
      yield* scanAbweichungen(reading, reconciliation, start);
    });
  }
}

@InputType({ description: 'The energy that was balanced for a metered Marktlokation or Tranche in the month.' })
class BilanzierteMengeInput {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => InstantScalar, { nullable: true, description: 'The start of its row, where it has several.' })
  from?: Instant | null;

  @Field(() => DecimalScalar)
  kwh!: string;
}

@InputType()
class ProfilversionInput {
  @Field(() => String)
  code!: string;

  @Field(() => String)
  version!: string;
}

@ArgsType()
class AbgleichArgs {
  @Field(() => ID)
  absender!: string;

  @Field(() => String)
  listennummer!: string;

  @Field(() => InstantScalar, KNOWN_AT)
  knownAt?: Instant | null;

  @Field(() => Boolean, { nullable: true, description: 'It came by subscription, which has other answer codes.' })
  abonnement?: boolean | null;

  @Field(() => String, { nullable: true, description: 'The month that you asked for.' })
  monat?: string | null;

  @Field(() => ID, { nullable: true, description: 'The MaBiS-Zählpunkt that you asked for.' })
  zaehlpunkt?: string | null;

  @Field(() => String, { nullable: true, description: 'The version of the sum time series that you hold.' })
  version?: string | null;

  @Field(() => [BilanzierteMengeInput], {
    nullable: true,
    description: 'Amounts are compared only where you give them.',
  })
  mengen?: BilanzierteMengeInput[] | null;

  @Field(() => [ProfilversionInput], { nullable: true, description: 'Versions are compared only where you give them.' })
  profilversionen?: ProfilversionInput[] | null;
}

@Resolver()
export class AbgleichResolver {
  @Query(() => Abgleich, {
    complexity: 100_000,
    description: "Compares a complete Lieferantenclearingliste with the hub's data. It stores nothing.",
  })
  async abgleich(@Args(() => AbgleichArgs) args: AbgleichArgs, @Ctx() { reading, limits }: Context): Promise<Abgleich> {
    const { mengen, ...given } = requestOf<AbgleichArgs & PageArgs>(args, limits);
    const request = { ...given, mengen: mengen?.map((menge) => ({ ...menge, from: menge.from ?? undefined })) };
    return new Abgleich(await openReconciliation(reading, request, await reading.knownAt(given.knownAt)));
  }
}
