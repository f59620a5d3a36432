import { Field, ObjectType } from 'type-graphql';
import type { Delta as PlainDelta } from '../../domain/deltas.js';
import { withInstantsAsText } from '../../domain/nest.js';
import { FOREVER, type Instant } from '../../domain/period.js';
import { formatInstant } from '../../domain/time.js';
import type { Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Value } from '../../katalog/value-type.js';
import { InstantScalar } from './scalars.js';

@ObjectType({
  simpleResolvers: true,
  description: 'One Stammdatum in one period. The values are written as in `Difference`.',
})
export class Delta {
  @Field(() => String, { description: 'The path of the Stammdatum or edge.' })
  readonly stammdatum!: string;

  @Field(() => InstantScalar)
  readonly from!: Instant;

  @Field(() => InstantScalar, { nullable: true, description: 'Null for an open end.' })
  readonly until!: Instant | null;

  @Field(() => String, { nullable: true })
  readonly before!: string | null;

  @Field(() => String, { nullable: true })
  readonly after!: string | null;
}

/** A delta as its GraphQL type has it. A value is printed only when it is read, as a bundle may take megabytes. */
export function showDelta(objekttyp: Objekttyp, delta: PlainDelta): Delta {
  const { stammdatum, from, until } = delta;
  return {
    stammdatum,
    from,
    until: until === FOREVER ? null : until,
    get before() {
      return asText(objekttyp, stammdatum, delta.before);
    },
    get after() {
      return asText(objekttyp, stammdatum, delta.after);
    },
  };
}

/** A delta for plain JSON, where no scalar writes the instants. */
export function deltaJson({ stammdatum, from, until, before, after }: Delta): object {
  return { stammdatum, from: formatInstant(from), until: until === null ? null : formatInstant(until), before, after };
}

export function asText(objekttyp: Objekttyp, path: string, value: Value | null = null): string | null {
  if (value === null) return null;
  const stammdatum = findStammdatum(objekttyp, path);
  const show = (part: Value): unknown => (stammdatum ? withInstantsAsText(stammdatum.type, part) : part);
  const isMap = stammdatum?.within ?? stammdatum?.perOrder;
  const shown = isMap ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, show(part)])) : show(value);
  return typeof shown === 'string' ? shown : JSON.stringify(shown);
}
