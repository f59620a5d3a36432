import { t } from './language.js';
import { germanTitleOf } from './problem-titles.js';

/** A problem, or the error of a request. */
interface Worded {
  code: string;
  message: string;
  severity?: string;
}

/** A problem in one text of the chosen language: what is wrong, and what to do. */
export function describeProblem({ code, message }: Worded): string {
  return t(germanTitleOf(code) ?? message, message);
}

/** The text that marks the field at an input path: that of the errors at this path or within it, if there are any. */
export function problemsAt(problems: readonly Worded[] | null | undefined, path: string): string | undefined {
  const found = problems?.filter(
    ({ message, severity }) => severity !== 'WARNING' && message.startsWith(path) && /\W/.test(message[path.length]!),
  );
  return found?.map(describeProblem).join(' ') || undefined;
}
