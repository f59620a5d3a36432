import { BUENDEL } from '../../domain/edges.js';
import { equal } from '../../domain/equal.js';
import { groupBy } from '../../domain/groups.js';
import { nestedFieldsOf } from '../../domain/nest.js';
import { FOREVER, type Period } from '../../domain/period.js';
import type { Demand } from '../../domain/report.js';
import { ZUORDNUNG_PATHS } from '../../domain/rights.js';
import type { Values } from '../../domain/statement.js';
import { byStart, coalesce, during, inside, outside, spanAt, stack, union } from '../../domain/timeline.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { OBJECT_FIELDS, type PushInput } from '../../hub/intake/read-push.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import { findStates } from '../../store/read/find-states.js';
import { findVorgangHeaders } from '../../store/read/find-vorgaenge.js';
import type { Sql } from '../../store/sql.js';
import type { Route } from '../distribution/plan/route.js';
import { keyOf } from '../distribution/plan/data-keys.js';
import { Truth, type Span } from '../distribution/plan/truth.js';
import type { AnfrageContent } from './anfrage-content.js';
import { routesAbout, type Situation } from './compare/schiefstaende.js';
import { loadSituations } from './situations.js';
import type { AnfrageRow } from './store/entities.js';

/** A supplier sees only a part of a bundle, and a role changes by a process of its own. */
const NEVER_TAKEN_OVER = new Set<string>([BUENDEL, ...Object.values(ZUORDNUNG_PATHS)]);

/** The expected values as pushes, for the time in which the asker is entitled to them and they do not hold yet. */
export async function pushesFor(
  sql: Sql,
  row: AnfrageRow,
  content: AnfrageContent,
  situation: Situation,
  untilNextChange: boolean,
): Promise<Pick<PushInput, 'lokationId' | 'zeitscheiben'>[]> {
  const { demands, erwartet, lokationen } = content;
  const refusal = (why: string): HubError =>
    new HubError('BAD_USER_INPUT', `zeitscheiben: ${why}. Give the change, or an empty list if you have made it.`);
  if (demands.length === 0) throw refusal('This Anfrage expects no other value');
  const owed = owedTo(row, content, situation);
  if (inside(demands, union(owed)).length === 0)
    throw refusal(`This Anfrage is about a time in which ${row.sender} is not entitled, so the hub takes nothing over`);
  // An asker without a copy expects the whole data set. What held when it asked must not undo a change made since.
  const truth = await truthAsOf(sql, [...situation.truth.objects.keys()], row.vorgang);
  const owedThen = owedTo(row, content, { ...situation, truth });
  const asked = demands.flatMap((demand) => outside([demand], union(owedThen.filter((span) => meets(span, demand)))));
  const wanted = unmet(untilNextChange ? beforeNextChange(asked, owed) : asked, owed);
  const barred = wanted.find(({ path }) => NEVER_TAKEN_OVER.has(path));
  if (barred) throw refusal(`The hub takes no ${barred.path} over from an Anfrage`);

  return [...groupBy(wanted, ({ objekttyp }) => objekttyp)].flatMap(([objekttyp, own]) => {
    const lokation = lokationen.find((one) => one.objekttyp === objekttyp);
    const field = Object.entries(OBJECT_FIELDS).find(([, type]) => type === objekttyp)![0];
    const zeitscheiben = stack(own).map(({ from, until, spans }) => {
      // A detail of a device is pushed inside the list of devices.
      const lists = spans.flatMap(({ path }) => findStammdatum(objekttyp, path)?.within ?? []);
      const stated = spanAt(erwartet, from)?.values?.get(objekttyp) ?? {};
      const values: Values = Object.fromEntries([
        ...lists.map((path) => [path, stated[path]]),
        ...spans.map(({ path, value }) => [path, value]),
      ]);
      const nested = nestedFieldsOf(objekttyp).map(({ name, pick }) => [name, pick(values)]);
      return {
        from,
        until: until === FOREVER ? null : until,
        [field]: Object.fromEntries(nested.filter(([, value]) => value !== undefined)),
      };
    });
    return lokation ? [{ lokationId: lokation.id, zeitscheiben }] : [];
  });
}

/**
 * A Bearbeitungsstand may announce a change only if there is one: what the asker is owed has changed since the Vorgang that
 * it objects to, or since its Anfrage, or is what it expects because the change crossed the Anfrage.
 */
export async function requireChange(
  hub: Hub,
  sql: Sql,
  row: AnfrageRow,
  content: AnfrageContent,
  before: Situation,
): Promise<void> {
  // The data of a PID that is only recorded is not kept by Stammdatum, so the hub cannot tell a change.
  if (content.change.kind === 'recorded') return;
  const now = (await loadSituations(hub, sql, [row.object], Date.now()))(row.object);
  const owed = owedTo(row, content, now);
  if (inside(content.demands, union(owed)).length > 0 && unmet(content.demands, owed).length === 0) return;

  const lokationIds = [...before.truth.objects.keys(), ...now.truth.objects.keys()];
  const then = await truthAsOf(sql, lokationIds, row.answers ?? row.vorgang);
  const routes = [now, { ...now, truth: then }].flatMap((situation) => routesTo(row, situation));
  if (routes.some((route) => !equal(valuesIn(then.on(route)), valuesIn(now.truth.on(route))))) return;
  throw new HubError(
    'BAD_USER_INPUT',
    `zeitscheiben: nothing that ${row.sender} is owed of ${row.object} has changed since it asked, so no change would follow. Give a change in its time, or decide on REFUSE.`,
  );
}

function routesTo({ object, sender: asker, recipient: verantwortlicher }: AnfrageRow, situation: Situation): Route[] {
  return routesAbout(object, situation).filter(
    ({ sender, recipient }) => sender === verantwortlicher && recipient === asker,
  );
}

/** What the asker is owed by the PID that it asks about. */
function owedTo(row: AnfrageRow, { change }: AnfrageContent, situation: Situation): Span[] {
  return routesTo(row, situation).flatMap((route) => (route.use.pid === change.pid ? situation.truth.on(route) : []));
}

const meets = ({ data }: Span, demand: Demand): boolean => equal(data[keyOf(demand)], demand.value);

function unmet(demands: readonly Demand[], owed: readonly Span[]): Demand[] {
  return demands.flatMap((demand) => inside([demand], union(owed.filter((span) => !meets(span, demand)))));
}

/**
 * Ends each demand where its Stammdatum next changes. An asker that was told of a later change expects its value in two
 * periods, so all demands for one Stammdatum end at the same change.
 */
function beforeNextChange(demands: readonly Demand[], owed: readonly Span[]): Demand[] {
  return [...groupBy(demands, keyOf)].flatMap(([key, own]) => {
    const from = Math.min(...own.map((demand) => demand.from));
    const held = during(owed.toSorted(byStart), { from, until: FOREVER });
    const next = held.find(({ data }) => !equal(data[key], held[0]!.data[key]));
    return own.flatMap((demand) => during([demand], { from, until: next?.from ?? FOREVER }));
  });
}

/** The values of spans without their sources, as a push that repeats a value is no change. */
function valuesIn(spans: readonly Span[]): (Period & Pick<Span, 'data'>)[] {
  return coalesce(
    spans.map(({ from, until, data }) => ({ from, until, data })),
    (a, b) => equal(a.data, b.data),
  );
}

/** The objects as the hub knew them when it had taken in this Vorgang. */
async function truthAsOf(sql: Sql, lokationIds: readonly string[], vorgang: number): Promise<Truth> {
  const { known: knownAt } = (await findVorgangHeaders(sql, [vorgang]))[0]!;
  const found = await findStates(
    sql,
    [...new Set(lokationIds)].map((id) => ({ id, knownAt })),
  );
  return new Truth(new Map(found.flatMap(({ states }) => (states ? [[states.known.id, states.known] as const] : []))));
}
