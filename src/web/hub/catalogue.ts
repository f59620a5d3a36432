import {
  assertInputObjectType,
  assertObjectType,
  getNamedType,
  type GraphQLInputObjectType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import type { Funktion, Objekttyp } from '../../katalog/market.js';
import { selectionOf } from './values.js';

export interface Berechtigung {
  funktion: Funktion;
  rolle: string;
  pruefidentifikatoren: string[];
}

/** A row of the V/B table. */
export interface Row {
  objekttyp: Objekttyp;
  path: string;
  description: string;
  verantwortlich: Berechtigung[];
  berechtigt: Berechtigung[];
  segmentgruppe: string | null;
  segmente: string[];
  perSupply: boolean;
  personal: boolean;
}

export const ROW = `{
  objekttyp path description segmentgruppe segmente perSupply personal
  verantwortlich { funktion rolle pruefidentifikatoren } berechtigt { funktion rolle pruefidentifikatoren }
}`;

export interface Stammdatum extends Row {
  type: GraphQLType;
}

/** All that the console knows of one type of object. */
export interface Kind {
  objekttyp: Objekttyp;
  /** Its field in `Query` and in `ZeitscheibeInput`. */
  field: string;
  stammdaten: readonly Stammdatum[];
  /** An inline fragment that reads all its Stammdaten. */
  fragment: string;
  input: GraphQLInputObjectType;
}

export type Catalogue = ReadonlyMap<Objekttyp, Kind>;

/** The Stammdatum that names the holder of each role. */
export const ASSIGNMENTS: Readonly<Record<string, string>> = {
  NB: 'netzbetreiber',
  LF: 'lieferant',
  MSB: 'messstellenbetreiber',
  UENB: 'uebertragungsnetzbetreiber',
};

export const BUENDEL = 'lokationsbuendel';

/** Under the names of its input type, so that the form can start from it. */
const BUENDEL_AS_INPUT = `{
  strukturen { code positionen { lokationId: lokation { lokationId } objektcode vorgelagert { lokationId } } }
}`;

/** Learnt from the running hub, so that a new Stammdatum needs no edit in the console. */
export function catalogueOf(schema: GraphQLSchema, rows: readonly Row[]): Catalogue {
  const objekttypen = new Set(rows.map(({ objekttyp }) => objekttyp));
  return new Map([...objekttypen].map((objekttyp) => [objekttyp, kindOf(schema, objekttyp, rows)]));
}

function kindOf(schema: GraphQLSchema, objekttyp: Objekttyp, rows: readonly Row[]): Kind {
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
