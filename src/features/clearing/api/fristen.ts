import { Arg, Args, Ctx, Field, ID, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { ForSeveral } from '../../../api/guards/needs.js';
import { PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner } from '../../../api/types/common.js';
import { enumOf } from '../../../api/types/enums.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { DAY, germanDay, startOfGermanDay } from '../../../domain/time.js';
import { addWerktage, holidaysIn } from '../../../domain/werktage.js';
import { HubError } from '../../../hub/errors.js';
import { inRounds, type Page } from '../../../hub/read/page.js';
import { readFristen, type FristFilter as Filter } from '../read-fristen.js';
import { ANTWORT_DESCRIPTIONS } from './antwort-types.js';

const KindEnum = enumOf('FristKind', 'The answer that is owed.', ANTWORT_DESCRIPTIONS);

@InputType({ description: 'All given fields must match.' })
class FristFilter implements Filter {
  @Field(() => Boolean, { nullable: true })
  overdue?: boolean | null;

  @Field(() => InstantScalar, { nullable: true })
  dueBefore?: Instant | null;

  @Field(() => KindEnum, { nullable: true })
  kind?: Filter['kind'];

  @Field(() => ID, { nullable: true })
  owedBy?: string | null;

  @Field(() => ID, { nullable: true })
  owedTo?: string | null;

  @Field(() => Boolean, { nullable: true, description: 'For the operator: by a party that the hub sends for.' })
  owedByMe?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      'False for an APERAK, for a Rückmeldung that the hub writes by itself, and for what silence has settled.',
  })
  needsPerson?: boolean | null;

  @Field(() => ID, { nullable: true })
  lokationId?: string | null;
}

@ObjectType({
  simpleResolvers: true,
  description: 'An answer that is still owed. It goes when the answer reaches the hub.',
})
class Frist {
  @Field(() => KindEnum)
  kind!: string;

  @Field(() => Marktpartner)
  owedBy!: Marktpartner;

  @Field(() => Marktpartner)
  owedTo!: Marktpartner;

  @Field(() => InstantScalar, { description: 'From this instant it is overdue.' })
  dueAt!: Instant;

  @Field(() => Boolean)
  overdue!: boolean;

  @Field(() => Int, { description: 'The Werktage after today up to its last day; negative once that has passed.' })
  werktageLeft!: number;

  @Field(() => Boolean, { description: 'Once it has passed, the process goes on as after a consent.' })
  silenceIsConsent!: boolean;

  @Field(() => String, { description: 'The document that lays it down.' })
  source!: string;

  @Field(() => Vorgang, { description: 'What is to be answered.' })
  vorgang!: Vorgang;
}

const FristConnection = connectionType('Frist', Frist);

@ObjectType({ simpleResolvers: true })
class Feiertag {
  @Field(() => InstantScalar)
  date!: Instant;

  @Field(() => String)
  name!: string;
}

function requireWithin(name: string, value: number, min: number, max: number): void {
  if (value < min || value > max)
    throw new HubError('BAD_USER_INPUT', `${name}: ${value} is out of range. Give ${min} to ${max}.`);
}

@Resolver()
export class FristResolver {
  @Query(() => FristConnection, {
    description: 'The answers that you owe or wait for, the earliest first.',
    complexity: 1_000,
  })
  async fristen(
    @Arg('filter', () => FristFilter, { nullable: true }) filter: FristFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { hub, caller, reading, limits }: Context,
  ): Promise<Page<Frist>> {
    const { nodes, pageInfo } = await inRounds(reading, requestOf({ ...page, filter }, limits), (round) =>
      readFristen(hub, caller.reader, round, reading.now),
    );
    return {
      nodes: nodes.map(({ debtor, sender, due, header, ...frist }) => ({
        ...frist,
        owedBy: { id: debtor },
        owedTo: { id: sender },
        dueAt: due,
        vorgang: new Vorgang(header),
      })),
      pageInfo,
    };
  }

  @Query(() => [Feiertag], { description: "The holidays of the BDEW's calendar, on whatever day of the week." })
  @ForSeveral()
  feiertage(@Arg('year', () => Int) year: number): Feiertag[] {
    requireWithin('year', year, 2000, 2200);
    return [...holidaysIn(year)].map(([day, name]) => ({ date: startOfGermanDay(day), name }));
  }

  @Query(() => InstantScalar, {
    description: 'The start of the n-th Werktag after a day. The day itself never counts.',
  })
  @ForSeveral()
  werktag(
    @Arg('after', () => InstantScalar) after: Instant,
    @Arg('count', () => Int, { description: 'Negative for the Werktage before it.' }) count: number,
  ): Instant {
    requireWithin('the year of after', new Date(germanDay(after) * DAY).getUTCFullYear(), 2000, 2200);
    requireWithin('count', count, -1000, 1000);
    return startOfGermanDay(addWerktage(germanDay(after), count));
  }
}
