import { BUENDEL } from '../../../domain/edges.js';
import type { Problem } from '../../../domain/problem.js';
import type { Report, ReportedPeriod } from '../../../domain/report.js';
import type { Values } from '../../../domain/statement.js';
import { plainBuendel } from '../../../domain/told/plain-buendel.js';
import { component, type Segment } from '../../../edifact/segment.js';
import { acceptanceIn, type AnfrageKind } from '../../../katalog/clearing.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { changesAnsweredBy, type ChangePid } from '../../../katalog/pids/change-pids.js';
import { dataGroupsOf, findSegment, isSegment } from '../segments.js';
import { readValues } from '../values/read-values.js';
import { mentionsIn, Vorgang } from '../vorgang.js';
import { BUENDEL_QUALIFIERS } from '../write/buendel.js';
import { readZeitraeume, type Zeitraum } from '../zeitraeume.js';
import { readStrukturen } from './strukturen.js';

export const AXES = {
  erwartet: { quality: 'ERWARTET', periods: ['Z48', 'Z55'] },
  imSystem: { quality: 'IM_SYSTEM_VORHANDEN', periods: ['Z47', 'Z54'] },
} as const;

type Axis = (typeof AXES)[keyof typeof AXES];

/** The PID of the Paket-ID, whose one period has no Zeitraum-ID. */
export const PAKET_ID = '55691';
export const DATENCLEARING = 'Z88';

/** The answer in an STS+E01. */
export interface AnswerCode {
  /** The period of the answered Vorgang that the code is about; '' for all of that Vorgang. */
  zeitraumId: string;
  code: string;
  ebd: string;
}

export function readAnswerCodes(segments: readonly Segment[]): AnswerCode[] {
  return segments
    .filter((segment) => isSegment(segment, 'STS', 'E01'))
    .map((sts) => ({ zeitraumId: component(sts, 2, 3), code: component(sts, 2), ebd: component(sts, 2, 1) }));
}

/** The change that a Rückmeldung or an Anfrage belongs to, if the market has a Datenclearing for it. */
export function clearedChangeOf(pid: string): ChangePid | undefined {
  return changesAnsweredBy(pid).find(({ ebd }) => Object.keys(ebd).length > 0);
}

/** Whether a Vorgang is an Anfrage or a Rückmeldung. Undefined for one that takes all periods over without remark. */
export function anfrageKindOf({ header, head }: Vorgang): AnfrageKind | undefined {
  if (header.kategorie === DATENCLEARING) return 'ANFRAGE';
  return readAnswerCodes(head).some(({ code, ebd }) => code !== acceptanceIn(ebd)) ? 'RUECKMELDUNG' : undefined;
}

/** What a Berechtigter expects and has in its system. What cannot be read is left out, and adds to `problems`. */
export function readReport(vorgang: Vorgang, change: ChangePid): Report {
  return { erwartet: readAxis(vorgang, change, AXES.erwartet), imSystem: readAxis(vorgang, change, AXES.imSystem) };
}

/** Warnings on what cannot be read in a report. A report changes no value, so that is no reason to refuse it. */
export function reportWarnings({ header, segments, pid, sender, recipient }: Vorgang, change: ChangePid): Problem[] {
  const scratch = new Vorgang(header, segments, pid, sender, recipient, mentionsIn(segments), []);
  readReport(scratch, change);
  const distinct = new Map(scratch.problems.map((problem) => [`${problem.segment} ${problem.message}`, problem]));
  return [...distinct.values()].map((problem) => ({ ...problem, severity: 'WARNING' }));
}

function readAxis(vorgang: Vorgang, change: ChangePid, axis: Axis): ReportedPeriod[] {
  if (!axis.periods.some((qualifier) => findSegment(vorgang.head, 'RFF', qualifier))) return [];
  const zeitraeume = readZeitraeume(vorgang, axis.periods) ?? [];
  const valuesIn = change.kind === 'buendel' ? bundlesOf(vorgang, axis) : valuesOf(vorgang, change, axis, zeitraeume);
  return zeitraeume.map((zeitraum) => {
    const { from, until, valid } = zeitraum;
    return { from, until, values: valid ? valuesIn(zeitraum) : null };
  });
}

type ValuesIn = (zeitraum: Zeitraum) => Map<Objekttyp, Values>;

function valuesOf(vorgang: Vorgang, change: ChangePid, { quality }: Axis, zeitraeume: Zeitraum[]): ValuesIn {
  const { pid, header, segments, sender, problems } = vorgang;
  const { version } = header.type;
  if (change.kind !== 'values' || !version || !change.versions.includes(version)) return () => new Map();
  const idOf = ({ id }: Zeitraum): string => (change.pid === PAKET_ID ? '' : id);
  const read = readValues(segments, {
    pid,
    version,
    quality,
    recipient: sender,
    zeitraumIds: zeitraeume.filter(({ valid }) => valid).map(idOf),
    periods: new Map(zeitraeume.map((zeitraum) => [idOf(zeitraum), zeitraum])),
    decimalMark: header.service.decimalMark,
  });
  for (const problem of read.problems) problems.push(problem);
  return (zeitraum) =>
    new Map([...read.values].map(([objekttyp, byId]) => [objekttyp, stated(byId.get(idOf(zeitraum)) ?? {})]));
}

/** The values that say something: without nulls, and without an order that has no data. */
export function stated(values: Values): Values {
  const isStated = (value: unknown): boolean =>
    value !== null && !(typeof value === 'object' && Object.values(value).some((part) => part === null));
  return Object.fromEntries(Object.entries(values).filter(([, value]) => isStated(value)));
}

function bundlesOf(vorgang: Vorgang, { quality }: Axis): ValuesIn {
  const [structure, position] = BUENDEL_QUALIFIERS[quality];
  const all = dataGroupsOf(vorgang.segments);
  const namedIn = (groups: typeof all): Set<string> =>
    new Set(groups.flatMap(({ segments }) => segments.map((segment) => component(segment, 0, 1))));
  return (zeitraum) => {
    const inPeriod = all.filter(({ seq }) => component(seq, 1) === zeitraum.id);
    const own = inPeriod.filter(({ seq }) => [structure, position].some((code) => code === component(seq, 0)));
    if (own.length === 0) return new Map();
    // The two timelines number their periods alike, and a LOC does not say to which it belongs.
    const [here, anywhere] = [namedIn(own), namedIn(inPeriod)];
    const members = vorgang.mentions.filter(
      ({ id, zeitraumId }) => zeitraumId === zeitraum.id && (here.has(id) || !anywhere.has(id)),
    );
    const asValid = own.map(({ seq, segments }) => ({
      seq: { ...seq, elements: [[BUENDEL_QUALIFIERS.GUELTIG[component(seq, 0) === structure ? 0 : 1]]] },
      segments,
    }));
    const strukturen = readStrukturen(vorgang, zeitraum, members, asValid);
    return new Map([['MARKTLOKATION', { [BUENDEL]: plainBuendel({ strukturen }) }]]);
  };
}
