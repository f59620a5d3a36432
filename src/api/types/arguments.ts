import { ArgsType, Field, ID, Int } from 'type-graphql';
import type { Instant } from '../../domain/period.js';
import { DEFAULT_PAGE_SIZE, type PageRequest } from '../../hub/read/page.js';
import type { Limits } from '../limits.js';
import { InstantScalar } from './scalars.js';

export const FIRST = { nullable: true, defaultValue: DEFAULT_PAGE_SIZE, description: 'The size of the page.' } as const;
export const AT = { nullable: true, description: 'The Stichtag: when the values hold. Now by default.' } as const;
export const KNOWN_AT = {
  nullable: true,
  description: 'Answer as the hub would have at that time. By default, with all that it knows.',
} as const;

/** The options of a field or an argument that may be null. */
export const optional = (description?: string) => ({ nullable: true, description }) as const;

@ArgsType()
export class LookUpArgs {
  @Field(() => ID)
  id!: string;

  @Field(() => InstantScalar, AT)
  at?: Instant | null;

  @Field(() => InstantScalar, KNOWN_AT)
  knownAt?: Instant | null;
}

@ArgsType()
export class PageArgs {
  @Field(() => Int, FIRST)
  first?: number | null;

  @Field(() => String, {
    nullable: true,
    description: "The last page's `endCursor`. It carries that page's instants, so all pages show the same moment.",
  })
  after?: string | null;
}

@ArgsType()
export class PeriodArgs extends PageArgs {
  @Field(() => InstantScalar, { nullable: true, description: 'Only slices that end after this instant.' })
  from?: Instant | null;

  @Field(() => InstantScalar, { nullable: true, description: 'Only slices that begin before this instant.' })
  until?: Instant | null;
}

type Given<Args> = { [Name in keyof Args]: Exclude<Args[Name], null> };

/** A null argument counts as left out. A `first` above the limit was refused before, unless it is the default. */
export function requestOf<Args extends PageArgs>(args: Args, limits: Limits): Given<Args> & PageRequest {
  const given = Object.fromEntries(Object.entries(args).filter(([, value]) => value !== null)) as Given<Args>;
  return { ...given, first: Math.min(args.first ?? DEFAULT_PAGE_SIZE, limits.maxPageSize) } as Given<Args> &
    PageRequest;
}
