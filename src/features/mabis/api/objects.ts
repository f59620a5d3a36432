import { Arg, Args, Ctx, Field, FieldResolver, ID, InputType, Query, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { AT, KNOWN_AT, PageArgs, requestOf } from '../../../api/types/arguments.js';
import { connectionType } from '../../../api/types/common.js';
import type { Lokation } from '../../../api/types/lokation.js';
import { OBJECT_TYPES } from '../../../api/types/objects.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { typeOf } from '../../../api/types/value-types.js';
import { identityFieldsOf, type Identity } from '../../../domain/mabis-keys.js';
import { ALWAYS, type Instant } from '../../../domain/period.js';
import type { Page } from '../../../hub/read/page.js';
import { MABIS_RECORDS } from '../../../katalog/mabis/index.js';
import type { MabisTyp } from '../../../katalog/market.js';
import type { RecordType } from '../../../katalog/value-type.js';
import { bilanzkreistreueOf, deviationsOf, profildefinitionenOf } from '../links.js';
import { mabisSlices, readMabisObjects } from '../objects.js';
import { MABIS_TYPES, mapped, nodeOf, type MabisNode } from './types.js';

/** The GraphQL filter for a type of MaBiS object: the fields of its key, and those named in `more`. */
export function filterType(typ: MabisTyp, ...more: string[]): Function {
  const record: RecordType = MABIS_RECORDS[typ];
  const description = `All given fields must match. A search is quick where it gives the first of ${identityFieldsOf(typ).join(', ')}.`;
  @InputType(`${record.name}Filter`, { description })
  class Filter {}
  for (const name of [...identityFieldsOf(typ), ...more]) {
    const { type } = record.fields[name]!;
    Field(() => (type.kind === 'text' ? ID : typeOf(type, 'input')), { nullable: true })(Filter.prototype, name);
  }
  return Filter;
}

function objectsResolver(typ: MabisTyp, name: string, ...filters: string[]): Function {
  const Connection = connectionType(MABIS_RECORDS[typ].name, MABIS_TYPES[typ]);
  const Filter = filterType(typ, ...filters);

  @Resolver(() => MABIS_TYPES[typ])
  class ObjectsResolver {
    @FieldResolver(() => [MABIS_TYPES[typ]], { complexity: 10, description: 'All its slices, oldest first.' })
    zeitstrahl(@Root() { slice }: MabisNode, @Ctx() { reading }: Context): MabisNode[] {
      const slices = mabisSlices(slice.view, ALWAYS, slice.knownAt);
      reading.count(slices.length);
      return slices.map((each) => nodeOf(each));
    }

    @Query(() => Connection, {
      complexity: 1_000,
      name,
      description: `Each ${MABIS_RECORDS[typ].name} to which you are a party, as on the Stichtag.`,
    })
    async objects(
      @Arg('at', () => InstantScalar, AT) at: Instant | null | undefined,
      @Arg('knownAt', () => InstantScalar, KNOWN_AT) knownAt: Instant | null | undefined,
      @Arg('filter', () => Filter, { nullable: true }) filter: Identity | null | undefined,
      @Args(() => PageArgs) page: PageArgs,
      @Ctx() { reading, limits }: Context,
    ): Promise<Page<MabisNode>> {
      const request = requestOf({ ...page, at: at ?? reading.now, knownAt, filter }, limits);
      return mapped(await readMabisObjects(reading, typ, request), (slice) => nodeOf(slice));
    }
  }
  return ObjectsResolver;
}

@Resolver(() => OBJECT_TYPES.MARKTLOKATION)
class MarktlokationResolver {
  @FieldResolver(() => [MABIS_TYPES.PROFILDEFINITION], {
    complexity: 15,
    description: 'Of the profiles that it uses, as far as its NB has sent them to you.',
  })
  async profildefinitionen(@Root() { visible }: Lokation): Promise<MabisNode[]> {
    return (await profildefinitionenOf(visible)).map((slice) => nodeOf(slice));
  }

  @FieldResolver(() => MABIS_TYPES.BILANZKREISTREUE, {
    complexity: 10,
    nullable: true,
    description: 'For its NB and that ÜNB: what the one has told the other.',
  })
  async bilanzkreistreue(@Root() { visible }: Lokation): Promise<MabisNode | null> {
    return nodeOf(await bilanzkreistreueOf(visible));
  }
}

@Resolver(() => MABIS_TYPES.BILANZKREISTREUE)
class BilanzkreistreueResolver {
  @FieldResolver(() => [String], {
    complexity: 10,
    nullable: true,
    description:
      "The fields that depart from the Marktlokation's own data at this instant. Null where you do not see that.",
  })
  abweichungen(
    @Root() { slice }: MabisNode<'BILANZKREISTREUE'>,
    @Ctx() { reading }: Context,
  ): Promise<string[] | undefined> {
    return deviationsOf(reading, slice);
  }
}

export const MABIS_OBJECT_RESOLVERS: Function[] = [
  objectsResolver('MABIS_ZAEHLPUNKT', 'mabisZaehlpunkte', 'aktiv', 'summenzeitreihe', 'bilanzkreis', 'zeitreihentyp'),
  objectsResolver('ZUORDNUNGSERMAECHTIGUNG', 'zuordnungsermaechtigungen', 'aktiv'),
  objectsResolver('PROFILDEFINITION', 'profildefinitionen'),
  objectsResolver('BILANZKREISTREUE', 'bilanzkreistreue', 'aktiv'),
  MarktlokationResolver,
  BilanzkreistreueResolver,
];
