import { Field, ID, InterfaceType, ObjectType } from 'type-graphql';
import { FOREVER, type Instant } from '../../domain/period.js';
import type { VisibleSlice } from '../../hub/read/reading.js';
import type { Funktion, Objekttyp } from '../../katalog/market.js';
import { Marktpartner, PageInfo } from './common.js';
import { FunktionEnum, ObjekttypEnum } from './enums.js';
import { InstantScalar } from './scalars.js';

/** The fields that all object types share. Field resolvers add more, and the catalogue adds the Stammdaten. */
@InterfaceType({
  description:
    'One slice of an object, with what you may read of it. Its edges lead to other objects at the same `at` and ' +
    '`knownAt`. It has no `id`, so that a client cache does not merge the slices of an object.',
})
export abstract class Lokation {
  @Field(() => ID, { simple: true })
  readonly lokationId: string;

  @Field(() => ObjekttypEnum, { simple: true })
  readonly objekttyp: Objekttyp;

  @Field(() => InstantScalar, { simple: true, description: 'The instant at which this slice was taken.' })
  readonly at: Instant;

  @Field(() => InstantScalar, { simple: true, description: 'Since when nothing that you see of it has changed.' })
  readonly validFrom: Instant;

  @Field(() => InstantScalar, {
    simple: true,
    nullable: true,
    description: 'The first instant at which you see it differently, or not at all. Null where none is known.',
  })
  readonly validUntil: Instant | null;

  @Field(() => Marktpartner, { simple: true, nullable: true, description: 'The grid operator that holds it.' })
  readonly netzbetreiber!: Marktpartner | null;

  @Field(() => [FunktionEnum], { simple: true, description: 'What you are to this object. Empty for the operator.' })
  readonly funktionen: readonly Funktion[];

  @Field(() => [String], {
    simple: true,
    description: 'The paths of the Stammdaten that your roles may not read. They are null, with or without a value.',
  })
  readonly withheld: readonly string[];

  @Field(() => [String], {
    simple: true,
    description:
      "The paths of the Stammdaten in which your token's MP-IDs differ, as each supplier has its own value. You see one of them; X-Marktpartner gives each.",
  })
  readonly ambiguous: readonly string[];

  constructor(readonly visible: VisibleSlice) {
    const { slice } = visible;
    this.lokationId = slice.lokationId;
    this.objekttyp = slice.objekttyp;
    this.at = slice.at;
    this.validFrom = slice.from;
    this.validUntil = endOf(slice);
    this.funktionen = slice.funktionen;
    this.withheld = slice.withheld;
    this.ambiguous = slice.ambiguous ?? [];
  }
}

@ObjectType({ simpleResolvers: true, description: 'A page of slices.' })
export class LokationConnection {
  @Field(() => [Lokation])
  nodes!: Lokation[];

  @Field(() => PageInfo)
  pageInfo!: PageInfo;
}

export function endOf({ until }: { until: Instant }): Instant | null {
  return until === FOREVER ? null : until;
}
