import {
  GraphQLError,
  Kind,
  parse,
  validate,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  type SelectionSetNode,
  type Token,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { HubError } from '../../hub/errors.js';
import type { Limits } from '../limits.js';
import type { Budget } from './budget.js';

/** How often a document may select one field in one place. Validation compares these selections in pairs. */
const MAX_REPEATS = 100;
/** How deep fragments may lie in fragments: a bound on recursion, far above any query's need. */
const MAX_NESTING = 200;
/** The memory of all cached documents together. */
const CACHE_BYTES = 16 * 1024 ** 2;
const BYTES_PER_TOKEN = 300;

/** One field of the answer, which a document may select several times. */
interface Place {
  selections: number;
  children?: Map<string, Place>;
}

/** A parsed document with the faults that validation has found in it. */
export interface Screened {
  document: DocumentNode;
  errors: readonly GraphQLError[];
}

/** Parses and validates documents, and refuses those whose shape alone is beyond the limits before validation spends time on them. */
export class DocumentScreen {
  private readonly valid = new LRUCache<string, Screened>({ maxSize: CACHE_BYTES, maxEntrySize: CACHE_BYTES / 8 });

  constructor(private readonly limits: Limits) {}

  /** A valid document that has been read lately. */
  known(query: string): Screened | undefined {
    return this.valid.get(query);
  }

  async read(schema: GraphQLSchema, query: string, budget: Budget): Promise<Screened> {
    const known = this.known(query);
    if (known) return known;
    const document = await budget.runUnsliced(() => {
      const parsed = parseWithin(query, this.limits);
      budget.hold(bytesOfDocument(parsed));
      checkShape(parsed, this.limits);
      return parsed;
    });
    // A burst of equal requests validates the document once, and shares it.
    return budget.runUnsliced(() => this.known(query) ?? this.validate(schema, query, document, budget));
  }

  private validate(schema: GraphQLSchema, query: string, document: DocumentNode, { isLargeRequest }: Budget): Screened {
    const errors = validate(schema, document, undefined, reportingOptions(isLargeRequest)).map(asValidationError);
    const screened = { document, errors };
    if (errors.length === 0) this.valid.set(query, screened, { size: bytesOfDocument(document) });
    return screened;
  }
}

/** The memory that a parsed document keeps. Its comments are tokens too, though the parser does not count them. */
export function bytesOfDocument({ loc }: DocumentNode): number {
  let tokens = 0;
  for (let token: Token | null = loc!.startToken; token; token = token.next) tokens++;
  return 2 * loc!.source.body.length + tokens * BYTES_PER_TOKEN;
}

/** Each message may quote a large request whole, and a suggestion takes 32 bytes for each character of the wrong name. */
export function reportingOptions(isLargeRequest: boolean): { maxErrors: number; hideSuggestions: boolean } {
  return { maxErrors: isLargeRequest ? 1 : 50, hideSuggestions: isLargeRequest };
}

function asValidationError({ message, nodes, extensions }: GraphQLError): GraphQLError {
  return new GraphQLError(message, { nodes, extensions: { code: 'GRAPHQL_VALIDATION_FAILED', ...extensions } });
}

function parseWithin(query: string, limits: Limits): DocumentNode {
  // The parser counts neither comments nor the lines and escapes of a string, and each of them takes memory.
  const marks = /[\n\r\\]/g;
  for (let count = 0; marks.test(query); count++) if (count > 2 * limits.maxQueryTokens) throw tooLarge(limits);
  try {
    return parse(query, { maxTokens: limits.maxQueryTokens });
  } catch (error) {
    // The parser ran out of stack.
    if (!(error instanceof GraphQLError)) throw tooDeep(limits);
    if (error.message.includes('Parsing aborted')) throw tooLarge(limits);
    const { source, positions } = error;
    throw new GraphQLError(error.message, { source, positions, extensions: { code: 'GRAPHQL_PARSE_FAILED' } });
  }
}

export function fragmentsOf({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const each of definitions) if (each.kind === Kind.FRAGMENT_DEFINITION) fragments.set(each.name.value, each);
  return fragments;
}

function checkShape(document: DocumentNode, limits: Limits): void {
  const fragments = fragmentsOf(document);
  const aliases = new Set<object>();
  const open = new Set<FragmentDefinitionNode>();
  let steps = 0;

  function walk({ selections }: SelectionSetNode, place: Place, depth: number, nesting: number): void {
    if (depth > limits.maxQueryDepth || nesting > limits.maxQueryDepth + MAX_NESTING) throw tooDeep(limits);
    for (const selection of selections) {
      if (++steps > limits.maxQueryTokens * 5) throw tooLarge(limits);
      if (selection.kind === Kind.FIELD) {
        if (selection.alias && aliases.add(selection).size > limits.maxAliases) {
          const message = `The document has more than the limit of ${limits.maxAliases} aliases. Split it into several requests.`;
          throw new HubError('TOO_MANY_ALIASES', message);
        }
        const child = select(place, (selection.alias ?? selection.name).value);
        // Validation compares each repeat with all before it, arguments included.
        steps += (child.selections - 1) * (1 + lengthOfArguments(selection) / 4);
        if (selection.selectionSet) walk(selection.selectionSet, child, depth + 1, nesting + 1);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        walk(selection.selectionSet, place, depth, nesting + 1);
      } else {
        // An unknown fragment and a cycle are left to validation, which names them.
        const fragment = fragments.get(selection.name.value);
        select(place, '...', MAX_REPEATS * 5);
        if (!fragment || open.has(fragment)) continue;
        open.add(fragment);
        walk(fragment.selectionSet, place, depth, nesting + 1);
        open.delete(fragment);
      }
    }
  }

  for (const each of document.definitions) if ('selectionSet' in each) walk(each.selectionSet, { selections: 0 }, 1, 1);
  if (steps > limits.maxQueryTokens * 5) throw tooLarge(limits);
}

function lengthOfArguments({ arguments: given = [] }: FieldNode): number {
  return given.length === 0 ? 0 : given.at(-1)!.loc!.end - given[0]!.loc!.start;
}

function select(parent: Place, name: string, maxRepeats = MAX_REPEATS): Place {
  const children = (parent.children ??= new Map<string, Place>());
  const place = children.get(name) ?? { selections: 0 };
  children.set(name, place);
  if (++place.selections <= maxRepeats) return place;
  const message = `The document selects "${name}" more than ${maxRepeats} times in one place. Remove the repeats.`;
  throw new HubError('QUERY_TOO_LARGE', message);
}

function tooDeep({ maxQueryDepth }: Limits): HubError {
  const message = `The document is nested deeper than the limit of ${maxQueryDepth} levels. Follow the edges in a second query.`;
  return new HubError('QUERY_TOO_DEEP', message);
}

function tooLarge({ maxQueryTokens }: Limits): HubError {
  const message = `The document, with its fragments written out, is beyond the limit of ${maxQueryTokens} tokens. Split it, and pass data as variables.`;
  return new HubError('QUERY_TOO_LARGE', message);
}
