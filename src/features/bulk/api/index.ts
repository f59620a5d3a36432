import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { handleCsv } from './csv.js';
import { getBo4e } from './exports.js';
import { Bo4eResolver } from './resolver.js';

export const api: FeatureApi = {
  resolvers: [Bo4eResolver],
  routes: async (app) => void app.all('/csv', handleCsv).all('/bo4e', getBo4e),
};
