import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { buildClientSchema, getIntrospectionQuery, type GraphQLSchema, type IntrospectionQuery } from 'graphql';
import { createContext, use } from 'react';
import { catalogueOf, type Catalogue, type VbRow } from './catalogue.js';
import { graphql } from './client.js';
import { gql } from './gql.js';

export interface Viewer {
  /** Whether the reader is the operator. False while the operator views as a party. */
  operator: boolean;
  marktpartnerId?: string;
  rolle: string | null;
  /** Whether the pages that write are open. False for a read-only token, and while the operator views as a party. */
  canWrite: boolean;
}

export interface Hub {
  viewer: Viewer;
  schema: GraphQLSchema;
  catalogue: Catalogue;
  rows: readonly VbRow[];
}

gql(`fragment VbRow on Stammdatum {
  objekttyp path description segmentgruppe segmente perSupply personal
  verantwortlich { funktion rolle pruefidentifikatoren } berechtigt { funktion rolle pruefidentifikatoren }
}`);

const HUB = gql(`query Hub { viewer { operator marktpartner { id } rolle readOnly } stammdaten { ...VbRow } }`);

export const HubContext = createContext<Hub | null>(null);

export function useHub(): Hub {
  return use(HubContext)!;
}

export function useHubQuery(): UseQueryResult<Hub> {
  return useQuery({ queryKey: ['hub'], queryFn: loadHub, staleTime: 'static' });
}

async function loadHub(): Promise<Hub> {
  const [introspection, { viewer, stammdaten }] = await Promise.all([
    graphql<IntrospectionQuery, object>(getIntrospectionQuery()),
    graphql(HUB),
  ]);
  const schema = buildClientSchema(introspection);
  const viewsAsParty = viewer.operator && viewer.marktpartner !== null;
  return {
    viewer: {
      operator: viewer.operator && !viewsAsParty,
      marktpartnerId: viewer.marktpartner?.id,
      rolle: viewer.rolle,
      canWrite: !viewer.readOnly && !viewsAsParty,
    },
    schema,
    catalogue: catalogueOf(schema, stammdaten),
    rows: stammdaten,
  };
}
