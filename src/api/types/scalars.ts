import { GraphQLError, GraphQLScalarType, Kind, print, type ValueNode } from 'graphql';
import { formatInstant, INSTANT_FORMS, parseInstant } from '../../domain/time.js';

interface Definition<Internal> {
  name: string;
  description: string;
  /** The accepted forms, as they follow "Give" in an error message. */
  forms: string;
  parse(text: string): Internal | undefined;
  serialize(value: Internal): string;
  /** Whether a number is taken, where no float has touched it. */
  numeric?: boolean;
}

function scalar<Internal>(definition: Definition<Internal>): GraphQLScalarType<Internal, string> {
  const { name, description, forms, parse, serialize, numeric } = definition;
  const read = (text: string | undefined, shown: () => string, node?: ValueNode): Internal => {
    const value = text === undefined ? undefined : parse(text);
    if (value !== undefined) return value;
    const options = { nodes: node, extensions: { code: 'BAD_USER_INPUT' } };
    throw new GraphQLError(`${shown().slice(0, 60)} is no ${name}. Give ${forms}.`, options);
  };
  return new GraphQLScalarType<Internal, string>({
    name,
    description,
    serialize: (value) => serialize(value as Internal),
    parseValue(value) {
      const exact = typeof value === 'string' || (numeric && Number.isSafeInteger(value));
      const shown = (): string => (typeof value === 'object' ? 'A list or an object' : JSON.stringify(value));
      return read(exact ? String(value) : undefined, shown);
    },
    parseLiteral(node) {
      const exact = node.kind === Kind.STRING || (numeric && (node.kind === Kind.INT || node.kind === Kind.FLOAT));
      return read(exact ? node.value : undefined, () => print(node), node);
    },
  });
}

export const InstantScalar = scalar<number>({
  name: 'Instant',
  description:
    'A point in time. Send a date such as `2026-07-01`, which means 00:00 in Germany, or RFC 3339 with an offset. ' +
    'The hub answers in German time: `2026-07-01T00:00:00+02:00`.',
  forms: INSTANT_FORMS,
  parse: parseInstant,
  serialize: formatInstant,
});

export const DecimalScalar = scalar<string>({
  name: 'Decimal',
  description: 'A number with all its digits, written as a string: `"3500.25"`.',
  forms: 'a string of digits with a point and no grouping, such as "3500.25"',
  parse: (text) => (/^-?\d+(\.\d+)?$/.test(text) ? text : undefined),
  serialize: String,
  numeric: true,
});

export const CursorScalar = scalar<string>({
  name: 'Cursor',
  description: 'A place in your own feed. Store it as it is; it stays valid for good, on every process of the hub.',
  forms: 'the `cursor` of an event, of a page of events or of the query `cursor`',
  parse: String,
  serialize: String,
});
