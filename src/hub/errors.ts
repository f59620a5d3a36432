/** A refusal that a user may see. Any other error is a fault, and its text stays in the log. */
export class HubError extends Error {
  constructor(
    /** A code that programs can rely on, such as UNAUTHENTICATED, FORBIDDEN or BAD_USER_INPUT. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function badInput(message: string): HubError {
  return new HubError('BAD_USER_INPUT', message);
}
