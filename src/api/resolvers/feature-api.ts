import type { FastifyPluginAsync } from 'fastify';
import type { EventFactory } from '../types/events.js';

/** What one feature adds to the API. */
export interface FeatureApi {
  resolvers: readonly Function[];
  routes?: FastifyPluginAsync;
  events?: EventFactory;
}
