import type { FastifyRequest } from 'fastify';
import { HubError } from '../../hub/errors.js';
import type { Instant } from '../../domain/period.js';
import { INSTANT_FORMS, parseInstant } from '../../domain/time.js';
import { quote } from '../../edifact/problem.js';
import { pathOf, searchOf } from './admit.js';

/** In the offset of an instant, or of a time series' version, a plus is a plus. */
const PLUS_OF_OFFSET = /(?<=(?::|%3A)\d\d(?:\.\d+)?|[?&]version=\d+)\+/gi;

/** The query string of a route. It is strict, as a mistyped filter would widen an export, and a mistyped dry run be a real one. */
export class Parameters {
  private readonly given = new Map<string, string>();

  /** `free` names the parameters that are free text. They are taken as they come, and a blank one as none. */
  constructor(request: FastifyRequest, strict: readonly string[], free: readonly string[] = []) {
    const [known, asSent] = [[...strict, ...free], new URLSearchParams(searchOf(request))];
    for (const [name, value] of new URLSearchParams(searchOf(request).replace(PLUS_OF_OFFSET, '%2B'))) {
      if (!known.includes(name))
        throw refusal(`${quote(name)} is no parameter of ${pathOf(request)}, which takes ${known.join(', ')}.`);
      if (this.given.has(name)) throw refusal(`${name} is given twice. Give it once.`);
      if (free.includes(name)) {
        if (value.trim() !== '') this.given.set(name, asSent.get(name)!.trim());
        continue;
      }
      if (value.trim() === '' || /\p{Cc}/u.test(value))
        throw refusal(`${name} is ${quote(value)}. Give a value, or leave it out.`);
      this.given.set(name, value.trim());
    }
  }

  text(name: string): string | undefined {
    return this.given.get(name);
  }

  /** A parameter whose items are separated by commas. */
  list(name: string): string[] | undefined {
    return this.text(name)
      ?.split(',')
      .map((item) => item.trim());
  }

  /** `read` throws an error whose message says what is wrong. */
  read<T>(name: string, read: (text: string) => T): T | undefined {
    const text = this.text(name);
    try {
      return text === undefined ? undefined : read(text);
    } catch (cause) {
      throw refusal(`${name}: ${(cause as Error).message}`);
    }
  }

  oneOf<const Value extends string>(name: string, values: readonly Value[]): Value | undefined {
    return this.read(name, (text) => chooseFrom(values, text));
  }

  flag(name: string): boolean {
    return this.oneOf(name, ['true', 'false']) === 'true';
  }

  instant(name: string): Instant | undefined {
    return this.read(name, (text) => {
      const instant = parseInstant(text);
      if (instant === undefined) throw new Error(`${quote(text)} is not ${INSTANT_FORMS}.`);
      return instant;
    });
  }
}

export function chooseFrom<Value extends string>(values: readonly Value[], text: string): Value {
  const value = values.find((each) => each.toLowerCase() === text.trim().toLowerCase());
  if (value === undefined) throw new Error(`${quote(text)} is none of ${values.join(', ')}.`);
  return value;
}

function refusal(message: string): HubError {
  return new HubError('BAD_REQUEST', message);
}
