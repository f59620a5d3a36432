import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { MaloIdentResolver } from './resolver.js';
import { routes } from './routes.js';
import { WaysResolver } from './ways.js';

export const api: FeatureApi = { resolvers: [MaloIdentResolver, WaysResolver], routes };
