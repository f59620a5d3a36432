import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { getReadiness } from './get-readiness.js';
import { ReadinessResolver } from './resolver.js';

export const api: FeatureApi = {
  resolvers: [ReadinessResolver],
  routes: async (app) => void app.all('/readiness', getReadiness),
};
