import { z } from 'zod';
import type { Reader } from '../../domain/view.js';
import type { FeedPosition } from '../../store/read/find-events.js';
import { badInput } from '../errors.js';
import type { Hub } from '../hub.js';
import { awaitFinal } from '../read/known-at.js';
import { Cursors, KNOWN_TIME } from '../read/page.js';

const CURSORS = new Cursors('feed', z.tuple([z.string(), KNOWN_TIME, z.int32().nonnegative()]));

export function writeCursor({ reader, known, n }: FeedPosition): string {
  return CURSORS.write([reader, known, n]);
}

/** Another party's cursor, or one that lies ahead, would skip events in silence. */
export async function readCursor(hub: Hub, reader: Reader, cursor: string, argument = 'after'): Promise<FeedPosition> {
  const [owner, known, n] = CURSORS.read(cursor, argument);
  if (owner !== reader) {
    throw badInput(`${argument}: this cursor belongs to another caller's feed. Take your own \`cursor\`.`);
  }
  if (!(await awaitFinal(hub, known))) throw CURSORS.refusal(cursor, argument);
  return { reader, known, n };
}
