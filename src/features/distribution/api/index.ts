import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { DeliveryResolver } from './deliveries.js';
import { UnsentResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [UnsentResolver, DeliveryResolver] };
