import { Arg, Args, Ctx, Field, FieldResolver, ID, ObjectType, Query, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import type { DeliveriesOfFile } from '../../../api/server/edifact.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner, Problem } from '../../../api/types/common.js';
import { Receipt } from '../../../api/types/receipt.js';
import { problemJson } from '../../../api/types/report-json.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { formatInstant } from '../../../domain/time.js';
import type { Page } from '../../../hub/read/page.js';
import type { Reading } from '../../../hub/read/reading.js';
import { FirstDeliveries, type WhoIsTold } from '../first-deliveries.js';
import { readDeliveries, type Cause, type Delivery as Found } from '../read-deliveries.js';
import { readKeptBack } from '../read-kept-back.js';

/** Finding the deliveries folds and plans the object's bundle twice. */
const COMPLEXITY = 200;

@ObjectType({ simpleResolvers: true, description: 'A Vorgang that a change makes the hub owe.' })
class Delivery {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => Marktpartner)
  sender!: Marktpartner;

  @Field(() => Marktpartner)
  recipient!: Marktpartner;

  @Field(() => String)
  pruefidentifikator!: string;

  @Field(() => Boolean, { description: 'False if `problems` keep it from being written.' })
  sendable!: boolean;

  @Field(() => [Problem])
  problems!: Problem[];

  @Field(() => InstantScalar, {
    nullable: true,
    description:
      "It is not written before this: the end of HUB_OUTBOX_DELAY, the next minute under HUB_OUTBOX_SPACING or, for a supplier's Vorgang about a confirmed supply, 19:00 German time on the last Werktag before its start. Null if it does not wait, or is not sendable.",
  })
  keptBackUntil?: Instant;
}

function showDelivery({ sender, recipient, pid, ...rest }: Found): Delivery {
  const parties = { sender: { id: sender }, recipient: { id: recipient } };
  return { ...rest, ...parties, pruefidentifikator: pid, sendable: rest.problems.length === 0 };
}

/** A delivery as a route sends it, with the fields that it has in GraphQL. */
function deliveryJson(delivery: Found): object {
  const { problems, keptBackUntil, ...rest } = showDelivery(delivery);
  return {
    ...rest,
    problems: problems.map(problemJson),
    keptBackUntil: keptBackUntil === undefined ? null : formatInstant(keptBackUntil),
  };
}

/** What `deliveries=true` adds to the answer of a route. */
export function whoIsToldJson({ deliveries, unplanned }: WhoIsTold): { deliveries: object[]; unplanned: number } {
  return { deliveries: deliveries.map(deliveryJson), unplanned };
}

/** POST /edifact lies below the features, and gets the deliveries of a file through this. */
export const deliveriesOfFile: DeliveriesOfFile = (hub, caller) => {
  const first = new FirstDeliveries(hub, caller);
  return { add: (receipt) => first.add(receipt), json: async () => whoIsToldJson(await first.read()) };
};

async function deliveriesOf(reading: Reading, cause: Cause): Promise<Delivery[] | undefined> {
  return (await readDeliveries(reading, cause))?.map(showDelivery);
}

@ObjectType({
  simpleResolvers: true,
  description: 'A Vorgang or push of which HUB_OUTBOX_DELAY has let nobody be told yet.',
})
class KeptBack {
  @Field(() => Vorgang)
  readonly vorgang: Vorgang;

  @Field(() => InstantScalar, { description: 'If it is retracted before this, nobody is told.' })
  readonly until: Instant;

  constructor(vorgang: Vorgang, delayMs: number) {
    this.vorgang = vorgang;
    this.until = vorgang.recordedAt + delayMs;
  }

  @Field(() => [Delivery], { nullable: true, complexity: COMPLEXITY, description: 'As on its receipt.' })
  deliveries(@Ctx() { reading }: Context): Promise<Delivery[] | undefined> {
    return deliveriesOf(reading, { ...this.vorgang, changeSetId: this.vorgang.header.changeSet ?? undefined });
  }
}

const KeptBackConnection = connectionType('KeptBack', KeptBack);

@Resolver(() => Receipt)
export class DeliveryResolver {
  @FieldResolver(() => [Delivery], {
    nullable: true,
    complexity: COMPLEXITY,
    description:
      "Who is told by which PID, or what prevents it. It names no recipient whose role you may not read, unless the hub writes in your name. The dry run of a retraction lists its corrections. Null for the hub's own messages, after a real retraction, and for a dry run that would give you a role.",
  })
  deliveries(@Root() receipt: Cause, @Ctx() { reading }: Context): Promise<Delivery[] | undefined> {
    return deliveriesOf(reading, receipt);
  }

  @Query(() => KeptBackConnection, {
    description: 'What you sent or received, and HUB_OUTBOX_DELAY still keeps from being distributed. Oldest first.',
    complexity: 1_000,
  })
  async keptBack(
    @Arg('lokationId', () => ID, { nullable: true }) lokationId: string | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, reading, limits }: Context,
  ): Promise<Page<KeptBack>> {
    const request = { ...requestOf(page, limits), lokationId: lokationId ?? undefined };
    const { nodes, pageInfo } = await readKeptBack(reading, request);
    return { nodes: nodes.map((header) => new KeptBack(new Vorgang(header), hub.settings.outboxDelayMs!)), pageInfo };
  }
}
