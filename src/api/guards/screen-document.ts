import {
  GraphQLError,
  Kind,
  parse,
  type DocumentNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { HubError } from '../../hub/errors.js';
import type { Limits } from '../limits.js';

/** How often a document may select one field in one place. Validation compares these selections in pairs. */
const MAX_REPEATS = 100;
/** How deep fragments may lie in fragments: a bound on recursion, far above any query's need. */
const MAX_NESTING = 200;
/** The characters of all cached documents together. */
const CACHE_SIZE = 1_000_000;

/** One field of the answer, which a document may select several times. */
interface Place {
  selections: number;
  children?: Map<string, Place>;
}

/** Parses documents, and refuses those whose shape alone is beyond the limits, before validation spends time on them. */
export class DocumentScreen {
  private readonly passed = new LRUCache<string, DocumentNode>({ maxSize: CACHE_SIZE, maxEntrySize: CACHE_SIZE / 10 });

  constructor(private readonly limits: Limits) {}

  read(query: string): DocumentNode {
    let document = this.passed.get(query);
    if (document) return document;
    document = parseWithin(query, this.limits);
    checkShape(document, this.limits);
    this.passed.set(query, document, { size: query.length });
    return document;
  }
}

function parseWithin(query: string, limits: Limits): DocumentNode {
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
