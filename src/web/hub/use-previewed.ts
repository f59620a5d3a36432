import { useEffect, useEffectEvent, useState } from 'react';
import { useAction } from './use-action.js';

export interface Previewed<Input, Result> {
  /** The dry run of the input as it stands. Unset before there is one, after any edit, and once it has been sent. */
  preview?: Result;
  /** Whether the last sending was held back for another effect than was shown. `preview` is then the new one. */
  outdated: boolean;
  /** The outcome of the last sending, until the next preview. */
  sent?: Result;
  /** The input that gave `sent`. */
  sentInput?: Input;
  /** The failure of the last request for the input as it stands. */
  error?: Error;
  pending?: 'preview' | 'send';
  /** Makes the dry run. */
  check(): void;
  /** Sends the input of `preview`. Without a preview it does nothing. */
  send(): void;
  reset(): void;
}

interface Step<Input, Result> {
  input: Input;
  previewed: Result;
}

interface Options<Result> {
  /**
   * For a request that has no `ifUnchangedSince`: what a dry run shows. The dry run is repeated just before the sending, which
   * is held back if this has changed.
   */
  effectOf?(result: Result): unknown;
  /** Whether the dry run is made as soon as the form appears. */
  atOnce?: boolean;
}

/**
 * What is shown is what is sent. `input` is all that the request depends on, or undefined while the form is incomplete. It is compared
 * by value, and a file in it by identity. When it is sent, `run` also gets the preview, from which it may take `ifUnchangedSince`.
 */
export function usePreviewed<Input, Result>(
  input: Input | undefined,
  run: (input: Input, dryRun: boolean, previewed?: Result) => Promise<Result>,
  onSent?: (result: Result, input: Input) => unknown,
  { effectOf, atOnce }: Options<Result> = {},
): Previewed<Input, Result> {
  const trying = useAction((tried: Input) => run(tried, true), { reloads: false });
  const [renewed, setRenewed] = useState<Result>();
  const sending = useAction(
    async (step: Step<Input, Result>): Promise<{ sent: Result } | { fresh: Result }> => {
      if (effectOf) {
        const fresh = await run(step.input, true);
        if (keyOf(effectOf(fresh)) !== keyOf(effectOf(step.previewed))) return { fresh };
      }
      return { sent: await run(step.input, false, step.previewed) };
    },
    {
      onSuccess(outcome, step) {
        if ('fresh' in outcome) return setRenewed(outcome.fresh);
        trying.reset();
        return onSent?.(outcome.sent, step.input);
      },
    },
  );
  const done = sending.data && 'sent' in sending.data ? sending.data : undefined;
  const stands = (other: Input | undefined): boolean => input !== undefined && keyOf(other) === keyOf(input);
  const preview = stands(trying.variables) ? (renewed ?? trying.data) : undefined;
  const pending = sending.isPending ? 'send' : trying.isPending ? 'preview' : undefined;
  const failed = [
    stands(sending.variables?.input) ? sending.error : null,
    stands(trying.variables) ? trying.error : null,
  ];

  function check(): void {
    if (input === undefined || pending) return;
    sending.reset();
    setRenewed(undefined);
    trying.mutate(input);
  }

  const checkFirst = useEffectEvent(check);
  useEffect(() => {
    // StrictMode mounts twice, and a request that was made in between would have nobody to report to.
    const timer = atOnce ? setTimeout(checkFirst) : undefined;
    return () => clearTimeout(timer);
  }, [atOnce]);

  return {
    preview,
    outdated: preview !== undefined && sending.isSuccess && !done,
    sent: done?.sent,
    sentInput: done && sending.variables?.input,
    error: failed.find(Boolean) ?? undefined,
    pending,
    check,
    send() {
      if (preview !== undefined) sending.mutate({ input: trying.variables!, previewed: preview });
    },
    reset() {
      trying.reset();
      sending.reset();
    },
  };
}

const fileNumbers = new WeakMap<Blob, number>();
let files = 0;

function keyOf(input: unknown): string | undefined {
  return JSON.stringify(input, (_, value: unknown) => {
    if (!(value instanceof Blob)) return value;
    if (!fileNumbers.has(value)) fileNumbers.set(value, ++files);
    return { file: fileNumbers.get(value) };
  });
}
