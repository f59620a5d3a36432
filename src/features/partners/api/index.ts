import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { postTable } from './post-table.js';
import { MarktpartnerResolver, SenderResolver } from './resolver.js';

export const api: FeatureApi = {
  resolvers: [MarktpartnerResolver, SenderResolver],
  routes: async (app) => void app.all('/marktpartner', postTable),
};
