import { JSONParser, TokenType } from '@streamparser/json';
import { coerceInputValue, type GraphQLInputType, type GraphQLSchema } from 'graphql';
import { error, type Problem } from '../../domain/problem.js';
import { UnreadableFile } from '../../edifact/problem.js';
import { unpacked } from '../../edifact/source.js';
import { DEFAULT_MAX_VORGANG_BYTES } from '../../formats/utilmd/read/read-file.js';
import type { PushInput } from '../../hub/intake/read-push.js';
import type { HubSettings } from '../../hub/settings.js';
import { decoderFor, detectEncoding } from '../../text/decode.js';
import { Refusal, type Change } from './change.js';
import type { MassChangeRequest } from './push-mass-change.js';

/** Opens the same bytes anew on each call. They may be packed with gzip. */
type Input = () => AsyncIterable<Uint8Array>;

/** One push of the file, or the fields of its mass change without the items of `changes`. */
interface Part {
  value: unknown;
  line: number;
  isMassChange: boolean;
}

const MASS_CHANGE_FIELDS = ['reference', 'changes', 'where'];
const FORMS = 'The file must hold a mass change, a list of pushes, or one push after another.';
const MAX_PROBLEMS = 50;
const MAX_MESSAGE_LENGTH = 500;

/** Reads a file of JSON by the schema's input types. It goes through all of it first, so that nothing comes from a broken file. */
export async function readFile(
  input: Input,
  schema: GraphQLSchema,
  { maxUploadBytes, maxVorgangBytes = DEFAULT_MAX_VORGANG_BYTES }: HubSettings,
  given: Pick<MassChangeRequest, 'reference' | 'reason' | 'name'>,
): Promise<MassChangeRequest> {
  const texts = await textsOf(input, maxUploadBytes);

  async function* changes(): AsyncGenerator<Change> {
    let index = 0;
    for await (const { value, line, isMassChange } of partsOf(texts(), maxVorgangBytes)) {
      if (isMassChange) continue;
      const { coerced, problems } = coerce<PushInput>(value, schema, 'StammdatenaenderungInput');
      const place = { index: index++, line, lokationId: coerced?.lokationId };
      yield problems.length > 0 ? { place, problems } : { place, push: coerced };
    }
  }

  let [massChange, pushes]: [Part | undefined, number] = [undefined, 0];
  for await (const part of partsOf(texts(), maxVorgangBytes)) {
    if (part.isMassChange) massChange = part;
    else pushes++;
  }
  if (!massChange && pushes === 0) throw new Refusal('NOT_JSON', `The file holds no push. ${FORMS}`);
  if (!massChange) return { ...given, changes };

  const { name, ...stated } = given;
  const fields = {
    ...(massChange.value as object),
    ...Object.fromEntries(Object.entries(stated).filter(([, v]) => v)),
  };
  const { coerced, problems } = coerce<MassChangeRequest>(fields, schema, 'MassChangeInput');
  if (problems.length > 0) throw new Refusal('INVALID_VALUE', problems.map(({ message }) => message).join(' '));
  return { ...coerced, name, changes: coerced!.changes ? changes : undefined };
}

function coerce<T>(
  value: unknown,
  schema: GraphQLSchema,
  type: string,
): { coerced: T | undefined; problems: Problem[] } {
  const problems: Problem[] = [];
  const coerced = coerceInputValue(value, schema.getType(type) as GraphQLInputType, (keys, _value, { message }) => {
    const path = keys
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
      .join('')
      .slice(1);
    const text = `${path && `${path}: `}${message.slice(0, MAX_MESSAGE_LENGTH)}`;
    if (problems.length < MAX_PROBLEMS) problems.push(error('INVALID_VALUE', text));
  });
  if (value === null) problems.push(error('INVALID_VALUE', 'null is no push.'));
  return { coerced: (coerced ?? undefined) as T | undefined, problems };
}

export async function textsOf(input: Input, maxBytes: number): Promise<() => AsyncGenerator<string>> {
  const encoding = await detectEncoding(bytesOf(input, maxBytes));
  return async function* () {
    const decoder = decoderFor(encoding);
    for await (const bytes of bytesOf(input, maxBytes)) yield decoder.write(bytes);
    yield decoder.end() ?? '';
  };
}

/** Parses the text as it comes, and holds no more than one push of it, or one other item of a list or a sequence. */
export async function* partsOf(texts: AsyncIterable<string>, maxBytes: number): AsyncGenerator<Part> {
  const parser = new JSONParser({ separator: '' });
  const parts: Part[] = [];
  /** The line in which each open object or list begins. */
  const open: number[] = [];
  let [line, begun, bytes, roots, hasMassChange] = [1, 1, 0, 0, false];
  parser.onToken = ({ token }) => {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) open.push(line);
    else begun = token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET ? open.pop()! : line;
  };
  parser.onValue = ({ value, parent, stack }) => {
    const isItem = Array.isArray(parent) && (stack.length === 1 || (stack.length === 2 && stack[1]!.key === 'changes'));
    if (!isItem && stack.length > 0) return;
    const isMassChange =
      !isItem &&
      value instanceof Object &&
      MASS_CHANGE_FIELDS.some((field) => field in value) &&
      !('lokationId' in value);
    if (isItem) parent.length = 0;
    else if (++roots > 1 && (hasMassChange || isMassChange)) {
      throw new Refusal(
        'INVALID_VALUE',
        `Line ${begun}: a mass change must be alone in its file. Send each in a file of its own.`,
      );
    } else if (Array.isArray(value)) return;
    const changes = isMassChange && (value as { changes?: unknown }).changes;
    // GraphQL takes a single value for a list of one.
    if (changes && !Array.isArray(changes)) parts.push({ value: changes, line: begun, isMassChange: false });
    hasMassChange ||= isMassChange;
    parts.push({ value, line: begun, isMassChange });
    bytes = 0;
  };

  try {
    for await (const text of texts) {
      for (const piece of text.split(/(?<=\n)/)) {
        bytes += piece.length;
        const before = parts.length;
        parser.write(piece);
        if (parts.length === before && bytes > maxBytes) {
          throw new Refusal(
            'VORGANG_TOO_LARGE',
            `Line ${line}: one push is larger than the limit of ${maxBytes} bytes (HUB_MAX_VORGANG_BYTES).`,
          );
        }
        if (piece.endsWith('\n')) line++;
      }
      yield* parts.splice(0);
    }
  } catch (cause) {
    if (!(cause instanceof Error) || !cause.message.startsWith('Unexpected ')) throw cause;
    const found = /".*?"(?=\)| at )/s.exec(cause.message)?.[0].slice(0, 60) ?? 'a value';
    const advice = 'Look for a comma too many or too few before it, a comment, or a text that is not in double quotes.';
    throw new Refusal('NOT_JSON', `Line ${line} is not JSON: ${found} is not expected there. ${advice}`);
  }
  try {
    parser.end();
  } catch {
    throw new Refusal(
      'NOT_JSON',
      `The file ends within what begins in line ${open.at(-1) ?? line}, so it seems to be cut off. Send all of it.`,
    );
  }
  yield* parts;
}

async function* bytesOf(input: Input, maxBytes: number): AsyncGenerator<Buffer> {
  try {
    yield* unpacked(input(), maxBytes);
  } catch (cause) {
    if (!(cause instanceof UnreadableFile)) throw cause;
    throw new Refusal(cause.code, cause.message.replace('interchanges', 'files'));
  }
}
