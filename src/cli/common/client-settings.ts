// These stand apart from settings.ts, whose defaults would load the UTILMD reader and the catalogue into every command that only calls a hub.
import { z } from 'zod';
import type { HubAddress } from './hub-client.js';
import { parse, token, type Environment } from './parse-settings.js';

export const CLIENT = z.object({
  HUB_URL: z.url({ protocol: /^https?$/, error: 'a URL such as http://127.0.0.1:4000' }).optional(),
  HUB_TOKEN: z.string('set: to the operator\'s token, or to one from "stammdaten-hub token create"').pipe(token),
});

export function namesRunningHub(env: Environment = process.env): boolean {
  return Boolean(env.HUB_TOKEN?.trim() || env.HUB_URL?.trim());
}

export function readHubAddress(env: Environment = process.env): HubAddress {
  const { HUB_URL = 'http://127.0.0.1:4000', HUB_TOKEN } = parse(CLIENT, env);
  const { origin, pathname } = new URL(HUB_URL);
  // The address of the GraphQL endpoint is the one that people have at hand.
  return { url: new URL(origin + pathname.replace(/(\/graphql|\/edifact)?\/?$/, '/')), token: HUB_TOKEN };
}
