import type { GraphQLSchema } from 'graphql';
import type { Caller } from '../hub/caller.js';
import type { Feed } from '../hub/feed/feed.js';
import type { Hub } from '../hub/hub.js';
import { Reading } from '../hub/read/reading.js';
import type { Work } from './guards/work.js';
import type { Limits } from './limits.js';

const MAX_LOOK_UP_OBJECTS = 32;

/** What all requests of one server share. */
export interface Services {
  hub: Hub;
  feed: Feed;
  limits: Limits;
  schema: GraphQLSchema;
}

/** What the resolvers of one operation get. No context exists without a caller. */
export interface Context extends Omit<Services, 'schema'> {
  caller: Caller;
  reading: Reading;
}

export function createContext({ hub, feed, limits }: Services, caller: Caller, work: Work): Context {
  const reading = new Reading(hub, caller.reader, { maxObjects: limits.maxObjects, share: work.account.share, work });
  return { hub, feed, limits, caller, reading };
}

/** The context of a compiled look-up, which is neither paced nor counted, and so may read only a few objects. */
export function createLookUpContext({ hub, feed, limits }: Services, caller: Caller): Context {
  const reading = new Reading(hub, caller.reader, { maxObjects: Math.min(limits.maxObjects, MAX_LOOK_UP_OBJECTS) });
  return { hub, feed, limits, caller, reading };
}
