export interface Problem {
  /** A stable code, on which programs may rely. */
  code: string;
  severity: 'ERROR' | 'WARNING';
  /** What is wrong, with the offending value, and what to do. */
  message: string;
  /** The position of the segment, counted from the file's first UNB as 1. */
  segment?: number;
}

export function error(code: string, message: string, segment?: number): Problem {
  return { code, severity: 'ERROR', message, ...(segment !== undefined && { segment }) };
}

export function warning(code: string, message: string, segment?: number): Problem {
  return { ...error(code, message, segment), severity: 'WARNING' };
}

export function hasError(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === 'ERROR');
}
