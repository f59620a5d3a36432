import { Ctx, Field, FieldResolver, ObjectType, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { enumOf, ObjekttypEnum } from '../../../api/types/enums.js';
import { endOf } from '../../../api/types/lokation.js';
import { asText } from '../../../api/types/delta.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import type { Datenblock as Block } from '../../../formats/utilmd/read/read-qualities.js';
import { readAntworten, readDaten } from '../read-antworten.js';
import { Antwort, antwortOf } from './antwort-types.js';

const QualitaetEnum = enumOf('Qualitaet', 'What a Vorgang means by its data. Only valid data changes a value.', {
  BESTELLT: 'The sender orders it.',
  GUELTIG: 'The Verantwortlicher states it.',
  INFORMATIV: 'The sender had it when it wrote the message.',
  ERWARTET: 'A Berechtigter expects it.',
  IM_SYSTEM_VORHANDEN: 'A Berechtigter has it in its system.',
});

@ObjectType({ simpleResolvers: true, description: 'A value, shown as in `Difference`.' })
class Wert {
  @Field(() => String)
  stammdatum!: string;

  @Field(() => String)
  value!: string;
}

@ObjectType({ simpleResolvers: true, description: 'What a Vorgang says of one object and period in one quality.' })
export class Datenblock {
  @Field(() => QualitaetEnum)
  qualitaet!: string;

  @Field(() => ObjekttypEnum, { nullable: true })
  objekttyp?: string;

  @Field(() => InstantScalar, { nullable: true, description: 'Ordered and informative data has no period.' })
  from?: Instant;

  @Field(() => InstantScalar, { nullable: true })
  until?: Instant | null;

  @Field(() => [Wert], { nullable: true, description: 'Null for "keine Daten".' })
  werte!: Wert[] | null;

  @Field(() => [String], { nullable: true, description: 'The codes of the products that are ordered.' })
  produkte?: string[];
}

export function showBlock({ quality, objekttyp, period, values, produkte }: Block): Datenblock {
  return {
    qualitaet: quality,
    objekttyp,
    from: period?.from,
    until: period && endOf(period),
    werte:
      values &&
      Object.entries(values).map(([path, value]) => ({ stammdatum: path, value: asText(objekttyp!, path, value)! })),
    produkte,
  };
}

@Resolver(() => Vorgang)
export class AntwortResolver {
  @FieldResolver(() => [Antwort], { description: 'What its recipient has answered, oldest first.', complexity: 20 })
  async antworten(@Root() { header }: Vorgang, @Ctx() { hub }: Context): Promise<Antwort[]> {
    return (await readAntworten(hub, header.id)).map(antwortOf);
  }

  @FieldResolver(() => [Datenblock], {
    description: 'The data of a UTILMD Vorgang in each of the five qualities.',
    complexity: 40,
  })
  async daten(@Root() { header }: Vorgang, @Ctx() { hub }: Context): Promise<Datenblock[]> {
    return (await readDaten(hub, header)).map(showBlock);
  }
}
