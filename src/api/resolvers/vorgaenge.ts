import { Arg, Args, Ctx, Field, ID, InputType, Query, Resolver } from 'type-graphql';
import type { Page } from '../../hub/read/page.js';
import { readVorgaenge, type VorgangFilter as Filter } from '../../hub/read/vorgaenge.js';
import type { Context } from '../context.js';
import { PageArgs, requestOf } from '../types/arguments.js';
import { connectionType } from '../types/common.js';
import { VorgangStatusEnum } from '../types/enums.js';
import { Vorgang } from '../types/vorgang.js';

@InputType({ description: 'All given fields must match.' })
class VorgangFilter implements Filter {
  @Field(() => ID, { nullable: true })
  lokationId?: string | null;

  @Field(() => VorgangStatusEnum, { nullable: true })
  status?: Filter['status'];

  @Field(() => ID, { nullable: true })
  sender?: string | null;

  @Field(() => String, { nullable: true, description: 'Give `sender` with it, or the search is slow.' })
  vorgangsnummer?: string | null;

  @Field(() => String, { nullable: true })
  pruefidentifikator?: string | null;
}

const VorgangConnection = connectionType('Vorgang', Vorgang);

@Resolver()
export class VorgangResolver {
  @Query(() => VorgangConnection, {
    complexity: 5_000,
    description: 'The Vorgänge that you sent or received, newest first.',
  })
  async vorgaenge(
    @Arg('filter', () => VorgangFilter, { nullable: true }) filter: VorgangFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<Vorgang>> {
    const { nodes, pageInfo } = await readVorgaenge(reading, requestOf({ ...page, filter }, limits));
    return { nodes: nodes.map((header) => new Vorgang(header)), pageInfo };
  }
}
