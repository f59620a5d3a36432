import { useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import { useRef } from 'react';

interface Options<Result, Input> {
  /** Whether all that is on screen is read again afterwards. False for a preview or a download, which change nothing. */
  reloads?: boolean;
  onSuccess?(result: Result, input: Input): unknown;
}

export type Action<Result, Input> = Omit<UseMutationResult<Result, Error, Input>, 'mutate' | 'mutateAsync'> & {
  mutate(input: Input): void;
};

/** What a button does. Until it has ended, a further click or Enter does nothing. */
export function useAction<Result, Input = void>(
  run: (input: Input) => Promise<Result>,
  { reloads = true, onSuccess }: Options<Result, Input> = {},
): Action<Result, Input> {
  const queries = useQueryClient();
  // `isPending` only changes with the next render, which may come after the second click.
  const running = useRef(false);
  const mutation = useMutation({
    mutationFn: (input: Input) => run(input),
    // A result may hold personal data, which must not outlast its page.
    gcTime: 0,
    onSuccess,
    onSettled() {
      running.current = false;
      // A request that has failed may have been stored all the same.
      if (reloads) void queries.invalidateQueries();
    },
  });
  return {
    ...mutation,
    mutate(input) {
      if (running.current) return;
      running.current = true;
      mutation.mutate(input);
    },
  };
}

/** The second click of a double click would hit whatever button has taken the first one's place, such as "Send" after "Preview". */
export function ignoreSecondClicks(): void {
  const ignore = (event: MouseEvent): void => {
    if (event.detail < 2 || !(event.target as Element).closest('.mantine-Button-root')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('click', ignore, { capture: true });
}
