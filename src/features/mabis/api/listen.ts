import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  FieldResolver,
  ID,
  Int,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { KNOWN_AT, PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType, Marktpartner } from '../../../api/types/common.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { typeOf } from '../../../api/types/value-types.js';
import type { Identity } from '../../../domain/mabis-keys.js';
import type { Instant } from '../../../domain/period.js';
import type { Page } from '../../../hub/read/page.js';
import { CLEARINGZEILE, LIST_KINDS, ZEITREIHENZEILE, ZUORDNUNGSZEILE } from '../../../katalog/mabis/listen.js';
import type { RecordType } from '../../../katalog/value-type.js';
import { readZuordnungszeilen } from '../bilanzkreiszuordnungsliste.js';
import { scanClearingzeilen } from '../lieferantenclearingliste.js';
import { countOf, findList, isComplete, readEntries } from '../listen.js';
import { monthIn, readMabisObjects } from '../objects.js';
import { pageByLokation } from '../scan-balanced.js';
import { scanUncovered } from '../zuordnungsermaechtigung.js';
import { filterType } from './objects.js';
import { MABIS_TYPES, mapped, nodeOf, outputOf, type MabisNode } from './types.js';

type ListNode = MabisNode<'MABIS_LISTE'>;
type Maybe<T> = T | null | undefined;

const rowsType = (type: RecordType): Function => connectionType(type.name, typeOf(type, 'output'));
const [Clearingzeilen, Zuordnungszeilen, Zeitreihenzeilen] = [CLEARINGZEILE, ZUORDNUNGSZEILE, ZEITREIHENZEILE].map(
  rowsType,
);
const Listen = connectionType('MabisListe', MABIS_TYPES.MABIS_LISTE);
const ListenFilter = filterType('MABIS_LISTE', 'art', 'monat', 'zaehlpunkt');

@ObjectType({
  simpleResolvers: true,
  description: 'Days on which an object is balanced without a Zuordnungsermächtigung.',
})
class OhneZuordnungsermaechtigung {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar)
  until!: Instant;

  @Field(() => Marktpartner)
  netzbetreiber!: Marktpartner;

  @Field(() => Marktpartner)
  lieferant!: Marktpartner;

  @Field(() => String)
  bilanzkreis!: string;

  @Field(() => String, { nullable: true })
  bilanzierungsgebiet?: string;

  @Field(() => String, { nullable: true })
  zeitreihentyp?: string;
}
const Uncovered = connectionType('OhneZuordnungsermaechtigung', OhneZuordnungsermaechtigung);

@ArgsType()
class MonthArgs extends PageArgs {
  @Field(() => String, { description: 'Such as 2026-11.' })
  monat!: string;

  @Field(() => InstantScalar, KNOWN_AT)
  knownAt?: Instant | null;
}

const ENTRIES = 'Its entries, in the order of their IDs. While it is not complete, the error LIST_INCOMPLETE.';

@Resolver(() => MABIS_TYPES.MABIS_LISTE)
export class ListenResolver {
  @Query(() => Clearingzeilen!, {
    complexity: 10_000,
    description:
      "A supplier's Marktlokationen and Tranchen as they are balanced in a month, built from the hub's data.",
  })
  lieferantenclearingliste(
    @Arg('lieferant', () => ID) lieferant: string,
    @Arg('zaehlpunkt', () => ID, { nullable: true, description: 'Only what goes into this sum time series.' })
    zaehlpunkt: Maybe<string>,
    @Arg('absender', () => ID, {
      nullable: true,
      description: "Only this NB's, or the party that activated `zaehlpunkt`.",
    })
    absender: Maybe<string>,
    @Args(() => MonthArgs) args: MonthArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<object>> {
    const request = requestOf({ ...args, lieferant, zaehlpunkt, absender }, limits);
    return pageByLokation(reading, request, (start) => scanClearingzeilen(reading, request, start));
  }

  @Query(() => Zuordnungszeilen!, {
    complexity: 100_000,
    description: "The suppliers' sums that go into a Bilanzkreis in a month, built from the MaBiS-Zählpunkte.",
  })
  async bilanzkreiszuordnungsliste(
    @Arg('bilanzkreis', () => String) bilanzkreis: string,
    @Arg('absender', () => ID, { nullable: true, description: 'Only the sums of this NB or ÜNB.' })
    absender: Maybe<string>,
    @Args(() => MonthArgs) args: MonthArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<object>> {
    const page = await readZuordnungszeilen(reading, requestOf({ ...args, bilanzkreis, absender }, limits));
    return mapped(page, (zeile) => outputOf(ZUORDNUNGSZEILE, zeile));
  }

  @Query(() => Uncovered, {
    complexity: 100_000,
    description:
      'What is balanced in a month without a Zuordnungsermächtigung, of which you are the NB or the supplier.',
  })
  async ohneZuordnungsermaechtigung(
    @Arg('lieferant', () => ID, { nullable: true }) lieferant: Maybe<string>,
    @Arg('netzbetreiber', () => ID, { nullable: true }) netzbetreiber: Maybe<string>,
    @Arg('bilanzkreis', () => String, { nullable: true }) bilanzkreis: Maybe<string>,
    @Args(() => MonthArgs) args: MonthArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<OhneZuordnungsermaechtigung>> {
    const request = requestOf({ ...args, lieferant, netzbetreiber, bilanzkreis }, limits);
    const page = await pageByLokation(reading, request, (start) =>
      scanUncovered(reading, monthIn(args.monat), request, start),
    );
    return mapped(page, (row) => ({
      ...row,
      netzbetreiber: { id: row.netzbetreiber },
      lieferant: { id: row.lieferant },
    }));
  }

  @Query(() => Listen, { complexity: 1_000, description: 'The lists in the journal that you sent or received.' })
  async mabisListen(
    @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Maybe<Instant>,
    @Arg('filter', () => ListenFilter, { nullable: true }) filter: Maybe<Identity>,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { reading, limits }: Context,
  ): Promise<Page<MabisNode>> {
    const found = await readMabisObjects(reading, 'MABIS_LISTE', requestOf({ ...page, knownAt, filter }, limits));
    return mapped(found, (slice) => nodeOf(slice));
  }

  @Query(() => MABIS_TYPES.MABIS_LISTE, {
    complexity: 250,
    nullable: true,
    description: 'One list that you sent or received.',
  })
  async mabisListe(
    @Arg('absender', () => ID) absender: string,
    @Arg('listennummer', () => String) listennummer: string,
    @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Maybe<Instant>,
    @Ctx() { reading }: Context,
  ): Promise<MabisNode | null> {
    return nodeOf(await findList(reading, { absender, listennummer }, await reading.knownAt(knownAt ?? undefined)));
  }

  @FieldResolver(() => Boolean, {
    complexity: 80,
    description: 'All its messages are there, and each entry is accepted. Only then does it count.',
  })
  vollstaendig(@Root() { slice }: ListNode, @Ctx() { reading }: Context): Promise<boolean> {
    return isComplete(reading, slice);
  }

  @FieldResolver(() => Int, { complexity: 80, description: 'How many of its entries the hub has accepted.' })
  async angenommen(@Root() { slice }: ListNode, @Ctx() { reading }: Context): Promise<number> {
    return (await countOf(reading, slice)).count;
  }

  @FieldResolver(() => Clearingzeilen!, {
    complexity: 500,
    nullable: true,
    description: `Of a Lieferantenclearingliste or Korrekturliste. ${ENTRIES}`,
  })
  clearingzeilen(
    @Root() list: ListNode,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: Context,
  ): Promise<Page<object> | null> {
    return entriesOf(list, CLEARINGZEILE, page, context);
  }

  @FieldResolver(() => Zuordnungszeilen!, {
    complexity: 500,
    nullable: true,
    description: `Of a Bilanzkreiszuordnungsliste. ${ENTRIES}`,
  })
  zuordnungszeilen(
    @Root() list: ListNode,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: Context,
  ): Promise<Page<object> | null> {
    return entriesOf(list, ZUORDNUNGSZEILE, page, context);
  }

  @FieldResolver(() => Zeitreihenzeilen!, {
    complexity: 500,
    nullable: true,
    description: `Of a Clearingliste DZR or BAS. ${ENTRIES}`,
  })
  zeitreihenzeilen(
    @Root() list: ListNode,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: Context,
  ): Promise<Page<object> | null> {
    return entriesOf(list, ZEITREIHENZEILE, page, context);
  }
}

async function entriesOf(
  { slice }: ListNode,
  type: RecordType,
  page: PageArgs,
  { reading, limits }: Context,
): Promise<Page<object> | null> {
  if (LIST_KINDS[slice.values.art].entry.type !== type) return null;
  return mapped(await readEntries(reading, slice, requestOf(page, limits)), (fields) => outputOf(type, fields));
}
