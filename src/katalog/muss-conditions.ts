import type { Fault, RuleValues, Setting, Test } from './muss-rule.js';
import type { Value } from './value-type.js';

export const listOf = (value: Value | null | undefined): readonly Value[] =>
  Array.isArray(value) ? value : value === null || value === undefined ? [] : [value];
export const itemsOf = (value: Value | null | undefined): readonly RuleValues[] =>
  listOf(value) as readonly RuleValues[];
export const is =
  (field: string, ...wanted: Value[]): Test =>
  (own) =>
    listOf(own[field]).some((value) => wanted.includes(value));
export const has =
  (field: string): Test =>
  (own) =>
    own[field] !== undefined && own[field] !== null;
export const not =
  (test: Test): Test =>
  (own, setting) =>
    !test(own, setting);
export const all =
  (...tests: Test[]): Test =>
  (own, setting) =>
    tests.every((test) => test(own, setting));
export const inPid =
  (...pids: string[]): Test =>
  (_, { pid }) =>
    pids.includes(pid);

export function oneOf(allowed: (own: RuleValues, setting: Setting) => readonly Value[] | false): Fault {
  return (value, own, setting) => {
    const names = allowed(own, setting);
    if (!names || listOf(value).every((one) => names.includes(one))) return undefined;
    return names.length > 0 ? names.join(' or ') : 'null';
  };
}

export const consuming: Test = (_, { ergaenzung }) => ergaenzung === 'ZW4';
export const generating: Test = (_, { ergaenzung }) => ergaenzung === 'ZW3';
/** The MaLo has no Tranchen. */
export const whole: Test = (_, { ergaenzung }) => ergaenzung !== 'ZW5';

export function like(form: RegExp, mustBe: string): Fault {
  return (value) => (form.test(String(value)) ? undefined : mustBe);
}
