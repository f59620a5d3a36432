import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { RetractionResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [RetractionResolver] };
