import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { RequestResolver } from './requests.js';
import { StandingResolver } from './standing.js';

export const api: FeatureApi = { resolvers: [RequestResolver, StandingResolver] };
