export interface EdifactProblem {
  readonly code: string;
  readonly severity: 'ERROR' | 'WARNING';
  readonly message: string;
  /** The position of the segment, counted from the file's first UNB as 1. */
  readonly segment?: number;
}

export function error(code: string, message: string, segment?: number): EdifactProblem {
  return { code, severity: 'ERROR', message, ...(segment === undefined ? {} : { segment }) };
}

export function warning(code: string, message: string, segment?: number): EdifactProblem {
  return { ...error(code, message, segment), severity: 'WARNING' };
}

/** A value from the input, made short and safe for a database or a terminal. */
export function quote(value: string): string {
  const shown = value.length > 40 ? `${value.slice(0, 40)}...` : value;
  return JSON.stringify(shown).replace(/\p{Cc}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function codePointName(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The file as a whole cannot be read, so nothing of it counts. */
export class UnreadableFile extends Error {
  constructor(
    readonly code: string,
    message: string,
    /** What the user can choose from to settle it, such as the sheets of a workbook. */
    readonly choices?: readonly string[],
  ) {
    super(message);
  }
}
