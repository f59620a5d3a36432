import { Ctx, Field, ID, ObjectType } from 'type-graphql';
import type { Context } from '../../../api/context.js';
import { Marktpartner } from '../../../api/types/common.js';
import { enumOf, ObjekttypEnum } from '../../../api/types/enums.js';
import { endOf } from '../../../api/types/lokation.js';
import { asText } from '../../../api/types/delta.js';
import { InstantScalar } from '../../../api/types/scalars.js';
import { Vorgang } from '../../../api/types/vorgang.js';
import type { Instant } from '../../../domain/period.js';
import { spanAt } from '../../../domain/timeline.js';
import { readOrigin } from '../../../hub/read/vorgaenge.js';
import type { AnfrageContent } from '../anfrage-content.js';
import { idOfAnfrage, readAnfrageContent } from '../read-anfragen.js';
import { readAntworten } from '../read-antworten.js';
import type { AnfrageRow } from '../store/entities.js';
import { Antwort, antwortOf } from './antwort-types.js';

const KindEnum = enumOf('AnfrageKind', 'How a Berechtigter objects.', {
  ANFRAGE: 'Unasked, by a Datenclearing (BGM+Z88).',
  RUECKMELDUNG: 'In its Rückmeldung to a change.',
});

export const AnfrageStatusEnum = enumOf('AnfrageStatus', undefined, {
  OPEN: 'The Verantwortlicher has yet to settle it.',
  CHANGED: 'The Verantwortlicher changes its data.',
  UNCHANGED: 'The Verantwortlicher keeps its data. It may send it again.',
  BOUNCED: 'Its recipient refused it by CONTRL or APERAK.',
  RETRACTED: 'Its Vorgang was retracted. `anfragen` lists it only under this status.',
});

@ObjectType({
  simpleResolvers: true,
  description: 'A value that a Berechtigter wants. Values are shown as in `Difference`.',
})
class Erwartung {
  @Field(() => ObjekttypEnum)
  objekttyp!: string;

  @Field(() => String)
  stammdatum!: string;

  @Field(() => InstantScalar)
  from!: Instant;

  @Field(() => InstantScalar, { nullable: true })
  until!: Instant | null;

  @Field(() => String)
  erwartet!: string;

  @Field(() => String, { nullable: true, description: 'What it says that it has at `from`.' })
  imSystem!: string | null;
}

export function erwartungenOf({ demands, imSystem }: Pick<AnfrageContent, 'demands' | 'imSystem'>): Erwartung[] {
  return demands.map(({ objekttyp, path, value, ...period }) => ({
    objekttyp,
    stammdatum: path,
    from: period.from,
    until: endOf(period),
    erwartet: asText(objekttyp, path, value)!,
    imSystem: asText(objekttyp, path, spanAt(imSystem, period.from)?.values?.get(objekttyp)?.[path]),
  }));
}

@ObjectType({ simpleResolvers: true, description: 'An Anfrage that `raiseAnfrage` would raise.' })
export class AnfragePreview {
  @Field(() => Marktpartner)
  verantwortlicher!: Marktpartner;

  @Field(() => [Erwartung])
  erwartungen!: Erwartung[];
}

@ObjectType({ simpleResolvers: true, description: 'A Datenclearing. Only its two sides and the operator see it.' })
export class Anfrage {
  @Field(() => ID, { description: "The Berechtigter's MP-ID and the Vorgangsnummer, with a slash between them." })
  readonly id: string;

  @Field(() => KindEnum)
  readonly kind: string;

  @Field(() => AnfrageStatusEnum, { description: 'As of now.' })
  readonly status: string;

  @Field(() => ID)
  readonly lokationId: string;

  @Field(() => ObjekttypEnum)
  readonly objekttyp: string;

  @Field(() => Marktpartner, { description: 'Who raised it.' })
  readonly berechtigter: Marktpartner;

  @Field(() => Marktpartner, { description: 'Who settles it.' })
  readonly verantwortlicher: Marktpartner;

  @Field(() => InstantScalar, { description: 'The first instant that it is about.' })
  readonly from: Instant;

  @Field(() => [String], { description: 'The paths for which it expects another value.' })
  readonly stammdaten: string[];

  constructor(private readonly row: AnfrageRow) {
    this.id = idOfAnfrage(row);
    this.kind = row.kind;
    this.status = row.status;
    this.lokationId = row.object;
    this.objekttyp = row.objekttyp;
    this.berechtigter = { id: row.sender };
    this.verantwortlicher = { id: row.recipient };
    this.from = row.from;
    this.stammdaten = row.stammdaten;
  }

  @Field(() => [Erwartung], {
    description: 'Where it expects something other than it has. `vorgang.daten` has all it says.',
    complexity: 40,
  })
  async erwartungen(@Ctx() { hub }: Context): Promise<Erwartung[]> {
    return erwartungenOf(await readAnfrageContent(hub, this.row));
  }

  @Field(() => [String], { description: 'The answer codes of a Rückmeldung, each once.', complexity: 40 })
  async codes(@Ctx() { hub }: Context): Promise<string[]> {
    return [...new Set((await readAnfrageContent(hub, this.row)).codes.map(({ code }) => code))];
  }

  @Field(() => Vorgang, { complexity: 20 })
  async vorgang(@Ctx() { hub }: Context): Promise<Vorgang> {
    return new Vorgang((await readOrigin(hub, this.row.sender, this.row.vorgang)).vorgang!);
  }

  @Field(() => Antwort, {
    nullable: true,
    description: 'The Bearbeitungsstand, or the CONTRL or APERAK that refused it.',
    complexity: 20,
  })
  async settledBy(@Ctx() { hub }: Context): Promise<Antwort | null> {
    const { vorgang, settledBy } = this.row;
    const answer = settledBy && (await readAntworten(hub, vorgang)).find((one) => one.vorgang.id === settledBy);
    return answer ? antwortOf(answer) : null;
  }
}
