import { GraphQLJSONObject } from 'graphql-scalars';
import { FieldResolver, Resolver, Root } from 'type-graphql';
import { Lokation } from '../../../api/types/lokation.js';
import { BO4E_VERSION, type Bo4e } from '../../../formats/bo4e/shape.js';
import { bo4eOf } from '../export-bo4e.js';

@Resolver(() => Lokation)
export class Bo4eResolver {
  @FieldResolver(() => GraphQLJSONObject, {
    complexity: 40,
    nullable: true,
    description: `This slice as a business object of BO4E ${BO4E_VERSION}, with its Lokationszuordnungen. Null for a Tranche.`,
  })
  async bo4e(@Root() { visible }: Lokation): Promise<Bo4e | null> {
    return (await bo4eOf(visible)) ?? null;
  }
}
