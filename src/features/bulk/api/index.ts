import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { handleBo4e, handleCsv } from './csv.js';
import { getColumns, getTemplate } from './exports.js';
import { Bo4eResolver } from './resolver.js';

export const api: FeatureApi = {
  resolvers: [Bo4eResolver],
  routes: async (app) =>
    void app
      .all('/csv', handleCsv)
      .all('/csv/template', getTemplate)
      .all('/csv/columns', getColumns)
      .all('/bo4e', handleBo4e),
};
