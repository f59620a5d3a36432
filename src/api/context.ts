import type { GraphQLSchema } from 'graphql';
import type { Caller } from '../hub/caller.js';
import type { Feed } from '../hub/feed/feed.js';
import type { Hub } from '../hub/hub.js';
import type { Reading } from '../hub/read/reading.js';
import type { Limits } from './limits.js';

/** What all requests of one server share. */
export interface Services {
  hub: Hub;
  feed: Feed;
  limits: Limits;
  schema: GraphQLSchema;
}

/** A remark on a field whose value is no error, such as why a look-up is null. */
export interface Notice {
  path: (string | number)[];
  code: string;
  message: string;
}

/** What the resolvers of one operation get. No context exists without a caller. */
export interface Context extends Omit<Services, 'schema'> {
  caller: Caller;
  reading: Reading;
  /** What the answer's `extensions` will say. Resolvers add to it. */
  notices: Notice[];
}
