import type { Problem } from '../../domain/problem.js';
import { holdsWord } from './details.js';
import type { FreeText } from './document.js';

const WITHDRAWN = 'This text was erased, as it may have quoted personal data.';

/** Withdraws messages that may quote a person. In a suspect Vorgang that is any quotation: it may cut a name short. */
export function redactProblems(problems: readonly Problem[], { words, suspect }: FreeText): Problem[] {
  return problems.map((problem) => {
    const goes = (suspect && problem.message.includes('"')) || holdsWord(problem.message, words);
    return goes ? { ...problem, message: WITHDRAWN } : problem;
  });
}
