import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { WebhookResolver } from './resolver.js';

export const api: FeatureApi = { resolvers: [WebhookResolver] };
