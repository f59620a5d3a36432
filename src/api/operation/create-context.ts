import type { Caller } from '../../hub/caller.js';
import { Reading } from '../../hub/read/reading.js';
import type { Context, Services } from '../context.js';
import type { Budget } from '../guards/budget.js';
import { Pacer } from './pacer.js';

const MAX_LOOK_UP_OBJECTS = 32;

export interface PacedContext extends Context {
  pacer: Pacer;
}

export function createContext({ hub, feed, limits }: Services, caller: Caller, budget: Budget): PacedContext {
  const reading = new Reading(hub, caller.reader, { maxObjects: limits.maxObjects, share: budget.quota.share, budget });
  return { hub, feed, limits, caller, reading, notices: [], pacer: new Pacer(budget) };
}

/** The context of a compiled look-up, which is neither paced nor counted, and so may read only a few objects. */
export function createLookUpContext({ hub, feed, limits }: Services, caller: Caller): Context {
  const reading = new Reading(hub, caller.reader, { maxObjects: Math.min(limits.maxObjects, MAX_LOOK_UP_OBJECTS) });
  return { hub, feed, limits, caller, reading, notices: [] };
}
