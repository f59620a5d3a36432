import type { FeatureApi } from '../../../api/resolvers/feature-api.js';
import { AnfrageResolver } from './anfragen.js';
import { AntwortResolver } from './antworten.js';
import { AnfrageEventResolver, anfrageEvents } from './events.js';
import { FristResolver } from './fristen.js';
import { SchiefstandResolver } from './schiefstaende.js';

export const api: FeatureApi = {
  resolvers: [AntwortResolver, AnfrageResolver, AnfrageEventResolver, SchiefstandResolver, FristResolver],
  events: anfrageEvents,
};
