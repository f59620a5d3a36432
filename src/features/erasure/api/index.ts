import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { ErasureResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [ErasureResolver] };
