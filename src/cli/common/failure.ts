import { getSystemErrorMap } from 'node:util';

export const EXIT = {
  ok: 0,
  /** The command did its work, and found something rejected, wrong or different. */
  found: 1,
  /** The command could not do its work. */
  failed: 2,
  /** What a shell reports of a process that SIGPIPE has ended. */
  pipeClosed: 141,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export const exitWith = (code: ExitCode): void => void (process.exitCode = code);

/** Any error as one line. */
export function describeFailure(cause: unknown): string {
  // A host with several addresses fails with one error for each, and has no message of its own.
  if (cause instanceof AggregateError && !cause.message) return describeFailure(cause.errors[0]);
  return (cause instanceof Error ? cause.message : String(cause)).replace(/\s*\n\s*/g, ' ');
}

/** "no such file or directory" or "connection refused", without the name of the system call. */
export function reasonOf(cause: unknown): string {
  const { errno } = (cause instanceof AggregateError ? cause.errors[0] : cause) as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || describeFailure(cause).replace(/\.$/, '');
}
