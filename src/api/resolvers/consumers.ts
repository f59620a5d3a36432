import { Arg, Ctx, Field, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { acknowledgeEvents, deleteConsumer, listConsumers } from '../../hub/feed/consumers.js';
import type { Context } from '../context.js';
import { ForSeveral, Needs } from '../guards/needs.js';
import { CursorScalar, InstantScalar } from '../types/scalars.js';

@ObjectType({ simpleResolvers: true, description: 'A named place in your feed, which all your tokens share.' })
class Consumer {
  @Field(() => String)
  name!: string;

  @Field(() => CursorScalar, { description: 'What was last acknowledged, or else where it began.' })
  cursor!: string;

  @Field(() => InstantScalar)
  createdAt!: Instant;

  @Field(() => InstantScalar, { nullable: true })
  acknowledgedAt!: Instant | null;

  @Field(() => Int, { description: 'The events behind `cursor`, also those that its client filters out.' })
  pending!: number;

  @Field(() => InstantScalar, { nullable: true, description: 'When the oldest of them was recorded.' })
  pendingSince!: Instant | null;
}

@Resolver()
export class ConsumerResolver {
  @Query(() => [Consumer], { complexity: 20_000, description: 'The consumers of your feed, by name.' })
  @ForSeveral()
  consumers(@Ctx() { hub, caller }: Context): Promise<Consumer[]> {
    return listConsumers(hub, caller);
  }

  @Mutation(() => Boolean, {
    complexity: 100,
    description:
      'Moves a named consumer of your feed, and creates it on first use. False if it is further on already, and so stays.',
  })
  @Needs('READ')
  @ForSeveral()
  acknowledgeEvents(
    @Arg('consumer', () => String) consumer: string,
    @Arg('cursor', () => CursorScalar, { description: 'Of the last event or page that you have processed.' })
    cursor: string,
    @Ctx() { hub, caller }: Context,
  ): Promise<boolean> {
    return acknowledgeEvents(hub, caller, consumer, cursor);
  }

  @Mutation(() => Boolean, { complexity: 100, description: 'Forgets a consumer of your feed. False if it is unknown.' })
  @Needs('READ')
  @ForSeveral()
  deleteConsumer(@Arg('consumer', () => String) consumer: string, @Ctx() { hub, caller }: Context): Promise<boolean> {
    return deleteConsumer(hub, caller, consumer);
  }
}
