import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import type { AwaitMessages } from '../read-outbox.js';
import { outboxResolver } from './resolver.js';
import { outboxRoutes } from './routes.js';

export function outboxApi(awaitMessages: AwaitMessages): FeatureApi {
  return { resolvers: [outboxResolver(awaitMessages)], routes: outboxRoutes };
}
