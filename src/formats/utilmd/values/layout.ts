import { GROUP_KEYS, GROUPS, qualifierOf, type Group, type GroupKey, type Quality } from '../../../katalog/groups.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { CHANGE_PIDS, changesAnsweredBy } from '../../../katalog/pids/change-pids.js';
import { STAMMDATEN } from '../../../katalog/stammdaten/index.js';
import type { Place, Placement, Stammdatum } from '../../../katalog/stammdatum.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { indexPatterns, type PatternIndex } from './pattern-index.js';
import { compilePattern, type Pattern, type Target } from './pattern.js';

/** A Stammdatum as one PID carries it. */
export interface Entry extends Target {
  stammdatum: Stammdatum;
  placement: Placement;
  patterns: readonly Pattern[];
  whenEmpty?: readonly Pattern[];
}

export interface GroupLayout extends Group {
  key: GroupKey;
  tag: string;
  qualifier: string;
  objekttyp: Objekttyp;
  /** The group's Stammdaten. In a group that repeats, the first is the list and the others are `within` it. */
  entries: readonly Entry[];
  patternsFor: PatternIndex;
}

/** The catalogue as look-up tables for one PID, version and quality. */
export interface Layout {
  objekttyp: Objekttyp;
  /** The Stammdaten that the PID carries. The index of each is its slot. */
  entries: readonly Entry[];
  /** The PID's groups in the order of the MIG, by tag and qualifier: `SEQ+Z01`. */
  groups: ReadonlyMap<string, GroupLayout>;
  /** The PID's data belongs to one order, which two references of the Vorgang name. */
  perOrder: boolean;
}

/** The RFF qualifiers that name an order: by the message, and by the Vorgang in it, that confirmed the order. */
export const ORDER_REFERENCES = ['Z42', 'Z43'] as const;

/** The compiled layouts, so that the catalogue is searched once for each PID and not for each Vorgang. */
const layouts = new Map<string, Layout>();

/** The layout of a change of values, or of its Rückmeldung, compiled on first use. */
export function layoutOf(pid: string, version: FormatVersion, quality: Quality): Layout {
  const key = `${pid} ${version} ${quality}`;
  let layout = layouts.get(key);
  if (!layout) layouts.set(key, (layout = compile(pid, version, quality)));
  return layout;
}

function compile(pid: string, version: FormatVersion, quality: Quality): Layout {
  const change = CHANGE_PIDS.get(pid) ?? changesAnsweredBy(pid)[0];
  const objekttyp = change?.objekttypen[0];
  if (change?.kind !== 'values' || !objekttyp) throw new Error(`The catalogue places no values in a ${pid}.`);
  const carried = STAMMDATEN.filter(
    ({ pids, informativeIn }) =>
      pids.includes(change.pid) || (quality === 'INFORMATIV' && informativeIn?.includes(change.pid)),
  );
  return layoutFor(objekttyp, carried, version, quality);
}

/** The layout of any choice of Stammdaten. Those that the version lacks are left out. */
export function layoutFor(
  objekttyp: Objekttyp,
  stammdaten: readonly Stammdatum[],
  version: FormatVersion,
  quality: Quality,
): Layout {
  const inVersion = ({ versions }: Place | Stammdatum): boolean => versions?.includes(version) ?? true;
  const carried = stammdaten.filter(inVersion);
  const entries: Entry[] = [];
  const groups = new Map<string, GroupLayout>();
  for (const key of GROUP_KEYS) {
    const qualifier = key === 'IDE' ? '24' : qualifierOf(key, quality);
    if (qualifier === undefined) continue;
    const first = entries.length;
    for (const stammdatum of carried) {
      const { utilmd: placement, path: name, type, within } = stammdatum;
      if (placement?.group !== key) continue;
      const ofItem = GROUPS[key].repeats && !within && type.kind === 'list';
      const target = { slot: entries.length, name, type: ofItem ? type.item : type };
      const compiled = (places: readonly Place[]): Pattern[] =>
        places.filter(inVersion).map((place) => compilePattern(place, target));
      const whenEmpty = placement.whenEmpty?.every(inVersion) ? compiled(placement.whenEmpty) : undefined;
      entries.push({ ...target, stammdatum, placement, patterns: compiled(placement.places), whenEmpty });
    }
    const own = entries.slice(first);
    if (!own[0]) continue;
    const tag = key.slice(0, 3);
    groups.set(`${tag}+${qualifier}`, {
      ...GROUPS[key],
      key,
      tag,
      qualifier,
      objekttyp: own[0].stammdatum.objekttyp,
      entries: own,
      patternsFor: indexPatterns(patternsOf(own)),
    });
  }
  return { objekttyp, entries, groups, perOrder: carried.some(({ perOrder }) => perOrder) };
}

/** All patterns that may stand in a group. A head that several places share comes once. */
export function patternsOf(entries: readonly Pick<Entry, 'patterns' | 'whenEmpty'>[]): Pattern[] {
  const own = entries.flatMap(({ patterns, whenEmpty = [] }) => [...patterns, ...whenEmpty]);
  const heads = own.flatMap(({ head }) => head ?? []);
  return [...own, ...new Map(heads.map((head) => [JSON.stringify([head.tag, head.literals]), head])).values()];
}
