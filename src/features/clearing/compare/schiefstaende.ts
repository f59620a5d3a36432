import { ALWAYS, type Instant, type Period } from '../../../domain/period.js';
import { ZUORDNUNG_PATHS } from '../../../domain/rights.js';
import type { MpId } from '../../../domain/statement.js';
import { germanDay } from '../../../domain/time.js';
import { coalesce, inside, outside, spanAt, stack, union } from '../../../domain/timeline.js';
import type { Told } from '../../../domain/told/told.js';
import { OPERATOR, partiesAt, type Reader } from '../../../domain/view.js';
import { addWerktage, atGermanHour } from '../../../domain/werktage.js';
import { isAbrechnungsdaten, isCritical } from '../../../katalog/clearing.js';
import { CRITICAL_NOTICE_WERKTAGE } from '../../../katalog/fristen.js';
import { ROLLE_OF, type Objekttyp } from '../../../katalog/market.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { Content } from '../../distribution/plan/content.js';
import { routesOf, type Route } from '../../distribution/plan/route.js';
import { heldOn } from '../../distribution/plan/told-on-route.js';
import { splitKey, type Truth } from '../../distribution/plan/truth.js';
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

/** The Schiefstände of an object that a reader may see: on its own routes, and only in what it may read or was told. */
export function schiefstaendeOf(lokationId: string, situation: Situation, reader: Reader): Schiefstand[] {
  const { truth, told, version, sendFor } = situation;
  return routesAbout(lokationId, situation).flatMap((route) => {
    const { sender, recipient } = route;
    if (![OPERATOR, sender, recipient].includes(reader)) return [];
    const content = new Content(route, truth, version);
    const [owed, held] = [truth.on(route), heldOn(route, told)];
    // A hub that works for some parties does not see what two others tell each other.
    const seesTraffic = sendFor.length === 0 || sendFor.includes(sender) || sendFor.includes(recipient);
    const differences = [
      ...(seesTraffic ? toldDifferences(content, owed, held) : []),
      ...reportedDifferences(content, owed, held, situation.objectionsOn(route)),
    ];
    return differences.flatMap((difference) => shown(difference, route, situation, reader));
  });
}

function shown({ key, ...difference }: Difference, route: Route, situation: Situation, reader: Reader): Schiefstand[] {
  const { truth } = situation;
  const { objekttyp, path } = splitKey(key);
  const malo = truth.marktlokationOf(route);
  const lokationId = objekttyp === route.subject.objekttyp ? route.subject.id : malo!;
  const about = { lokationId, objekttyp, path, route };
  const track = truth.track(lokationId, reader, path);
  const prognose = truth.track(malo, reader, 'prognosegrundlage');
  const announced = isAbrechnungsdaten(route.use.pid) && difference.kind.includes('TOLD');

  const visible = inside([difference], visibleTime(about, difference.truth !== undefined, situation, reader));
  const pieces = inside(stack<Period>([...visible, ...track, ...prognose]), visible).map(
    ({ from, until }): Schiefstand => {
      const critical = isCritical(objekttyp, path, spanAt(prognose, from)?.value);
      const source = difference.truth === undefined ? undefined : spanAt(track, from)?.source || undefined;
      return { ...difference, ...about, from, until, critical, source };
    },
  );
  return coalesce(pieces, (a, b) => a.critical === b.critical && a.source === b.source).map((piece) =>
    piece.critical && announced
      ? { ...piece, due: atGermanHour(addWerktage(germanDay(piece.from), -CRITICAL_NOTICE_WERKTAGE), 24) }
      : piece,
  );
}

function visibleTime(
  { lokationId, path, route }: Pick<Schiefstand, 'lokationId' | 'path' | 'route'>,
  entitled: boolean,
  { truth, sendFor }: Situation,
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
  if (reader !== sender || sendFor.includes(sender)) return time;

  // A sender must not learn here who holds a role, or until when, if it may not read that.
  const rolePaths = use.receivers.map((one) => ZUORDNUNG_PATHS[ROLLE_OF[one] as keyof typeof ZUORDNUNG_PATHS]);
  // The supplier of a MeLo, NeLo, TR or SR is named on the MaLos that it serves.
  const malos = truth.track(subject.id, sender, 'marktlokationen').flatMap(({ value }) => value as readonly string[]);
  const views = [...new Set([subject.id, ...malos])].flatMap((id) => truth.view(id, sender) ?? []);
  const known = views.flatMap((view) => {
    const holders = Object.values(ZUORDNUNG_PATHS).flatMap((one) => view.track(one));
    return stack<Period>([...view.access, ...holders]).filter(({ from }) => {
      const lens = spanAt(view.access, from)?.lens;
      if (lens?.funktionen.includes('NB')) return true;
      if (entitled) return partiesAt(view, from).some(({ party }) => party === recipient);
      return rolePaths.every((one) => lens?.reach.get(one) === 'all');
    });
  });
  return inside(time, union(known));
}
