import { useQuery, useQueryClient, type UseQueryResult } from '@tanstack/react-query';
import { useState } from 'react';
import { cutOff, linesOf } from './client.js';
import { gql, type RemarkFragment } from './gql.js';

// The route answers in the shape of the GraphQL type, so this gives it its types.
gql(`fragment Remark on Remark {
  objekttyp stammdatum code message label { de en } verantwortlich ofOtherParty count lokationIds
}`);

/** A gap, or without PIDs a remark. */
export type Gap = RemarkFragment & { pruefidentifikatoren?: string[] };

/** The answer of GET /readiness, with which a load ends too. */
export interface Readiness {
  sender: string;
  at: string;
  version: string;
  objects: number;
  gaps: Gap[];
  remarks: Gap[];
  laterVersions: { version: string; at: string; gaps: Gap[] }[];
}

/**
 * A sender's readiness, and how many objects a running scan has passed. A scan reads the whole portfolio, so its result
 * stays for the session, with its time in `dataUpdatedAt`, and only `refetch` makes another.
 */
export function useReadiness(
  sender: string | undefined,
  { enabled = true, at }: { enabled?: boolean; at?: string } = {},
): { query: UseQueryResult<Readiness>; done: number } {
  const [done, setDone] = useState(0);
  const query = useQuery({
    queryKey: ['readiness', sender, at],
    async queryFn({ signal }) {
      setDone(0);
      const url = `readiness?${new URLSearchParams({ sender: sender!, ...(at && { at }) })}`;
      for await (const line of linesOf<{ done: number; readiness?: Readiness }>(url, { signal })) {
        setDone(line.done);
        if (line.readiness) return line.readiness;
      }
      throw cutOff();
    },
    enabled: enabled && sender !== undefined,
    staleTime: 'static',
    gcTime: Infinity,
  });
  return { query, done };
}

/** Gives a function that drops the kept results, for after a change in bulk. */
export function useForgetReadiness(): () => void {
  const queries = useQueryClient();
  return () => queries.removeQueries({ queryKey: ['readiness'] });
}
