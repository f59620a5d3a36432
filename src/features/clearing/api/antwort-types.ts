import { Field, ObjectType } from 'type-graphql';
import { enumOf } from '../../../api/types/enums.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Antwort as Read } from '../read-antworten.js';
import type { AntwortKind } from '../store/entities.js';

export const ANTWORT_DESCRIPTIONS = {
  APERAK: 'Whether the recipient can process the Vorgang.',
  RUECKMELDUNG: "The Berechtigter's verdict on a change.",
  BEARBEITUNGSSTAND: "The Verantwortlicher's decision on an Anfrage (IFTSTA 21047).",
  ANTWORT: 'The confirmation or rejection in an assignment process.',
};

const KindEnum = enumOf('AntwortKind', undefined, {
  CONTRL: 'Whether the syntax of the interchange is sound.',
  ...ANTWORT_DESCRIPTIONS,
} satisfies Record<AntwortKind, string>);

@ObjectType({ simpleResolvers: true })
class Antwortcode {
  @Field(() => String, { description: "A code of the EBD, an APERAK's error code, or a CONTRL's." })
  code!: string;

  @Field(() => String, { nullable: true })
  ebd?: string;

  @Field(() => String, { nullable: true, description: 'The period of the change that it is about.' })
  zeitraumId?: string;

  @Field(() => String, {
    nullable: true,
    description:
      "What the answer says of it. Where an APERAK or a CONTRL does not describe the fault, the code's meaning comes first.",
  })
  text?: string;
}

@ObjectType({ simpleResolvers: true, description: "What a Vorgang's recipient has answered." })
export class Antwort {
  @Field(() => KindEnum)
  kind!: string;

  @Field(() => Boolean, { nullable: true, description: 'Whether a CONTRL, APERAK or Rückmeldung has no objection.' })
  accepted?: boolean;

  @Field(() => Boolean, { nullable: true, description: 'Whether a Bearbeitungsstand announces a Stammdatenänderung.' })
  dataFollows?: boolean;

  @Field(() => [Antwortcode])
  codes!: Antwortcode[];

  @Field(() => Vorgang, { description: 'The answer itself.' })
  vorgang!: Vorgang;
}

export function antwortOf({ codes, vorgang, ...rest }: Read): Antwort {
  return {
    ...rest,
    codes: codes.map((one) => ({ ...one, ebd: one.ebd || undefined, zeitraumId: one.zeitraumId || undefined })),
    vorgang: new Vorgang(vorgang),
  };
}
