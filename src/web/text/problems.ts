import { CASES } from './codes/cases.js';
import { GERMAN } from './codes/index.js';
import { language } from './language.js';
import { inGerman, inputPathOf, labelOfInput, particularsOf, stammdatenIn, type Particular } from './particulars.js';

/** A problem, or the error of a request. */
export interface Worded {
  code: string;
  message: string;
  severity?: string;
}

export interface Wording {
  /** The label of the input that the problem is about. */
  field?: string;
  fault: string;
  remedy: string;
  particulars: Particular[];
}

/** A problem in the chosen language. In English that is the hub's own message, with a label in place of its path. */
export function wordingOf({ code, message }: Worded): Wording {
  const path = inputPathOf(message);
  const field = path && labelOfInput(path);
  const rest = message.startsWith(`${path}: `) ? message.slice(path!.length + 2) : message;
  const german = language.get() === 'de' ? germanOf(code, message) : undefined;
  const text = german ?? (field && rest.startsWith(`${path} `) ? `It${rest.slice(path.length)}` : rest);
  const [, fault = text, remedy = ''] = /^(.+?\.) (.+)$/s.exec(text) ?? [];
  const particulars = (german ? particularsOf(rest) : []).flatMap((particular) => {
    const values = particular.values.filter((value) => !field?.startsWith(value) && !text.includes(value));
    return values.length > 0 ? { ...particular, values } : [];
  });
  return { field, fault, remedy, particulars };
}

function germanOf(code: string, message: string): string | undefined {
  for (const [pattern, text] of CASES[code] ?? []) {
    const caught = pattern.exec(message);
    if (caught) return text.replace(/\$(\d)/g, (_, group: string) => inGerman(caught[Number(group)]!));
  }
  return GERMAN.get(code);
}

/** A problem in one text: where it is, what is wrong, what to do, and its particulars. */
export function describeProblem(problem: Worded): string {
  const { field, fault, remedy, particulars } = wordingOf(problem);
  const named = particulars.map(({ label, values }) => `${label}: ${values.join(', ')}`).join('; ');
  return [field && `${field}:`, fault, remedy, named && `(${named})`].filter(Boolean).join(' ');
}

/** The text that marks the field at an input path: that of the errors at this path or within it, if there are any. */
export function problemsAt(problems: readonly Worded[] | null | undefined, path: string): string | undefined {
  const texts = (problems ?? []).flatMap((problem) => {
    const at = placeOf(problem, path);
    if (problem.severity === 'WARNING' || !at) return [];
    const { field, fault, remedy } = wordingOf(problem);
    return `${at === 'within' && field ? `${field}: ` : ''}${fault} ${remedy}`.trim();
  });
  return [...new Set(texts)].join(' ') || undefined;
}

function placeOf({ message }: Worded, path: string): 'here' | 'within' | undefined {
  const own = inputPathOf(message);
  if (own === path) return 'here';
  if (own?.startsWith(path) && '.['.includes(own[path.length]!)) return 'within';
  // A problem that the fold has found names its Stammdatum, and knows nothing of the input.
  const stammdatum = /^zeitscheiben\[\d+\]\.\w+\.(.+)/.exec(path)?.[1];
  return stammdatum && !own?.includes('[') && stammdatenIn(message)[0] === stammdatum ? 'here' : undefined;
}
