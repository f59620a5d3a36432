import { Arg, Ctx, Field, ID, InputType, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Needs } from '../../../api/guards/needs.js';
import { enumOf, ObjekttypEnum } from '../../../api/types/enums.js';
import { CursorScalar, InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import type { Objekttyp } from '../../../katalog/market.js';
import {
  createWebhook,
  deleteWebhook,
  listWebhooks,
  rotateWebhookSecret,
  updateWebhook,
  type WebhookState,
} from '../manage.js';

const DEFAULT_OVERLAP_HOURS = 24;

const WebhookStateEnum = enumOf('WebhookState', undefined, {
  IDLE: 'The endpoint has accepted every event.',
  DELIVERING: 'Events are on their way.',
  RETRYING: 'The last attempt failed. Later events wait behind it.',
  PAUSED: 'By the operator, or by an answer 410. Its events are kept.',
} satisfies Record<WebhookState, string>);

@InputType()
class WebhookInput {
  @Field(() => ID, {
    nullable: true,
    description: "The party whose feed it gets. By default the operator's, which has all.",
  })
  marktpartnerId?: string | null;

  @Field(() => String, { description: 'Where each event is posted.' })
  url!: string;

  @Field(() => CursorScalar, {
    nullable: true,
    description: 'A cursor of that feed. By default, from the next event on.',
  })
  after?: string | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Begin at this `recordedAt`, in place of `after`.' })
  since?: Instant | null;

  @Field(() => [String], { nullable: true, description: 'Only events that touch one of these, and only their deltas.' })
  stammdaten?: string[] | null;

  @Field(() => [ObjekttypEnum], { nullable: true, description: 'Only events about objects of these types.' })
  objekttypen?: Objekttyp[] | null;

  @Field(() => Boolean, { nullable: true, description: 'Send old and new values, names and addresses among them.' })
  withDeltas?: boolean | null;

  @Field(() => Boolean, { nullable: true, description: 'Send the changes of its work list, in place of its feed.' })
  requests?: boolean | null;

  @Field(() => String, { nullable: true, description: 'A note for the list of webhooks.' })
  label?: string | null;
}

@ObjectType({ simpleResolvers: true })
class WebhookSecret {
  @Field(() => ID, { description: 'Of the webhook.' })
  id!: string;

  @Field(() => String, { description: 'What the receiver verifies signatures with. The API does not show it again.' })
  secret!: string;
}

@ObjectType({ simpleResolvers: true, description: 'An endpoint that is sent a feed, and how far it has got.' })
class Webhook {
  @Field(() => ID)
  id!: string;

  @Field(() => ID, { nullable: true, description: "Null for the operator's feed." })
  marktpartnerId!: string | null;

  @Field(() => String)
  url!: string;

  @Field(() => String, { nullable: true })
  label!: string | null;

  @Field(() => [String], { nullable: true })
  stammdaten!: string[] | null;

  @Field(() => [ObjekttypEnum], { nullable: true })
  objekttypen!: Objekttyp[] | null;

  @Field(() => Boolean)
  withDeltas!: boolean;

  @Field(() => Boolean, { description: 'It is sent the work list, in place of the feed.' })
  requests!: boolean;

  @Field(() => InstantScalar)
  createdAt!: Instant;

  @Field(() => WebhookStateEnum)
  state!: WebhookState;

  @Field(() => CursorScalar, { description: 'Behind the last event that was accepted or filtered out.' })
  cursor!: string;

  @Field(() => Int, { description: 'The events behind `cursor`, also those that the filter will pass over.' })
  pending!: number;

  @Field(() => InstantScalar, { nullable: true, description: 'When the oldest of them was recorded.' })
  pendingSince!: Instant | null;

  @Field(() => InstantScalar, { nullable: true, description: 'When it last accepted one.' })
  deliveredAt!: Instant | null;

  @Field(() => Int, { description: 'Failed attempts since then.' })
  failures!: number;

  @Field(() => InstantScalar, { nullable: true })
  retryAt!: Instant | null;

  @Field(() => String, { nullable: true, description: 'It stays after a later success.' })
  lastError!: string | null;

  @Field(() => InstantScalar, { nullable: true })
  lastErrorAt!: Instant | null;
}

@Resolver()
export class WebhookResolver {
  @Query(() => [Webhook], { complexity: 1_000, description: 'For the operator: all webhooks, oldest first.' })
  @Needs('READ', 'ADMIN')
  webhooks(@Ctx() { hub, caller }: Context): Promise<Webhook[]> {
    return listWebhooks(hub, caller);
  }

  @Mutation(() => WebhookSecret, {
    complexity: 250,
    description: 'For the operator: posts a feed to a URL, signed as Standard Webhooks.',
  })
  @Needs('READ', 'ADMIN')
  createWebhook(
    @Arg('input', () => WebhookInput) input: WebhookInput,
    @Ctx() { hub, caller }: Context,
  ): Promise<WebhookSecret> {
    return createWebhook(hub, caller, input);
  }

  @Mutation(() => Webhook, {
    complexity: 250,
    description: 'For the operator: moves, pauses or resumes a webhook. One that waits for a retry is tried at once.',
  })
  @Needs('READ', 'ADMIN')
  updateWebhook(
    @Arg('id', () => ID) id: string,
    @Arg('url', () => String, { nullable: true }) url: string | null | undefined,
    @Arg('paused', () => Boolean, { nullable: true }) paused: boolean | null | undefined,
    @Arg('withDeltas', () => Boolean, { nullable: true }) withDeltas: boolean | null | undefined,
    @Ctx() { hub, caller }: Context,
  ): Promise<Webhook> {
    return updateWebhook(hub, caller, id, { url, paused, withDeltas });
  }

  @Mutation(() => WebhookSecret, { complexity: 250, description: 'For the operator: gives a webhook a new secret.' })
  @Needs('READ', 'ADMIN')
  rotateWebhookSecret(
    @Arg('id', () => ID) id: string,
    @Arg('overlapHours', () => Int, {
      nullable: true,
      defaultValue: DEFAULT_OVERLAP_HOURS,
      description: 'For how long the old one signs too.',
    })
    overlapHours: number | null,
    @Ctx() { hub, caller }: Context,
  ): Promise<WebhookSecret> {
    return rotateWebhookSecret(hub, caller, id, overlapHours ?? DEFAULT_OVERLAP_HOURS);
  }

  @Mutation(() => Boolean, {
    complexity: 250,
    description: 'For the operator: ends a webhook. False if it is unknown.',
  })
  @Needs('READ', 'ADMIN')
  deleteWebhook(@Arg('id', () => ID) id: string, @Ctx() { hub, caller }: Context): Promise<boolean> {
    return deleteWebhook(hub, caller, id);
  }
}
