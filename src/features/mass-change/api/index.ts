import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { postPush } from './post-push.js';
import { MassChangeResolver } from './resolver.js';

export const api: FeatureApi = {
  resolvers: [MassChangeResolver],
  routes: async (app) => void app.all('/push', postPush),
};
