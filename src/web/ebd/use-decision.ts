import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { REQUESTS } from '../feed/use-refresh.js';
import { graphql } from '../hub/client.js';
import type { EbdAnswerInput, EntscheidungQueryVariables, RequestInput } from '../hub/gql.js';
import { useAction, type Action } from '../hub/use-action.js';
import { useKept } from '../hub/use-kept.js';
import { readDetails, type DetailsDraft } from './details.js';
import { ANSWER_REQUEST, ENTSCHEIDUNG, type Entscheidung } from './entscheidung.js';

/** What the clerk has said on one request. */
export interface Given {
  answers: EbdAnswerInput[];
  draft: DetailsDraft;
}

export interface Decision {
  /** The walk with nothing of the clerk's. It stands even where the hub refuses an answer or a detail. */
  plain: UseQueryResult<Entscheidung>;
  walked: UseQueryResult<Entscheidung>;
  given: Given;
  /** Undefined drops all that was given. */
  setGiven(given: Given | undefined): void;
  faults: DetailsDraft;
  /** Whether `walked` is the outcome of just what the form shows. */
  isCurrent: boolean;
  /** Sends the messages of this digest, or nothing. */
  sending: Action<unknown, string>;
}

const NOTHING: Given = { answers: [], draft: {} };
const TYPING_MS = 300;

function useWalk(variables: EntscheidungQueryVariables): UseQueryResult<Entscheidung> {
  return useQuery({
    queryKey: [REQUESTS, 'entscheidung', variables],
    queryFn: async () => (await graphql(ENTSCHEIDUNG, variables)).entscheidung,
    placeholderData: keepPreviousData,
    // A walk of some minutes ago would show a status that has passed.
    gcTime: 0,
  });
}

export function useDecision(request: RequestInput): Decision {
  const [given, setGiven] = useKept(`entscheidung ${request.sender} ${request.vorgangsnummer}`, NOTHING);
  const { details, faults } = readDetails(given.draft);
  const typed = JSON.stringify(details);
  const [settled] = useDebouncedValue(typed, TYPING_MS);
  const variables = { request, answers: given.answers, details: JSON.parse(settled) as typeof details };
  const plain = useWalk({ request, answers: [], details: {} });
  const walked = useWalk(variables);
  const sending = useAction((expect: string) => graphql(ANSWER_REQUEST, { ...variables, expect }), {
    // The button stays busy until the page shows the new status.
    onSuccess: async ({ answerRequest }) => {
      await Promise.all([plain.refetch(), walked.refetch()]);
      if (answerRequest.status === 'ANSWERED') setGiven(undefined);
    },
  });
  const isCurrent =
    typed === settled && Object.keys(faults).length === 0 && walked.isSuccess && !walked.isPlaceholderData;
  return { plain, walked, given, setGiven, faults, isCurrent, sending };
}
