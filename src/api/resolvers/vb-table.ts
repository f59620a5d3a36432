import { Arg, Extensions, Field, FieldResolver, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { partiesAt } from '../../domain/view.js';
import { vbRowsOf, type VbCell, type VbRow } from '../../hub/read/vb-table.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { ForSeveral } from '../guards/needs.js';
import { Marktpartner } from '../types/common.js';
import { FunktionEnum, MarktrolleEnum, ObjekttypEnum } from '../types/enums.js';
import { Lokation } from '../types/lokation.js';

@ObjectType({ simpleResolvers: true, description: 'A cell of the V/B table.' })
class Berechtigung {
  @Field(() => FunktionEnum)
  funktion!: string;

  @Field(() => MarktrolleEnum)
  rolle!: string;

  @Field(() => [String], { description: 'The PIDs with which a Verantwortlicher sends it, or a Berechtigter answers.' })
  pruefidentifikatoren!: readonly string[];
}

@ObjectType({ simpleResolvers: true, description: 'What people call something, in German and in English.' })
export class Label {
  @Field(() => String)
  de!: string;

  @Field(() => String)
  en!: string;
}

@ObjectType({
  simpleResolvers: true,
  description: 'A row of the V/B table: the smallest thing with rights of its own.',
})
class Stammdatum {
  @Field(() => ObjekttypEnum)
  objekttyp!: string;

  @Field(() => String, { description: 'As `withheld`, `provenance` and events name it.' })
  path!: string;

  @Field(() => Label)
  label!: Label;

  @Field(() => String)
  description!: string;

  @Field(() => [Berechtigung], { description: 'V: whose word counts.' })
  verantwortlich!: readonly Berechtigung[];

  @Field(() => [Berechtigung], { description: 'B: who else reads it.' })
  berechtigt!: readonly Berechtigung[];

  @Field(() => [String], { description: 'The format versions that have it.' })
  formatversionen!: readonly string[];

  @Field(() => String, { nullable: true, description: 'The segment that opens its group in UTILMD, such as SEQ+Z01.' })
  segmentgruppe?: string;

  @Field(() => [String], { description: 'Its segments in that group, with braces where its value stands.' })
  segmente!: readonly string[];

  @Field(() => Boolean, { description: 'It belongs to one supply, and no other supplier reads it.' })
  perSupply!: boolean;

  @Field(() => Boolean, { description: 'It names or locates a person.' })
  personal!: boolean;
}

@ObjectType({ simpleResolvers: true, description: 'A row of the V/B table with the parties of one object filled in.' })
class Verantwortlichkeit {
  @Field(() => Stammdatum)
  stammdatum!: Stammdatum;

  @Field(() => [Marktpartner], { description: 'Empty where nobody holds the role, or you may not know who does.' })
  verantwortlich!: Marktpartner[];

  @Field(() => [Marktpartner], { description: 'Those that you may know of.' })
  berechtigt!: Marktpartner[];
}

@ObjectType({ simpleResolvers: true })
class Beteiligter {
  @Field(() => Marktpartner)
  marktpartner!: Marktpartner;

  @Field(() => [FunktionEnum])
  funktionen!: readonly string[];
}

const PATH = { nullable: true, description: 'Only this Stammdatum, or those of this group.' } as const;

@Resolver(() => Lokation)
export class VbTableResolver {
  @Query(() => [Stammdatum], {
    description: 'The V/B table: who is responsible for each Stammdatum, and who reads it.',
  })
  @Extensions({ usualLength: 200 })
  @ForSeveral()
  stammdaten(
    @Arg('objekttyp', () => ObjekttypEnum, { nullable: true }) objekttyp?: Objekttyp | null,
    @Arg('path', () => String, PATH) path?: string | null,
  ): Stammdatum[] {
    return (objekttyp ? [objekttyp] : OBJEKTTYPEN).flatMap((each) => rowsOf(each, path));
  }

  @FieldResolver(() => [Beteiligter], {
    description: 'The parties that hold a role on it, as far as you may know them.',
  })
  beteiligte(@Root() { visible: { view, slice } }: Lokation): Beteiligter[] {
    return partiesAt(view, slice.at).map(({ party, funktionen }) => ({ marktpartner: { id: party }, funktionen }));
  }

  @FieldResolver(() => [Verantwortlichkeit], { description: 'Which party is V and B for each of its Stammdaten.' })
  @Extensions({ usualLength: 50 })
  verantwortlichkeiten(
    @Root() { visible: { view, slice } }: Lokation,
    @Arg('path', () => String, PATH) path?: string | null,
  ): Verantwortlichkeit[] {
    const parties = partiesAt(view, slice.at);
    const holders = (cells: readonly VbCell[]): Marktpartner[] =>
      parties
        .filter(({ funktionen }) => cells.some(({ funktion }) => funktionen.includes(funktion)))
        .map(({ party }) => ({ id: party }));
    return rowsOf(slice.objekttyp, path).map((row) => {
      return { stammdatum: row, verantwortlich: holders(row.verantwortlich), berechtigt: holders(row.berechtigt) };
    });
  }
}

function rowsOf(objekttyp: Objekttyp, path: string | null = null): VbRow[] {
  return vbRowsOf(objekttyp).filter((row) => path === null || row.path === path || row.path.startsWith(`${path}.`));
}
