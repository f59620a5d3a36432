import { isFields, type Fields } from '../../domain/fields.js';
import { quote } from '../../edifact/problem.js';

/** Thrown where an object cannot be read. `path` is empty for the object as a whole. */
export class UnreadableObject extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly path = '',
  ) {
    super(message);
  }
}

/** A place in a foreign object. Null counts as absent, and a value of the wrong kind is refused with its path. */
export class Part {
  constructor(
    readonly value: unknown,
    readonly path = '',
  ) {}

  at(name: string): Part {
    return new Part(this.data()?.[name] ?? undefined, this.path ? `${this.path}.${name}` : name);
  }

  data(): Fields | undefined {
    return this.checked<Fields>(isFields(this.value), 'an object');
  }

  items(): Part[] {
    const items = this.checked<unknown[]>(Array.isArray(this.value), 'a list') ?? [];
    return items.map((item, index) => new Part(item ?? undefined, `${this.path}[${index}]`));
  }

  text(name: string): string | undefined {
    const part = this.at(name);
    const isId = Number.isSafeInteger(part.value);
    return isId ? String(part.value) : part.checked<string>(typeof part.value === 'string', 'a text') || undefined;
  }

  /** BO4E's own libraries write a decimal as a text. */
  decimal(name: string): string | undefined {
    const part = this.at(name);
    const isNumber = typeof part.value !== 'object' && /^-?\d+(?:\.\d+)?$/.test(String(part.value));
    return part.checked<number | string>(isNumber, 'a number, such as 11.5')?.toString();
  }

  int(name: string): number | undefined {
    const digits = this.decimal(name);
    return digits === undefined ? undefined : Number(digits);
  }

  flag(name: string): boolean | undefined {
    const part = this.at(name);
    return part.checked<boolean>(typeof part.value === 'boolean', 'true or false');
  }

  /** Our name for a value of one of BO4E's enums. Undefined where we have none. */
  ours(name: string, names: Readonly<Record<string, unknown>>): string | undefined {
    return ours(this.text(name), names);
  }

  fault(cause: string, code = 'INVALID_VALUE'): UnreadableObject {
    return new UnreadableObject(code, cause, this.path);
  }

  private checked<T>(fits: boolean, kind: string): T | undefined {
    if (fits || this.value === undefined) return this.value as T | undefined;
    const shown = Array.isArray(this.value) ? 'A list' : isFields(this.value) ? 'An object' : quote(String(this.value));
    throw this.fault(`${shown} stands where BO4E has ${kind}.`);
  }
}

export function ours(theirs: unknown, names: Readonly<Record<string, unknown>>): string | undefined {
  return Object.keys(names).find((name) => names[name] === theirs);
}
