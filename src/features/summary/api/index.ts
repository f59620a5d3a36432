import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { SummaryResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [SummaryResolver] };
