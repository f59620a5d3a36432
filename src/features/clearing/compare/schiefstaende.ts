import { cached, flatMap } from '../../../domain/groups.js';
import { ALWAYS, FOREVER, type Instant, type Period } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { germanDay } from '../../../domain/time.js';
import { coalesce, during, inside, outside, spanAt, stack, union } from '../../../domain/timeline.js';
import type { Told } from '../../../domain/told/told.js';
import { sourcesUnder } from '../../../domain/view-buendel.js';
import { OPERATOR, type Reader } from '../../../domain/view.js';
import { addWerktage, atGermanHour } from '../../../domain/werktage.js';
import { isAbrechnungsdaten, isCritical } from '../../../katalog/clearing.js';
import { CRITICAL_NOTICE_WERKTAGE } from '../../../katalog/fristen.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { knowsRecipient } from '../../distribution/knows-recipient.js';
import { comingStart } from '../../distribution/plan/coming-supply.js';
import { Content } from '../../distribution/plan/content.js';
import { routesOf, type Route } from '../../distribution/plan/route.js';
import { sampled } from '../../distribution/plan/stretches.js';
import { heldOn, stretchesHeldOn } from '../../distribution/plan/told-on-route.js';
import { splitKey } from '../../distribution/plan/data-keys.js';
import type { Truth } from '../../distribution/plan/truth.js';
import { reportedDifferences, toldDifferences, type Difference, type Objection } from './compare.js';

export interface Schiefstand extends Omit<Difference, 'key'> {
  lokationId: string;
  objekttyp: Objekttyp;
  path: string;
  route: Route;
  /** The statement behind the true value, by the reader's own view. */
  source?: number;
  critical: boolean;
  /** By when a change of critical Abrechnungsdaten has to be sent. */
  due?: Instant;
}

/** Connected objects, with all that was told and reported of them. */
export interface Situation {
  truth: Truth;
  told: Told;
  /** The Vorgänge that their recipients have refused, which `told` leaves out. */
  refused: Told;
  version: FormatVersion;
  now: Instant;
  objectionsOn(route: Route): readonly Objection[];
  /** The hub's own parties. */
  sendFor: readonly MpId[];
}

export function routesAbout(
  lokationId: string,
  { truth, told, version }: Pick<Situation, 'truth' | 'told' | 'version'>,
): Route[] {
  const state = truth.objects.get(lokationId);
  if (!state) return [];
  return Object.keys(state.grants)
    .sort()
    .flatMap((sender) => routesOf(state, sender, told))
    .filter(({ use }) => use.versions.includes(version));
}

/**
 * The Schiefstände of an object that a reader may see: on its own routes, and only in what it may read or was told.
 * `wanted` may narrow the routes.
 */
export function schiefstaendeOf(
  lokationId: string,
  situation: Situation,
  reader: Reader,
  wanted: (route: Route) => boolean = () => true,
): Schiefstand[] {
  const { sendFor } = situation;
  return flatMap(routesAbout(lokationId, situation), (route) => {
    const { sender, recipient } = route;
    if (![OPERATOR, sender, recipient].includes(reader) || !wanted(route)) return [];
    // A hub that works for some parties does not see what two others tell each other.
    const seesTraffic = sendFor.length === 0 || sendFor.includes(sender) || sendFor.includes(recipient);
    const all = differencesOn(route, situation, seesTraffic);
    const waits = awaitedStart(route, all, situation) !== undefined;
    const found = shownTo(reader, waits ? all.filter((one) => !isUntold(one)) : all, route, situation);
    for (const one of found) {
      if (one.critical && isAbrechnungsdaten(route.use.pid) && isUntold(one))
        one.due = atGermanHour(addWerktage(germanDay(one.from), -CRITICAL_NOTICE_WERKTAGE), 24);
    }
    return found;
  });
}

/** Whether a difference lies in what the recipient was told, and not in what it has reported. */
export function isUntold({ kind }: Pick<Difference, 'kind'>): boolean {
  return kind.includes('TOLD');
}

/** The start of the coming supply for which all that is untold on a route waits. What waits is no Schiefstand yet. */
export function awaitedStart(
  route: Route,
  differences: readonly Difference[],
  { truth, told, now }: Situation,
): Instant | undefined {
  const first = differences.reduce((least, one) => (isUntold(one) ? Math.min(least, one.from) : least), FOREVER);
  return first === FOREVER ? undefined : comingStart(route, first, truth, told, now);
}

/**
 * Finds the differences on a route, unmasked, for a caller that needs only their kinds and times. One difference may
 * span many stages of a large bundle, and then has the values of the first.
 */
export function roughDifferencesOn(route: Route, situation: Situation): Difference[] {
  const { truth, told, version } = situation;
  if (situation.objectionsOn(route).length > 0) return differencesOn(route, situation, true);
  const content = new Content(route, truth, version);
  return toldDifferences(content, ...sampled(truth.stretchesOn(route), stretchesHeldOn(route, told)));
}

/** All differences on a route, unmasked. Without `seesTraffic`, only those that the recipient has reported. */
function differencesOn(route: Route, situation: Situation, seesTraffic: boolean): Difference[] {
  const { truth, told, version } = situation;
  const objections = situation.objectionsOn(route);
  if (!seesTraffic && objections.length === 0) return [];
  const content = new Content(route, truth, version);
  const [owed, held] = [truth.on(route), heldOn(route, told)];
  return [
    ...(seesTraffic ? toldDifferences(content, owed, held) : []),
    ...reportedDifferences(content, owed, held, objections),
  ];
}

/** What a reader may see of the differences on a route. */
export function shownTo(
  reader: Reader,
  differences: readonly Difference[],
  route: Route,
  situation: Pick<Situation, 'truth' | 'sendFor'>,
): Schiefstand[] {
  if (differences.length === 0) return [];
  const { truth, sendFor } = situation;
  const malo = truth.marktlokationOf(route);
  const prognose = truth.track(malo, reader, 'prognosegrundlage');
  const isForeignSender = reader === route.sender && !sendFor.includes(reader);
  const known = new Map<boolean, Period[]>();

  return flatMap(runsOf(differences), (ofKey) => {
    const { key } = ofKey[0]!;
    const { objekttyp, path } = splitKey(key);
    const lokationId = objekttyp === route.subject.objekttyp ? route.subject.id : malo!;
    const track = sourcesUnder(truth.view(lokationId, reader), path);
    const times = new Map<boolean, Period[]>();
    const timeFor = (entitled: boolean): Period[] =>
      cached(times, entitled, () => {
        const time = visibleTime({ lokationId, path, route }, entitled, truth, reader);
        return isForeignSender
          ? inside(
              time,
              cached(known, entitled, () => knowsRecipient(route, entitled, truth)),
            )
          : time;
      });

    return flatMap(ofKey, (difference) => {
      const { kind, truth: value, theirs, vorgang } = difference;
      const visible = during(timeFor(value !== undefined), difference);
      const bounds = [...visible, ...inside(track, visible), ...inside(prognose, visible)];
      const pieces = stack<Period>(bounds).map(({ from, until }): Schiefstand => {
        const critical = isCritical(objekttyp, path, spanAt(prognose, from)?.value);
        const source = value === undefined ? undefined : spanAt(track, from)?.source || undefined;
        return {
          from,
          until,
          kind,
          truth: value,
          theirs,
          vorgang,
          lokationId,
          objekttyp,
          path,
          route,
          critical,
          source,
        };
      });
      return coalesce(pieces, (a, b) => a.critical === b.critical && a.source === b.source);
    });
  });
}

/** Groups neighbouring differences that are about the same Stammdatum, and keeps their order. */
function runsOf(differences: readonly Difference[]): Difference[][] {
  const runs: Difference[][] = [];
  for (const one of differences) {
    if (runs.at(-1)?.[0]!.key === one.key) runs.at(-1)!.push(one);
    else runs.push([one]);
  }
  return runs;
}

function visibleTime(
  { lokationId, path, route }: Pick<Schiefstand, 'lokationId' | 'path' | 'route'>,
  entitled: boolean,
  truth: Truth,
  reader: Reader,
): Period[] {
  const { sender, recipient, subject, use } = route;
  const reads = (party: Reader): Period[] =>
    union(truth.view(lokationId, party)?.access.filter(({ lens }) => lens.reach.has(path)) ?? []);
  const senders = truth.view(subject.id, sender);
  const responsible =
    senders?.access.filter(({ lens }) => lens.funktionen.some((one) => use.senders.includes(one))) ?? [];
  // What a former Verantwortlicher once said of the time after its own is its successor's to mend.
  const time = entitled ? reads(reader) : union(responsible);
  // Outside its own time, a recipient must not learn when the sender's responsibility ends.
  if (reader === recipient && !entitled) return union([...time, ...outside([ALWAYS], reads(reader))]);
  return time;
}
