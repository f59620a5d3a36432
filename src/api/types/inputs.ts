import { Field, ID, InputType } from 'type-graphql';
import { BUENDEL } from '../../domain/edges.js';
import { nestedFieldsOf, typeName } from '../../domain/nest.js';
import type { Instant } from '../../domain/period.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { BuendelrolleEnum, StrukturnameEnum } from './buendel-enums.js';
import { ObjekttypEnum } from './enums.js';
import { NAMES } from './objects.js';
import { InstantScalar } from './scalars.js';
import { addField } from './value-types.js';

@InputType({ description: 'One member of a structure.' })
class PositionInput {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => ObjekttypEnum, { nullable: true, description: 'By default, the form of the ID tells.' })
  objekttyp?: Objekttyp | null;

  @Field(() => String, { nullable: true, description: 'Its object code in the Codeliste, 13 digits.' })
  objektcode?: string | null;

  @Field(() => ID, { nullable: true, description: 'The MeLo or NeLo that lies between it and the grid.' })
  vorgelagert?: string | null;

  @Field(() => [ID], { nullable: true, description: 'The MaLos that it serves, where the structure leaves that open.' })
  marktlokationen?: string[] | null;
}

@InputType({ description: 'One member of a standard structure. The hub derives its object code.' })
class MitgliedInput {
  @Field(() => ID)
  lokationId!: string;

  @Field(() => BuendelrolleEnum, { nullable: true, description: 'Needed where its type has several roles there.' })
  rolle?: string | null;

  @Field(() => ID, { nullable: true, description: 'The MeLo or NeLo before it. Needed where several could be.' })
  vorgelagert?: string | null;

  @Field(() => [ID], { nullable: true, description: 'The MaLos that it serves, where the structure leaves that open.' })
  marktlokationen?: string[] | null;
}

@InputType()
class ByRoleInput {
  @Field(() => StrukturnameEnum, { nullable: true, description: 'A standard structure, with `mitglieder`.' })
  struktur?: string | null;

  @Field(() => [MitgliedInput], { nullable: true })
  mitglieder?: MitgliedInput[] | null;
}

@InputType({ description: 'Give `struktur` with `mitglieder`, or `positionen`.' })
class LokationsbuendelstrukturInput extends ByRoleInput {
  @Field(() => String, { nullable: true, description: 'Its code in the Codeliste. Leave it out where none fits.' })
  code?: string | null;

  @Field(() => [PositionInput], { nullable: true })
  positionen?: PositionInput[] | null;
}

@InputType({ description: 'A whole bundle: a member that it does not name leaves it.' })
class LokationsbuendelInput extends ByRoleInput {
  @Field(() => [LokationsbuendelstrukturInput], { nullable: true, description: 'In place of one `struktur`.' })
  strukturen?: LokationsbuendelstrukturInput[] | null;
}

@InputType({ description: "A period and the values in it. Set the one field that matches the object's type." })
export class ZeitscheibeInput {
  @Field(() => InstantScalar, { description: 'Its first day.' })
  from!: Instant;

  @Field(() => InstantScalar, { nullable: true, description: 'The day after its last. Open by default.' })
  until?: Instant | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Each value ends where that Stammdatum next changes, so planned changes stay.',
  })
  untilNextChange?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'A record keeps the fields that are not named, slice by slice.',
  })
  merge?: boolean | null;
}

for (const objekttyp of OBJEKTTYPEN) {
  class ValuesInput {}
  for (const field of nestedFieldsOf(objekttyp)) addField(ValuesInput, field.name, field, 'input');
  const buendel = { nullable: true, description: 'Its whole bundle. Null takes it out of the one that it is in.' };
  Field(() => LokationsbuendelInput, buendel)(ValuesInput.prototype, BUENDEL);
  const description = 'A field that you leave out keeps its value; null clears it.';
  InputType(`${typeName(objekttyp)}Input`, { description })(ValuesInput);
  Field(() => ValuesInput, { nullable: true })(ZeitscheibeInput.prototype, NAMES[objekttyp].one);
}

@InputType({ description: 'A change to one object.' })
export class StammdatenaenderungInput {
  @Field(() => String, { description: 'Your own reference. The same one with the same content is a DUPLICATE.' })
  vorgangsnummer!: string;

  @Field(() => ID)
  lokationId!: string;

  @Field(() => ID, { nullable: true, description: 'The MP-ID in whose name the operator pushes. A party needs none.' })
  sender?: string | null;

  @Field(() => InstantScalar, {
    nullable: true,
    description: 'Of two statements, the later date wins. Now by default; date a first load by its cut-off.',
  })
  nachrichtendatum?: Instant | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'The Berechtigte know this already, so the hub writes no UTILMD for it. Set it for a first load.',
  })
  alreadyCommunicated?: boolean | null;

  @Field(() => String, { nullable: true, description: 'Why you make the change. It is kept with the change set.' })
  reason?: string | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Refuse with UNKNOWN_LOKATION, where a mistyped ID would create an object.',
  })
  mustExist?: boolean | null;

  @Field(() => InstantScalar, {
    nullable: true,
    description: "Refuse with CHANGED_MEANWHILE if the sender's view of the object has changed since this `knownAt`.",
  })
  ifUnchangedSince?: Instant | null;

  @Field(() => [ZeitscheibeInput])
  zeitscheiben!: ZeitscheibeInput[];
}
