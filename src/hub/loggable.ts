/** What the log may hold of a fault. Not the error itself: those of the database carry the values of the statement. */
export function loggable(thrown: unknown): { code?: string; stack?: string } {
  const { code, stack }: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { code, stack };
}
