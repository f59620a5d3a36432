import { ServedLimit } from '../buendel/served-limit.js';
import type { Fields } from '../fields.js';
import type { IdCheck } from '../ids.js';
import { error, warning, type Problem } from '../problem.js';
import type { Values } from '../statement.js';
import { checkValue } from '../value-rules/check-value.js';
import { checkValues } from '../value-rules/check-values.js';
import { findUnsendable } from '../value-rules/unsendable.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { Value, ValueType } from '../../katalog/value-type.js';

const MAX_PROBLEMS = 50;

/** Gathers the problems of one push. Each message begins with the path of the input that it is about. */
export class PushCheck {
  readonly problems: Problem[] = [];
  readonly served = new ServedLimit();
  /** Whether the values in hand are to be merged, so that their records cannot be checked as a whole yet. */
  partial = false;

  /** `stored` says that the push is in the journal already, so that a rule which came later must not make it unreadable. */
  constructor(
    readonly idCheck: IdCheck,
    readonly stored = false,
  ) {}

  refuse(path: string, code: string, message: string): undefined {
    this.add(path, error(code, message));
  }

  add(path: string, problem: Problem | undefined): void {
    if (problem) this.problems.push({ ...problem, message: `${path}: ${problem.message}` });
  }

  /** The checked value. Null where the input is null or wrong. */
  value(type: ValueType, input: unknown, path: string): Value | null {
    if (input === null || input === undefined) return null;
    const { value, problems } = checkValue(type, input, path, this.idCheck, this.stored, this.partial);
    for (const problem of problems) this.problems.push(problem);
    return value;
  }

  /** Warns of the values that the hub keeps, but would not send. `path` is that of the object's input. */
  warnOf(objekttyp: Objekttyp, values: Values, path: string): void {
    for (const problem of checkValues(objekttyp, values)) this.add(path, problem);
    for (const { path: place, mustBe } of findUnsendable(objekttyp, values)) {
      const message = `By the AHB, it must be ${mustBe}. The hub keeps the value, but holds back each message that would carry it.`;
      this.add(`${path}.${place}`, warning('NOT_ALLOWED', message));
    }
  }

  fields(input: unknown, path: string, known?: readonly string[]): Fields | undefined {
    if (typeof input !== 'object' || input === null || Array.isArray(input)) {
      return this.refuse(path, 'INVALID_VALUE', `${shown(input)} is no object with fields.`);
    }
    for (const [name, value] of known ? Object.entries(input) : []) {
      if (value === undefined || known!.includes(name)) continue;
      this.refuse(path, 'UNKNOWN_FIELD', `There is no field ${shown(name)}. The fields are ${known!.join(', ')}.`);
    }
    return input as Fields;
  }

  list(input: unknown, path: string): readonly unknown[] {
    return Array.isArray(input) ? input : (this.refuse(path, 'INVALID_VALUE', `${shown(input)} is no list.`) ?? []);
  }
}

export function isGiven<T>(value: T): value is NonNullable<T> {
  return value !== null && value !== undefined;
}

export function shown(input: unknown): string {
  const text = JSON.stringify(input) ?? 'Nothing';
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export function listed(problems: Problem[]): Problem[] {
  if (problems.length <= MAX_PROBLEMS) return problems;
  const errorsFirst = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const rest = warning('TOO_MANY_PROBLEMS', `${problems.length - MAX_PROBLEMS} more problems are not listed.`);
  return [...errorsFirst.slice(0, MAX_PROBLEMS), rest];
}
