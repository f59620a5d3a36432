import { Field, ID, Int, ObjectType } from 'type-graphql';
import { Needs } from '../guards/needs.js';
import { enumOf } from './enums.js';

@ObjectType({ simpleResolvers: true, description: 'A company in one of its market roles.' })
@Needs()
export class Marktpartner {
  @Field(() => ID, { description: 'Its MP-ID of 13 digits.' })
  id!: string;
}

@ObjectType({ simpleResolvers: true })
@Needs()
export class PageInfo {
  @Field(() => Boolean)
  hasNextPage!: boolean;

  @Field(() => String, { nullable: true, description: 'Pass it as `after` to get the next page.' })
  endCursor!: string | null;
}

/** The GraphQL type `<name>Connection`: one page of nodes. */
export function connectionType(name: string, node: object): Function {
  @ObjectType(`${name}Connection`, { simpleResolvers: true })
  @Needs()
  class Connection {
    @Field(() => [node])
    nodes!: unknown[];

    @Field(() => PageInfo)
    pageInfo!: PageInfo;
  }
  return Connection;
}

const SeverityEnum = enumOf('Severity', undefined, {
  ERROR: 'The Vorgang or the file is rejected.',
  WARNING: 'Something is unusual, but the hub goes on.',
});

@ObjectType({ simpleResolvers: true, description: 'A fault in a file, a Vorgang or a bundle.' })
@Needs()
export class Problem {
  @Field(() => String, { description: 'Programs can rely on it: NOT_RESPONSIBLE, INVALID_ID and so on.' })
  code!: string;

  @Field(() => SeverityEnum)
  severity!: string;

  @Field(() => String, { description: 'For people: the fault, the value that caused it, and the remedy.' })
  message!: string;

  @Field(() => Int, { nullable: true, description: 'Its place in the file, whose first UNB is segment 1.' })
  segment?: number;
}
