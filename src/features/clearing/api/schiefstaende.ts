import { Arg, Args, Ctx, Field, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { Provenance, provenanceOf } from '../../../api/resolvers/provenance.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { Marktpartner, PageInfo } from '../../../api/types/common.js';
import { enumOf, ObjekttypEnum } from '../../../api/types/enums.js';
import { endOf } from '../../../api/types/lokation.js';
import { Receipt } from '../../../api/types/receipt.js';
import { asText } from '../../../api/types/delta.js';
import { showReceipt } from '../../../api/types/report-json.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { readOrigin } from '../../../hub/read/vorgaenge.js';
import { sendsFor } from '../../../hub/senders.js';
import { findStammdatum } from '../../../katalog/stammdaten/index.js';
import type { Value } from '../../../katalog/value-type.js';
import { isKeptBack } from '../../distribution/delay.js';
import type { Schiefstand as Found } from '../compare/schiefstaende.js';
import { idOfAnfrage, readAnfrageById } from '../read-anfragen.js';
import { readSchiefstaende, type SchiefstandFilter as Filter } from '../read-schiefstaende.js';
import { previewResending, resendStammdaten, type ResendInput as Resending } from '../resend-stammdaten.js';
import { Anfrage } from './anfrage-types.js';
import { EXPECT, MessagePreview } from './drafts.js';

const KindEnum = enumOf('SchiefstandKind', "How a Berechtigter's copy differs.", {
  NEVER_TOLD: 'It has not been told of this time, or has refused what it was told by CONTRL or APERAK.',
  TOLD_OTHERWISE: 'It was last told something else.',
  EXPECTS_OTHERWISE: 'In an open Anfrage it expects something else.',
  HOLDS_OTHERWISE: 'It has reported something else in its system, and has not been told since.',
} satisfies Record<Found['kind'], string>);

@InputType({ description: 'All given fields must match.' })
class SchiefstandFilter implements Filter {
  @Field(() => ID, { nullable: true, description: 'By default, your whole portfolio.' })
  lokationId?: string | null;

  @Field(() => ObjekttypEnum, { nullable: true })
  objekttyp?: Filter['objekttyp'];

  @Field(() => ID, { nullable: true })
  verantwortlicher?: string | null;

  @Field(() => ID, { nullable: true })
  berechtigter?: string | null;

  @Field(() => KindEnum, { nullable: true })
  kind?: Filter['kind'];

  @Field(() => String, { nullable: true, description: 'A path.' })
  stammdatum?: string | null;

  @Field(() => Boolean, { nullable: true })
  critical?: boolean | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Cuts them to the time from this instant.' })
  from?: Instant | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Cuts them to the time before this instant.' })
  until?: Instant | null;
}

@ObjectType({
  simpleResolvers: true,
  description:
    'One Stammdatum and period in which a Berechtigter does not have the truth. Values are shown as in `Difference`.',
})
class Schiefstand {
  @Field(() => KindEnum)
  readonly kind: string;

  @Field(() => ID)
  readonly lokationId: string;

  @Field(() => ObjekttypEnum)
  readonly objekttyp: string;

  @Field(() => String, { description: 'Its path.' })
  readonly stammdatum: string;

  @Field(() => InstantScalar)
  readonly from: Instant;

  @Field(() => InstantScalar, { nullable: true })
  readonly until: Instant | null;

  @Field(() => Marktpartner)
  readonly verantwortlicher: Marktpartner;

  @Field(() => Marktpartner)
  readonly berechtigter: Marktpartner;

  @Field(() => String, { description: 'The use case that would mend it.' })
  readonly pruefidentifikator: string;

  @Field(() => ID, {
    description: "The object of that Vorgang: this one, or a Tranche that is sent with its MaLo's data.",
  })
  readonly subjectId: string;

  @Field(() => Boolean, { description: 'The ÜNB cannot balance the energy without this Stammdatum.' })
  readonly critical: boolean;

  @Field(() => InstantScalar, {
    nullable: true,
    description: 'For critical Abrechnungsdaten that are not told: the end of the fifth Werktag before `from`.',
  })
  readonly dueAt?: Instant;

  @Field(() => Boolean, { description: 'False where the Berechtigter has a value for a time that is not its own.' })
  readonly entitled: boolean;

  @Field(() => String, {
    nullable: true,
    description: "The Verantwortlicher's value. Null where there is none to have.",
  })
  readonly value: string | null;

  @Field(() => String, { nullable: true, description: 'What the Berechtigter was told or reports. Null for nothing.' })
  readonly theirValue: string | null;

  constructor(private readonly found: Found) {
    const { objekttyp, path, route } = found;
    // Ordered data is stored by recipient and order, and a route carries the data of one order only.
    const stored = (value: Value | null | undefined): Value | null | undefined =>
      value && findStammdatum(objekttyp, path)?.perOrder ? { [`${route.recipient}/${route.order}`]: value } : value;
    this.kind = found.kind;
    this.lokationId = found.lokationId;
    this.objekttyp = objekttyp;
    this.stammdatum = path;
    this.from = found.from;
    this.until = endOf(found);
    this.verantwortlicher = { id: route.sender };
    this.berechtigter = { id: route.recipient };
    this.pruefidentifikator = route.use.pid;
    this.subjectId = route.subject.id;
    this.critical = found.critical;
    this.dueAt = found.due;
    this.entitled = found.truth !== undefined;
    this.value = asText(objekttyp, path, stored(found.truth));
    this.theirValue = asText(objekttyp, path, stored(found.theirs));
  }

  @Field(() => Boolean, {
    description: 'Whether this hub sends for the Verantwortlicher, so that `resendStammdaten` works.',
  })
  resendable(@Ctx() { hub }: Context): boolean {
    return sendsFor(hub, this.verantwortlicher.id);
  }

  @Field(() => Boolean, {
    description: 'Whether HUB_OUTBOX_DELAY keeps back a Vorgang of this PID to the Berechtigter. Then wait for that.',
    complexity: 100,
  })
  keptBack(@Ctx() { hub }: Context): Promise<boolean> {
    const { subject, sender, recipient, use } = this.found.route;
    return isKeptBack(hub, { lokationId: subject.id, sender, recipient, pid: use.pid });
  }

  @Field(() => Provenance, { nullable: true, description: 'The source of `value`.', complexity: 20 })
  provenance(@Ctx() { reading }: Context): Promise<Provenance> | null {
    const { path, source } = this.found;
    return source === undefined ? null : provenanceOf({ reading }, path, source);
  }

  @Field(() => Vorgang, {
    nullable: true,
    description:
      "The source of `theirValue`. Null where it was never told, or by another's push that was already communicated.",
    complexity: 20,
  })
  async theirVorgang(@Ctx() { hub, caller }: Context): Promise<Vorgang | null> {
    const { vorgang } =
      this.found.vorgang === undefined ? {} : await readOrigin(hub, caller.reader, this.found.vorgang);
    return vorgang ? new Vorgang(vorgang) : null;
  }

  @Field(() => Anfrage, {
    nullable: true,
    description: 'The one in which the Berechtigter reports it.',
    complexity: 20,
  })
  async anfrage(@Ctx() context: Context): Promise<Anfrage | null> {
    const { sender, vorgangsnummer } =
      (this.kind.includes('TOLD') ? undefined : await this.theirVorgang(context)) ?? {};
    if (!sender || !vorgangsnummer) return null;
    const row = await readAnfrageById(
      context.hub,
      context.caller.reader,
      idOfAnfrage({ sender: sender.id, vorgangsnummer }),
    );
    return row ? new Anfrage(row) : null;
  }
}

@ObjectType({ simpleResolvers: true })
class SchiefstandConnection {
  @Field(() => [Schiefstand], { description: 'Every page but the last is full.' })
  nodes!: Schiefstand[];

  @Field(() => PageInfo)
  pageInfo!: PageInfo;
}

@InputType()
class ResendInput {
  @Field(() => ID, { description: 'The `subjectId` of the Schiefstand.' })
  lokationId!: string;

  @Field(() => ID, {
    nullable: true,
    description: 'The Verantwortlicher for which the operator sends. A party needs none.',
  })
  sender?: string | null;

  @Field(() => ID)
  recipient!: string;

  @Field(() => String)
  pruefidentifikator!: string;

  @Field(() => InstantScalar, {
    nullable: true,
    description: 'By default, the start of the first Schiefstand, or tomorrow.',
  })
  from?: Instant | null;
}

@Resolver()
export class SchiefstandResolver {
  @Query(() => SchiefstandConnection, {
    description:
      'Where your copy, or that of a party to which you are responsible, differs from the truth now. By object.',
    complexity: 20_000,
  })
  async schiefstaende(
    @Arg('filter', () => SchiefstandFilter, { nullable: true }) filter: SchiefstandFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<SchiefstandConnection> {
    const { nodes, pageInfo } = await readSchiefstaende(reading, requestOf({ ...page, filter }, limits));
    return { nodes: nodes.map((found) => new Schiefstand(found)), pageInfo };
  }

  @Mutation(() => [Receipt], {
    description: 'Writes a Stammdatenänderung into the outbox again, to mend a Schiefstand.',
    complexity: 10_000,
  })
  @Needs('READ', 'PUSH')
  async resendStammdaten(
    @Arg('input', () => ResendInput) input: Resending,
    @Arg('expect', () => String, EXPECT) expect: string | null | undefined,
    @Ctx() { hub, caller }: Context,
  ): Promise<Receipt[]> {
    return (await resendStammdaten(hub, caller, input, expect)).map(showReceipt);
  }

  @Query(() => MessagePreview, { description: 'What `resendStammdaten` would send.', complexity: 10_000 })
  @Needs('READ', 'PUSH')
  async resendPreview(
    @Arg('input', () => ResendInput) input: Resending,
    @Ctx() { hub, caller }: Context,
  ): Promise<MessagePreview> {
    const now = Date.now();
    return new MessagePreview(await previewResending(hub, caller, input, now), now);
  }
}
