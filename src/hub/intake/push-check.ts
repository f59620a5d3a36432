import { ServedLimit } from '../../domain/buendel/served-limit.js';
import type { IdCheck } from '../../domain/ids.js';
import { error, type Problem } from '../../domain/problem.js';
import { checkValue } from '../../domain/value-rules/check-value.js';
import type { Value, ValueType } from '../../katalog/value-type.js';

export type Fields = Readonly<Record<string, unknown>>;

/** Gathers the problems of one push. Each message begins with the path of the input that it is about. */
export class PushCheck {
  readonly problems: Problem[] = [];
  readonly served = new ServedLimit();

  /** `stored`: the push is in the journal already, and a rule that came later must not make it unreadable. */
  constructor(
    readonly idCheck: IdCheck,
    private readonly stored = false,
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
    const { value, problems } = checkValue(type, input, path, this.idCheck, this.stored);
    for (const problem of problems) this.problems.push(problem);
    return value;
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
