import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { GapResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [GapResolver] };
