import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { SearchResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [SearchResolver] };
