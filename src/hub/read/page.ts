import { z } from 'zod';
import { ALWAYS, FOREVER, type Instant, type Period } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import { badInput, HubError } from '../errors.js';
import { MAX_ROUND, type Reading } from './reading.js';

export const DEFAULT_PAGE_SIZE = 100;

/** The estimated memory of a row of a list, such as a Frist or an Anfrage. */
const BYTES_PER_NODE = 1_000;

export interface PageRequest {
  first: number;
  after?: string;
}

export interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const VALID_TIME = z.number().min(-FOREVER).max(FOREVER);
/** A `knownAt` in a cursor: milliseconds up to the year 9999, as the scalar Instant allows. */
export const KNOWN_TIME = z.int().min(-3e14).max(3e14);

/**
 * The cursors of one kind of list. They hold only what the caller has sent or been shown, and grant nothing, so they
 * need no signature.
 */
export class Cursors<Parts extends readonly unknown[]> {
  constructor(
    private readonly list: string,
    private readonly parts: z.ZodType<Parts>,
  ) {}

  write(parts: Parts): string {
    return Buffer.from(JSON.stringify([this.list, ...parts])).toString('base64url');
  }

  read(cursor: string, argument?: string): Parts {
    const [list, ...parts] = decode(cursor);
    const parsed = this.parts.safeParse(parts);
    if (list === this.list && parsed.success) return parsed.data;
    throw this.refusal(cursor, argument);
  }

  refusal(cursor: string, argument = 'after'): HubError {
    const shown = JSON.stringify(cursor.length > 50 ? `${cursor.slice(0, 50)}…` : cursor);
    return badInput(`${argument}: ${shown} is no cursor of this ${this.list}. Pass one on unchanged.`);
  }
}

/** `found` holds one node more than the page where there is a next one. */
export function pageOf<Node>(
  found: Node[],
  { first, after }: PageRequest,
  cursorOf: (last: Node) => string,
): Page<Node> {
  const nodes = found.slice(0, first);
  const last = nodes.at(-1);
  return { nodes, pageInfo: { hasNextPage: found.length > first, endCursor: last ? cursorOf(last) : (after ?? null) } };
}

/** Reads a page as several small ones, with a turn for other tokens between them. `read` must fill each but the last. */
export async function inRounds<Node, Request extends PageRequest>(
  reading: Reading,
  request: Request,
  read: (round: Request) => Promise<Page<Node>>,
): Promise<Page<Node>> {
  const nodes: Node[] = [];
  for (let { after } = request; ; await reading.turn()) {
    const round = await read({ ...request, after, first: Math.min(request.first - nodes.length, MAX_ROUND) });
    reading.options.budget?.hold(round.nodes.length * BYTES_PER_NODE);
    nodes.push(...round.nodes);
    if (nodes.length >= request.first || !round.pageInfo.hasNextPage) return { nodes, pageInfo: round.pageInfo };
    after = round.pageInfo.endCursor!;
  }
}

export function periodOf({ from = ALWAYS.from, until = ALWAYS.until }: { from?: Instant; until?: Instant }): Period {
  if (from <= until) return { from, until };
  const message = `from (${describeInstant(from)}) lies after until (${describeInstant(until)}). Swap them.`;
  throw badInput(message);
}

function decode(cursor: string): unknown[] {
  try {
    const decoded: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return Array.isArray(decoded) ? decoded : [];
  } catch {
    return [];
  }
}
