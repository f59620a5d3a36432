import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { EbdResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [EbdResolver] };
