import type { Period } from '../../../domain/period.js';
import { byStart, outside, union } from '../../../domain/timeline.js';
import type { Data } from '../../distribution/plan/content.js';
import type { Route } from '../../distribution/plan/route.js';
import { heldOn } from '../../distribution/plan/told-on-route.js';
import type { Situation } from './schiefstaende.js';

export interface Copy extends Period {
  data: Data;
}

/**
 * What a route's recipient has in its system: what it was last told and did not refuse. Of a time that it was never told
 * of, it has nothing if the hub knows all that the sender sends, or has seen it refused. Else it has what it reads in the hub.
 */
export function copyOn(route: Route, { truth, told, refused, sendFor }: Situation): Copy[] {
  const held = heldOn(route, told);
  const untold = sendFor.includes(route.sender)
    ? []
    : outside(truth.on(route), union([...held, ...heldOn(route, refused)]));
  return [...held, ...untold].flatMap(({ from, until, data }) => (data ? [{ from, until, data }] : [])).sort(byStart);
}
