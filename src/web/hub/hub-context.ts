import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { buildClientSchema, getIntrospectionQuery, type GraphQLSchema, type IntrospectionQuery } from 'graphql';
import { createContext, use } from 'react';
import type { Scope } from '../../domain/scopes.js';
import { catalogueOf, type Catalogue, type VbRow } from './catalogue.js';
import { graphql } from './client.js';
import { gql } from './gql.js';
import { viewAs } from './session.js';

export interface Viewer {
  /** Whether the reader is the operator. False while the operator views as a party. */
  operator: boolean;
  marktpartnerId?: string;
  /** Null for the operator, and for a party as which it views if the directory gives that no role. */
  rolle: string | null;
  /** Whether the token may submit anything. False for a read-only token, and while the operator views as a party. */
  canWrite: boolean;
  /** Whether the token has the scope. While the operator views as a party, only READ counts. */
  can(scope: Scope): boolean;
  /** The parties for which the hub writes messages: for the operator all, and for a party at most itself. */
  senders: readonly string[];
  /** Whether the hub writes messages for this one of `senders`, or without an MP-ID, for any. */
  sendsFor(marktpartnerId?: string): boolean;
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

const HUB = gql(`query Hub {
  viewer { operator marktpartner { id rolle } rolle readOnly scopes sendsFor parties { marktpartnerId } }
  stammdaten { ...VbRow }
}`);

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
  // Most pages serve one MP-ID, so the holder of several works as one at a time.
  const ids = viewer.parties.map(({ marktpartnerId }) => marktpartnerId);
  if (ids.length > 1) viewAs(ids[0], ids);
  const schema = buildClientSchema(introspection);
  const viewsAsParty = viewer.operator && viewer.marktpartner !== null;
  const senders = viewer.sendsFor.filter((id) => !viewsAsParty || id === viewer.marktpartner?.id);
  return {
    viewer: {
      operator: viewer.operator && !viewsAsParty,
      marktpartnerId: viewer.marktpartner?.id,
      rolle: viewer.rolle ?? viewer.marktpartner?.rolle ?? null,
      canWrite: !viewer.readOnly && !viewsAsParty,
      can: (scope) => viewer.scopes.includes(scope) && (scope === 'READ' || !viewsAsParty),
      senders,
      sendsFor: (id) => (id === undefined ? senders.length > 0 : senders.includes(id)),
    },
    schema,
    catalogue: catalogueOf(schema, stammdaten),
    rows: stammdaten,
  };
}
