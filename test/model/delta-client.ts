// A client that keeps a copy from deltas alone, and what it must come to hold: the answers of queries.
import { epoch } from '../support/messages/index.js';
import { dateOf, DAYS } from './history.js';

/** From the day before a street opens until after the last day on which anything changes. */
export const INSTANTS = [-2, -1, ...DAYS, 7].map((day) => epoch(dateOf(day)));

export const EVENTS = `cursor nodes { ... on StammdatenEvent {
  recordedAt lokationId from kind erasure periods { from until } deltas { stammdatum from until before after } } }`;

const EVERYWHERE = `netzbetreiber { id } messstellenbetreiber { id }
  lokationsbuendel { strukturen { code positionen { lokation { lokationId } } } }`;

export const FIELDS = `fragment fields on Lokation { validFrom validUntil
  ... on Marktlokation { ${EVERYWHERE} lieferant { id } bilanzkreis spannungsebene aggregationsverantwortung
    veranschlagteJahresmenge { wert } kundeDesLieferanten { nachname } kundenanlage { lokationId }
    messlokationen { lokationId } netzlokationen { lokationId } ruhendeMarktlokationen { lokationId } }
  ... on Messlokation { ${EVERYWHERE} zaehler { geraetenummer } marktlokationen { lokationId } }
  ... on Netzlokation { ${EVERYWHERE} marktlokationen { lokationId } }
}`;

const text = (value: string) => value;
const ids = (json: string) => JSON.parse(json).map((lokationId: string) => ({ lokationId }));
const party = (id: string) => ({ id });

/** At a past `knownAt`, a query keeps the shared NeLo of a structure that the reader has lost since. A delta drops it. */
function buendelOf(buendel: any, idOf: (position: any) => string) {
  const strukturen = (buendel?.strukturen ?? [])
    .map(({ code = null, positionen }) => ({ code, ids: positionen.map(idOf) }))
    .filter((struktur) => struktur.ids.some((id) => !id.startsWith('E')))
    .sort((a, b) => a.ids[0].localeCompare(b.ids[0]));
  return strukturen.length > 0 ? strukturen : undefined;
}

/** How a delta's text reads as the field of that name in FIELDS. */
const AS_FIELD: Record<string, (value: string) => unknown> = {
  netzbetreiber: party,
  messstellenbetreiber: party,
  lieferant: party,
  bilanzkreis: text,
  spannungsebene: text,
  aggregationsverantwortung: text,
  veranschlagteJahresmenge: (json) => ({ wert: JSON.parse(json).wert }),
  kundeDesLieferanten: (json) => ({ nachname: JSON.parse(json).nachname }),
  zaehler: (json) => JSON.parse(json).map(({ geraetenummer }) => ({ geraetenummer })),
  kundenanlage: (lokationId) => ({ lokationId }),
  marktlokationen: ids,
  messlokationen: ids,
  netzlokationen: ids,
  ruhendeMarktlokationen: ids,
  lokationsbuendel: (json) => buendelOf(JSON.parse(json), ({ id }) => id),
};

/** Keyed by `ID day field`. The field `own` says that the object is the reader's on that day. */
export type Copy = Record<string, unknown>;

const daysOf = (from: string, until: string | null) =>
  INSTANTS.flatMap((at, day) => (Date.parse(from) <= at && !(Date.parse(until!) <= at) ? [day] : []));

/** Each day and field that an event's deltas speak of, with their old and new values. Undefined stands for none. */
export function cellsOf({ lokationId, deltas }: any) {
  return deltas.flatMap(({ stammdatum, from, until, before, after }) => {
    const read = (value: string | null) => (value === null ? undefined : AS_FIELD[stammdatum]!(value));
    const days = stammdatum in AS_FIELD ? daysOf(from, until) : [];
    return days.map((day) => ({ key: `${lokationId} ${day} ${stammdatum}`, before: read(before), after: read(after) }));
  });
}

export class DeltaClient {
  readonly copy: Copy = {};

  constructor(public cursor: string) {}

  apply({ cursor, nodes }: { cursor: string; nodes: any[] }) {
    for (const event of nodes.filter(({ deltas }) => deltas)) {
      for (const { key, after } of cellsOf(event)) this.copy[key] = after;
      const own = event.periods.flatMap(({ from, until }) => daysOf(from, until));
      for (const day of INSTANTS.keys()) this.copy[`${event.lokationId} ${day} own`] = own.includes(day) || undefined;
    }
    this.cursor = cursor;
  }
}

export function copyOf(slicesById: Record<string, any[]>): Copy {
  const copy: Copy = {};
  for (const [id, slices] of Object.entries(slicesById)) {
    for (const { validFrom, validUntil, ...fields } of slices) {
      const lokationsbuendel = buendelOf(fields.lokationsbuendel, ({ lokation }) => lokation.lokationId);
      const given = Object.entries({ ...fields, lokationsbuendel, own: true }).filter(
        ([, value]: any) => value && value.length !== 0,
      );
      for (const day of daysOf(validFrom, validUntil))
        for (const [field, value] of given) copy[`${id} ${day} ${field}`] = value;
    }
  }
  return copy;
}
