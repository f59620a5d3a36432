import { useAction } from './use-action.js';

export interface Previewed<Input, Result> {
  /** The dry run of the input as it stands. Unset before there is one, after any edit, and once it has been sent. */
  preview?: Result;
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
  previewed?: Result;
}

/**
 * What is shown is what is sent. `input` is all that the request depends on, or undefined while the form is incomplete. It is compared
 * by value, and a file in it by identity. When it is sent, `run` also gets the preview, from which it may take `ifUnchangedSince`.
 */
export function usePreviewed<Input, Result>(
  input: Input | undefined,
  run: (input: Input, dryRun: boolean, previewed?: Result) => Promise<Result>,
  onSent?: (result: Result, input: Input) => unknown,
): Previewed<Input, Result> {
  const trying = useAction((tried: Input) => run(tried, true), { reloads: false });
  const sending = useAction((step: Step<Input, Result>) => run(step.input, false, step.previewed), {
    onSuccess(result, step) {
      trying.reset();
      return onSent?.(result, step.input);
    },
  });
  const stands = (other: Input | undefined): boolean => input !== undefined && keyOf(other) === keyOf(input);
  const preview = stands(trying.variables) ? trying.data : undefined;
  const pending = sending.isPending ? 'send' : trying.isPending ? 'preview' : undefined;
  const failed = [
    stands(sending.variables?.input) ? sending.error : null,
    stands(trying.variables) ? trying.error : null,
  ];
  return {
    preview,
    sent: sending.data,
    sentInput: sending.isSuccess ? sending.variables?.input : undefined,
    error: failed.find(Boolean) ?? undefined,
    pending,
    check() {
      if (input === undefined || pending) return;
      sending.reset();
      trying.mutate(input);
    },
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
