import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { buildClientSchema, getIntrospectionQuery, type GraphQLSchema, type IntrospectionQuery } from 'graphql';
import { createContext, use } from 'react';
import { catalogueOf, ROW, type Catalogue, type Row } from './catalogue.js';
import { graphql } from './client.js';
import type { Party } from './types.js';

export interface Viewer {
  /** False while the operator views as a party. */
  operator: boolean;
  marktpartnerId?: string;
  rolle: string | null;
  /** False while the operator views as a party, too: that view is for looking only. */
  canWrite: boolean;
}

export interface Hub {
  viewer: Viewer;
  schema: GraphQLSchema;
  catalogue: Catalogue;
  rows: readonly Row[];
}

interface Answer {
  viewer: { operator: boolean; marktpartner: Party | null; rolle: string | null; readOnly: boolean };
  stammdaten: Row[];
}

export const HubContext = createContext<Hub | null>(null);

export function useHub(): Hub {
  return use(HubContext)!;
}

export function useHubQuery(): UseQueryResult<Hub> {
  return useQuery({ queryKey: ['hub'], queryFn: loadHub, staleTime: 'static' });
}

async function loadHub(): Promise<Hub> {
  const [introspection, { viewer, stammdaten }] = await Promise.all([
    graphql<IntrospectionQuery>(getIntrospectionQuery()),
    graphql<Answer>(`{ viewer { operator marktpartner { id } rolle readOnly } stammdaten ${ROW} }`),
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
