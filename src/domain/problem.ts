export interface Problem {
  /** Stable: programs may rely on it. */
  code: string;
  severity: 'ERROR' | 'WARNING';
  /** What is wrong, with the offending value, and what to do. */
  message: string;
  /** Counted from the file's first UNB as 1. */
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
