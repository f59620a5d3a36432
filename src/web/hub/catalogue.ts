import {
  assertInputObjectType,
  assertObjectType,
  getNamedType,
  type GraphQLInputObjectType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import type { Objekttyp } from '../../katalog/market.js';
import type { VbRowFragment } from './gql.js';
import { selectionOf } from './values.js';

/** A row of the V/B table. */
export type VbRow = VbRowFragment;

export interface Stammdatum extends VbRow {
  type: GraphQLType;
}

/** All that the console knows of one type of object. */
export interface Kind {
  objekttyp: Objekttyp;
  /** The type's field in `Query` and in `ZeitscheibeInput`. */
  field: string;
  stammdaten: readonly Stammdatum[];
  /** An inline fragment that reads all the type's Stammdaten. */
  fragment: string;
  input: GraphQLInputObjectType;
}

export type Catalogue = ReadonlyMap<Objekttyp, Kind>;

/** The path of the Stammdatum that holds each role's Zuordnung. */
export const ZUORDNUNG_PATHS: Readonly<Record<string, string>> = {
  NB: 'netzbetreiber',
  LF: 'lieferant',
  MSB: 'messstellenbetreiber',
  UENB: 'uebertragungsnetzbetreiber',
};

export const BUENDEL = 'lokationsbuendel';

/** Selects a Lokationsbündel under the names of its input type, so that the push form can start from the result. */
const BUENDEL_AS_INPUT = `{
  strukturen { code positionen { lokationId: lokation { lokationId } objektcode vorgelagert { lokationId } } }
}`;

/** The catalogue is learnt from the running hub, so that a new Stammdatum needs no edit in the console. */
export function catalogueOf(schema: GraphQLSchema, rows: readonly VbRow[]): Catalogue {
  const objekttypen = new Set(rows.map(({ objekttyp }) => objekttyp));
  return new Map([...objekttypen].map((objekttyp) => [objekttyp, kindOf(schema, objekttyp, rows)]));
}

function kindOf(schema: GraphQLSchema, objekttyp: Objekttyp, rows: readonly VbRow[]): Kind {
  const field = objekttyp.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  const type = getNamedType(schema.getQueryType()!.getFields()[field]!.type);
  const typeAt = (path: string): GraphQLType =>
    path
      .split('.')
      .reduce<GraphQLType>((outer, name) => assertObjectType(getNamedType(outer)).getFields()[name]!.type, type);
  const own = rows.filter((row) => row.objekttyp === objekttyp);
  const names = [...new Set(own.map(({ path }) => path.split('.')[0]!))];
  return {
    objekttyp,
    field,
    stammdaten: own.map((row) => ({ ...row, type: typeAt(row.path) })),
    fragment: `... on ${type.name} { ${names.map((name) => `${name} ${name === BUENDEL ? BUENDEL_AS_INPUT : selectionOf(typeAt(name))}`).join(' ')} }`,
    input: assertInputObjectType(schema.getType(`${type.name}Input`)),
  };
}
