import type { FastifyPluginAsync } from 'fastify';
import type { EventKind } from '../types/events.js';

/** What one feature adds to the API. */
export interface FeatureApi {
  resolvers: readonly Function[];
  routes?: FastifyPluginAsync;
  events?: EventKind;
}
