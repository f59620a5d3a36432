import { z } from 'zod';

export type Environment = Readonly<Record<string, string | undefined>>;

export const token = z.string().regex(/^[!-~]+$/, 'one word of ASCII, without "Bearer"');

/** The settings whose values are never repeated in an error, which may end up in a log. */
const SECRET = /_TOKEN$|_URL$/;

/**
 * Each schema's message completes "NAME must be". An empty setting is an unset one, as Compose files and shells leave
 * many of those.
 */
export function parse<T extends z.ZodObject>(schema: T, env: Environment): z.output<T> {
  const given = Object.fromEntries(Object.keys(schema.shape).map((name) => [name, env[name]?.trim() || undefined]));
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return `${name} must be ${message}${SECRET.test(name) ? '' : `, but is ${JSON.stringify(given[name])}`}.`;
  });
  throw new Error(faults.join(' '));
}
