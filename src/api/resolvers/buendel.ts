import { Field, FieldResolver, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { roleOf } from '../../domain/buendel/by-role.js';
import { readBuendel } from '../../hub/read/buendel.js';
import { BUENDELROLLEN, type Buendelrolle } from '../../katalog/buendelrollen.js';
import { BUENDELSTRUKTUREN } from '../../katalog/buendelstrukturen.js';
import { ForSeveral } from '../guards/needs.js';
import { BuendelrolleEnum, StrukturnameEnum } from '../types/buendel-enums.js';
import { Problem } from '../types/common.js';
import { enumOf, ObjekttypEnum } from '../types/enums.js';
import { Lokation } from '../types/lokation.js';
import { lokationOf } from '../types/objects.js';
import { Label } from './vb-table.js';

const RichtungEnum = enumOf('Objektrichtung', 'The direction that an object code stands for.', [
  'VERBRAUCH',
  'ERZEUGUNG',
  'VERBRAUCH_UND_ERZEUGUNG',
]);

const MessfunktionEnum = enumOf('Messfunktion', 'What a Messlokation measures in its structure.', [
  'NETZUEBERGABE',
  'HINTERSCHALTUNG',
  'DIFFERENZMESSUNG',
]);

@ObjectType({ simpleResolvers: true, description: 'A place in a standard structure.' })
class Standardposition {
  @Field(() => BuendelrolleEnum)
  rolle!: Buendelrolle;

  @Field(() => Label)
  label!: Label;

  @Field(() => String)
  objektcode!: string;

  @Field(() => ObjekttypEnum)
  objekttyp!: string;

  @Field(() => RichtungEnum, { nullable: true })
  richtung?: string;

  @Field(() => Int, { description: 'Its level, counted from the grid.' })
  ebene!: number;

  @Field(() => MessfunktionEnum, { nullable: true })
  messfunktion?: string;

  @Field(() => Int, { description: 'How many objects must have this code.' })
  min!: number;

  @Field(() => Int, { nullable: true, description: 'How many may have it. Null for any number.' })
  max?: number;

  @Field(() => [String], { description: 'The object codes that it may name as `vorgelagert`.' })
  referenzen!: readonly string[];
}

@ObjectType({ simpleResolvers: true, description: 'A structure of the Codeliste der Lokationsbündelstrukturen.' })
class Standardstruktur {
  @Field(() => String)
  code!: string;

  @Field(() => StrukturnameEnum)
  struktur!: string;

  @Field(() => Label)
  label!: Label;

  @Field(() => String, { description: 'Its title in the Codeliste.' })
  name!: string;

  @Field(() => [Standardposition])
  positionen!: readonly Standardposition[];
}

@ObjectType({
  simpleResolvers: true,
  description: 'A member of a structure. Members that you may not see are left out.',
})
class Position {
  @Field(() => Lokation)
  lokation!: Lokation;

  @Field(() => BuendelrolleEnum, { nullable: true, description: 'Null where it has no place in a standard structure.' })
  rolle?: Buendelrolle;

  @Field(() => String, { nullable: true, description: 'Its place in the standard structure.' })
  objektcode?: string;

  @Field(() => Lokation, { nullable: true, description: 'The MeLo or NeLo that lies between it and the grid.' })
  vorgelagert!: Lokation | null;
}

@ObjectType({ simpleResolvers: true })
class Lokationsbuendelstruktur {
  @Field(() => String, { nullable: true, description: 'Its code in the Codeliste. Null where none fits.' })
  code?: string;

  @Field(() => StrukturnameEnum, { nullable: true, description: 'The plain name of that code.' })
  struktur?: string;

  @Field(() => Standardstruktur, { nullable: true, description: 'What the Codeliste says of that code.' })
  standard?: Standardstruktur;

  @Field(() => [Position])
  positionen!: Position[];
}

@ObjectType({ simpleResolvers: true, description: 'The objects that are wired together behind one grid connection.' })
class Lokationsbuendel {
  @Field(() => [Lokationsbuendelstruktur])
  strukturen!: Lokationsbuendelstruktur[];

  @Field(() => [Problem], { description: 'How the part that you see differs from its standard structures.' })
  problems!: () => Problem[];
}

const STANDARDS = BUENDELSTRUKTUREN.map((standard) => ({
  ...standard,
  positionen: standard.positionen.map((position) => ({ ...position, label: BUENDELROLLEN[position.rolle].label })),
}));

@Resolver(() => Lokation)
export class BuendelResolver {
  @FieldResolver(() => Lokationsbuendel, {
    complexity: 10,
    nullable: true,
    description: 'The bundle that it is a member of.',
  })
  async lokationsbuendel(@Root() { visible }: Lokation): Promise<Lokationsbuendel | null> {
    const buendel = await readBuendel(visible);
    if (!buendel) return null;
    const strukturen = buendel.strukturen.map(({ code, positionen }) => {
      const standard = STANDARDS.find((each) => each.code === code);
      return {
        code,
        struktur: standard?.struktur,
        standard,
        positionen: positionen.map(({ member, objektcode, vorgelagert }) => ({
          lokation: lokationOf(member)!,
          rolle: standard && roleOf(standard, { objekttyp: member.slice.objekttyp, objektcode }),
          objektcode,
          vorgelagert: lokationOf(vorgelagert),
        })),
      };
    });
    return { strukturen, problems: buendel.problems };
  }

  @Query(() => [Standardstruktur], {
    description: 'The structures that the Codeliste defines, with their roles. Each also takes SRs, as STEUERUNG.',
  })
  @ForSeveral()
  lokationsbuendelstrukturen(): readonly Standardstruktur[] {
    return STANDARDS;
  }
}
