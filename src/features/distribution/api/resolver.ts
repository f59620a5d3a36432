import { Arg, Args, Ctx, Field, ID, InputType, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner, Problem } from '../../../api/types/common.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import type { Instant } from '../../../domain/period.js';
import type { Page } from '../../../hub/read/page.js';
import { AddressFilter } from '../../outbox/api/resolver.js';
import { readUnsent, type UnsentFilter as Filter } from '../read-unsent.js';

@ObjectType({
  simpleResolvers: true,
  description: 'A Vorgang that a Berechtigter is owed, and that cannot be written.',
})
class UnsentVorgang {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => String)
  pruefidentifikator!: string;

  @Field(() => Marktpartner)
  sender!: Marktpartner;

  @Field(() => Marktpartner)
  recipient!: Marktpartner;

  @Field(() => InstantScalar)
  since!: Instant;

  @Field(() => [Problem], { description: 'Once they are mended, the hub writes it by itself.' })
  problems!: Problem[];
}

@InputType({ description: 'All given fields must match.' })
class UnsentFilter extends AddressFilter implements Filter {
  @Field(() => String, { nullable: true })
  pruefidentifikator?: string | null;
}

const UnsentVorgangConnection = connectionType('UnsentVorgang', UnsentVorgang);

@Resolver()
export class UnsentResolver {
  @Query(() => UnsentVorgangConnection, {
    description: 'What the hub would write in your name, but cannot.',
    complexity: 1_000,
  })
  async unsentVorgaenge(
    @Arg('filter', () => UnsentFilter, { nullable: true }) filter: UnsentFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, limits }: Context,
  ): Promise<Page<UnsentVorgang>> {
    const { nodes, pageInfo } = await readUnsent(hub, caller.reader, requestOf({ ...page, filter }, limits));
    const shown = nodes.map(({ object, pid, sender, recipient, since, problems }) => ({
      lokationId: object,
      pruefidentifikator: pid,
      sender: { id: sender },
      recipient: { id: recipient },
      since,
      problems,
    }));
    return { nodes: shown, pageInfo };
  }
}
