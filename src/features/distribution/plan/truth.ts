import { positionsOf } from '../../../domain/buendel/positions.js';
import { addTo, flatMap } from '../../../domain/groups.js';
import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import type { Buendel, Entry, Grant, Objects, ObjectState } from '../../../domain/state.js';
import type { MpId } from '../../../domain/statement.js';
import { during, inside, outside, overlay, spanAt, stack, union, type Timeline } from '../../../domain/timeline.js';
import { hasMalo, plainBuendel } from '../../../domain/told/plain-buendel.js';
import { buendelAmong, completeBuendel } from '../../../domain/view-buendel.js';
import { viewOf, type View } from '../../../domain/view.js';
import type { Funktion } from '../../../katalog/market.js';
import type { Stammdatum } from '../../../katalog/stammdatum.js';
import type { Value } from '../../../katalog/value-type.js';
import { courseOf, type Course } from './course.js';
import { BUENDEL_KEY, keyOf, PAKET_KEY, SUCCESSOR_KEY } from './data-keys.js';
import { BILLING_TO_UENB, BUENDEL_TO_SUCCESSOR, BUENDEL_TO_SUPPLIER, HANDOVER, type Route } from './route.js';
import { inStages, type Stretch } from './stretches.js';

/** A period in which a recipient is owed data. */
export interface Span extends Stretch {
  /** The values that are owed, by object type and path; see `keyOf`. A null value has no entry. */
  data: Readonly<Record<string, Value>>;
  /** The journal ID of the statement behind each value. */
  sources: Readonly<Record<string, number>>;
}

type Owing = Entry & { course?: Course };

/**
 * For each Stammdatum that tells the ÜNB a single value, the list that tells the supplier the same. A list of one item
 * stands in for the single value, which so need not be stated twice.
 */
const SINGLE_OF: Readonly<Record<string, string>> = {
  zeitreihentypUenb: 'zeitreihentypen',
  prognosedetailUenb: 'prognosedetails',
};
const AROUND = ['messlokationen', 'netzlokationen', 'technischeRessourcen', 'steuerbareRessourcen'];
const RUHENDE = 'ruhendeMarktlokationen';

/**
 * After a move, a Grundversorger has yet to find its customer. Until then it has "Keine Daten" for that supply, or the missing
 * name would hold back all that it has to say of its other supplies there.
 */
function withoutUnknownTenants(spans: Span[], { use, sender }: Route, { zuordnungen }: ObjectState): Span[] {
  if (use.sender !== 'LF') return spans;
  const unknown = zuordnungen.filter(
    ({ party, startReason }) =>
      party === sender && (startReason === 'EOG_EIN_AUSZUG' || startReason === 'EOG_NEUANLAGE'),
  );
  if (unknown.length === 0) return spans;
  return flatMap(spans, (span) => (Object.keys(span.data).length > 0 ? span : outside([span], union(unknown))));
}

/** Connected objects as of one commit. The values that a recipient is owed are taken from its own view of them. */
export class Truth {
  private readonly views = new Map<MpId, Map<string, View | undefined>>();
  /** The whole bundles that have been read, by their reader and the start of their period. */
  private readonly wholeBundles = new Map<string, Buendel[]>();

  constructor(readonly objects: Objects) {}

  view(id: string, reader: MpId): View | undefined {
    let views = this.views.get(reader);
    if (!views) this.views.set(reader, (views = new Map()));
    let view = views.get(id);
    if (!view && !views.has(id)) {
      const state = this.objects.get(id);
      views.set(id, (view = state && viewOf(state, state, reader)));
    }
    return view;
  }

  track(id: string | undefined, reader: MpId, path: string): Timeline<Entry> {
    return (id === undefined ? undefined : this.view(id, reader)?.track(path)) ?? [];
  }

  valueAt<T extends Value>(id: string | undefined, reader: MpId, path: string, at: Instant): T | undefined {
    return spanAt(this.track(id, reader, path), at)?.value as T | undefined;
  }

  /** The ID of a route's subject or, where that is a Tranche, of its MaLo. */
  marktlokationOf({ subject, sender }: Route): string | undefined {
    if (subject.objekttyp === 'MARKTLOKATION') return subject.id;
    return subject.objekttyp === 'TRANCHE'
      ? (this.track(subject.id, sender, 'marktlokation').at(-1)?.value as string)
      : undefined;
  }

  /** The periods in which a route's recipient is entitled, each with the values that it is owed. */
  on(route: Route): Span[] {
    return inStages(this.stretchesOn(route));
  }

  /** This is `on`, except that a large bundle is not cut where it changes. */
  stretchesOn(route: Route): Span[] {
    const state = this.objects.get(route.subject.id);
    if (!state) return [];
    const { use, order } = route;
    if (use.pid === HANDOVER) return this.handover(route, state);
    const entitled = this.entitled(route, state);
    if (entitled.length === 0) return [];
    const tracks = new Map<string, Timeline<Owing>>();
    if (use.kind === 'buendel') tracks.set(BUENDEL_KEY, this.buendel(route, entitled));
    for (const stammdatum of use.carried) {
      const isOwn = stammdatum.objekttyp === route.subject.objekttyp;
      if (!isOwn && stammdatum.objekttyp !== 'MARKTLOKATION') continue;
      const track = this.owed(route, isOwn ? route.subject.id : this.marktlokationOf(route), stammdatum);
      if (track.length > 0) tracks.set(keyOf(stammdatum), track);
    }
    const spans = withoutUnknownTenants(spansOf(entitled, tracks), route, state);
    // A Vorgang about an order or a bundle is owed only for the time in which that order or bundle exists.
    const needsData = order !== undefined || (use.kind === 'buendel' && use.pid !== BUENDEL_TO_SUPPLIER);
    return needsData ? spans.filter(({ data }) => Object.keys(data).length > 0) : spans;
  }

  /** The time for which a route's sender owes its recipient data. All other time is "Keine Daten". */
  private entitled(route: Route, state: ObjectState): Period[] {
    const { use, sender, recipient, subject } = route;
    const { pid } = use;
    if (pid === BUENDEL_TO_SUCCESSOR) {
      const next = successorOf(state, sender);
      return next?.value === recipient ? [{ from: next.from, until: FOREVER }] : [];
    }
    // The supplier of a Tranche gets its Abrechnungsdaten and OBIS data on the Tranche's routes, and itself sends
    // nothing about the MaLo.
    const concurrent = inside(
      periodsAs(state, recipient, use.receivers, pid !== '55672' && pid !== '55650'),
      periodsAs(state, sender, use.senders, false),
    );
    if (concurrent.length === 0) return concurrent;
    const malo = this.marktlokationOf(route);
    const where = (id: string | undefined, path: string, value?: Value): Period[] =>
      union(this.track(id, sender, path).filter((entry) => value === undefined || entry.value === value));
    // A ruhende MaLo is only a member of its Kundenanlage's bundle (AHB Strom 2.1, §5.4.5).
    const both = pid === '55173' ? concurrent : outside(concurrent, where(malo, 'kundenanlage'));
    if (pid === '55688') return inside(both, where(malo, 'messstellenbetreiber'));
    if (!BILLING_TO_UENB.includes(pid)) return both;
    // A time without a supplier is "Keine Daten", so that the last one is no longer charged (AHB Strom 2.1, §5.4.3).
    // Where nobody has said who aggregates, the Vorgang is owed, and waits for that.
    const supplied = inside(
      outside(both, where(malo, 'aggregationsverantwortung', 'NB')),
      where(subject.id, 'lieferant'),
    );
    const balanced = outside(supplied, where(malo, 'status', 'STILLGELEGT'));
    if (subject.objekttyp === 'TRANCHE') return balanced;
    return (pid === '55674' ? inside : outside)(balanced, where(malo, 'energierichtung', 'ERZEUGUNG'));
  }

  private owed(
    { use, sender, recipient, order }: Route,
    id: string | undefined,
    { path, type }: Stammdatum,
  ): Timeline<Entry> {
    const track = this.track(id, recipient, path);
    if (order !== undefined) {
      const key = `${recipient}/${order}`;
      return track.flatMap((entry) => {
        const value = (entry.value as Readonly<Record<string, Value | null>>)[key];
        return value ? [{ ...entry, value }] : [];
      });
    }
    const readable = (): Period[] =>
      union((id ? this.view(id, recipient)?.access : undefined)?.filter(({ lens }) => lens.reach.has(path)) ?? []);
    // Where suppliers share an object, the NB reads the newest value of any of them. Each supplier sends only its own.
    if (use.sender === 'LF') return inside(this.track(id, sender, path), readable());
    if (path === 'verguetungsempfaenger' && use.pid === '55616') {
      // The Vergütungsempfänger is Muss for the MaLo too, but the supplier of a Tranche reads only that of its Tranche.
      const tranchen = new Set(
        this.track(id, recipient, 'tranchen').flatMap(({ value }) => value as readonly string[]),
      );
      return overlay([...[...tranchen].flatMap((tranche) => this.track(tranche, recipient, path)), ...track]);
    }
    if (path === 'ablesekarte' && use.pid === '55653') {
      const hidden = outside(inside(this.track(id, sender, path), readable()), track);
      return overlay([...inside(this.cardsToCustomer(id, recipient), hidden), ...track]);
    }
    if (!SINGLE_OF[path]) return track;
    const singles = this.track(id, sender, SINGLE_OF[path]).flatMap((entry) => {
      const [value, second] = entry.value as readonly Value[];
      const fits = type.kind === 'enum' && (type.allowed?.includes(value as string) ?? true);
      return second === undefined && fits ? [{ ...entry, value: value! }] : [];
    });
    return overlay([...inside(singles, readable()), ...track]);
  }

  /** The Ablesekarte is Muss. Where it still names a former tenant, the supplier is told its own customer instead. */
  private cardsToCustomer(melo: string | undefined, supplier: MpId): Timeline<Entry> {
    const cards = flatMap(this.track(melo, supplier, 'marktlokationen'), (link) =>
      flatMap(link.value as readonly string[], (malo) =>
        during(this.track(malo, supplier, 'korrespondenzanschriftKundeDesLieferanten'), link),
      ),
    );
    return overlay(cards).map((entry) => {
      const { telefon: _telefon, email: _email, ...value } = entry.value as Readonly<Record<string, Value>>;
      return { ...entry, value };
    });
  }

  /**
   * The bundle that a route's recipient is owed. A supplier gets one Vorgang for each of its MaLos, with the objects
   * that serve that MaLo.
   */
  private buendel({ use, recipient, subject: { id } }: Route, entitled: readonly Period[]): Owing[] {
    if (use.pid !== BUENDEL_TO_SUPPLIER) {
      return completeBuendel(this.view(id, recipient)).map((entry) => {
        const { from, until, source } = entry;
        if (!('series' in entry)) return { from, until, source, value: this.wholeBuendel(id, recipient, entry) };
        const course = courseOf(entry.series);
        return { from, until, source, course, value: course.at(from) };
      });
    }
    const ruhende = this.track(id, recipient, RUHENDE);
    const malos = new Set([id, ...ruhende.flatMap(({ value }) => value as readonly string[])]);
    const edges = [
      ...ruhende,
      ...[...malos].flatMap((malo) => AROUND.flatMap((path) => this.track(malo, recipient, path))),
    ];
    const ever = new Set([id, ...edges.flatMap(({ value }) => value as readonly string[])]);
    const track = buendelAmong(this.view(id, recipient), ever);
    return inside(stack([...track, ...edges]), entitled).flatMap(({ from, until }) => {
      const entry = spanAt(track, from);
      if (!entry) return [];
      const linked = (malo: string, path: string): string[] =>
        this.valueAt<string[]>(malo, recipient, path, from) ?? [];
      const around = new Set(
        [id, ...linked(id, RUHENDE)].flatMap((malo) => [malo, ...AROUND.flatMap((path) => linked(malo, path))]),
      );
      const strukturen = (entry.value as Buendel).strukturen
        .map((struktur) => ({ ...struktur, positionen: struktur.positionen.filter((one) => around.has(one.id)) }))
        .filter((struktur) =>
          positionsOf({ strukturen: [struktur] }).some(({ objekttyp }) => objekttyp !== 'NETZLOKATION'),
        );
      return [{ from, until, source: entry.source, value: plainBuendel({ strukturen }) }];
    });
  }

  /** A party sees the same bundle at each of its MaLos, so they share one value, which only the first of them reads. */
  private wholeBuendel(id: string, recipient: MpId, entry: Entry): Buendel {
    const key = `${recipient} ${entry.from}`;
    let buendel = this.wholeBundles.get(key)?.find((one) => hasMalo(one, id));
    if (!buendel) addTo(this.wholeBundles, key, (buendel = plainBuendel(entry.value as Buendel)));
    return buendel;
  }

  /** What a 55691 tells those who will deal with the next NB: one open period from the day of the handover. */
  private handover({ use, sender, recipient }: Route, state: ObjectState): Span[] {
    const next = successorOf(state, sender);
    if (!next || during(periodsAs(state, recipient, use.receivers, true), next).length === 0) return [];
    const paket = spanAt(state.tracks.paketId ?? [], next.from) ?? spanAt(state.tracks.paketId ?? [], next.from - 1);
    return [
      {
        from: next.from,
        until: FOREVER,
        data: { [SUCCESSOR_KEY]: next.value, ...(paket && { [PAKET_KEY]: paket.value }) },
        sources: { [SUCCESSOR_KEY]: next.source, ...(paket && { [PAKET_KEY]: paket.source }) },
      },
    ];
  }
}

/** The tenure of the NB that follows the sender's last. */
function successorOf({ tracks }: ObjectState, sender: MpId): Entry | undefined {
  const tenures = tracks.netzbetreiber ?? [];
  const last = tenures.findLastIndex(({ value }) => value === sender);
  return last < 0 ? undefined : tenures[last + 1];
}

function periodsAs(
  state: ObjectState,
  party: MpId,
  funktionen: readonly Funktion[],
  alsoThroughTranche: boolean,
): Period[] {
  const grants: readonly Grant[] = Object.hasOwn(state.grants, party) ? state.grants[party]! : [];
  return union(
    grants.filter(
      (grant) =>
        (alsoThroughTranche || !grant.throughTranche) && grant.funktionen.some((one) => funktionen.includes(one)),
    ),
  );
}

function spansOf(entitled: readonly Period[], tracks: ReadonlyMap<string, Timeline<Owing>>): Span[] {
  return inside(stack<Period>(flatMap([entitled, ...tracks.values()], (track) => track)), entitled).map(
    ({ from, until }) => {
      const data: Record<string, Value> = {};
      const sources: Record<string, number> = {};
      let course: Course | undefined;
      for (const [key, track] of tracks) {
        const entry = spanAt(track, from);
        if (!entry) continue;
        data[key] = entry.value;
        sources[key] = entry.source;
        course ??= entry.course;
      }
      return { from, until, data, sources, course };
    },
  );
}
