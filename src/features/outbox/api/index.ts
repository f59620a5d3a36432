import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import type { CatchUp } from '../read-outbox.js';
import { outboxResolver } from './resolver.js';
import { outboxRoutes } from './routes.js';

export function outboxApi(catchUp: CatchUp): FeatureApi {
  return { resolvers: [outboxResolver(catchUp)], routes: outboxRoutes };
}
