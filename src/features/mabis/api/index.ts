import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { AbgleichResolver } from './abgleich.js';
import { MabisEventResolver, mabisEvents } from './events.js';
import { ListenResolver } from './listen.js';
import { MABIS_OBJECT_RESOLVERS } from './objects.js';
import { RegisterResolver } from './register.js';
import { mabisRoutes } from './routes.js';

export const api: FeatureApi = {
  resolvers: [...MABIS_OBJECT_RESOLVERS, ListenResolver, AbgleichResolver, MabisEventResolver, RegisterResolver],
  routes: mabisRoutes,
  events: mabisEvents,
};
