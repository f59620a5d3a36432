import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { OwnRequestResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [OwnRequestResolver] };
