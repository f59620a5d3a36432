import { FOREVER, type Period } from '../../../domain/period.js';
import { error, hasError, type Problem } from '../../../domain/problem.js';
import type { MpId, Values } from '../../../domain/statement.js';
import { quote } from '../../../edifact/problem.js';
import { component, type Segment } from '../../../edifact/segment.js';
import type { Quality } from '../../../katalog/groups.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { RecordValue, Value } from '../../../katalog/value-type.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { isSegment } from '../segments.js';
import { layoutOf, ORDER_REFERENCES, type Entry, type GroupLayout, type Layout } from './layout.js';
import { matches } from './pattern.js';
import { faultOf, hasRoom, readGroup, unmapped, type ReadContext, type Slots } from './read-group.js';
import { QUALITY_OF, splitGroups, type SegmentGroup } from './split-groups.js';

export interface ValuesOptions {
  /** The PID of a change of values, or of its Rückmeldung. */
  pid: string;
  version: FormatVersion;
  /** The Vorgang's recipient. In a Vorgang about an order, it is the party that ordered. */
  recipient: MpId;
  /** The Zeitraum-IDs with data of the wanted quality, oldest first. `['']` where the groups refer to no period. */
  zeitraumIds: readonly string[];
  /** The bounds of all periods, those without data too, by Zeitraum-ID. The Differenz-Netznutzung needs them. */
  periods?: ReadonlyMap<string, Period>;
  /** The quality of the data to read; valid data by default. */
  quality?: Quality;
}

/** A Vorgang's values by object type and then by Zeitraum-ID. A Vorgang has at most one object of each type. */
export type ValuesByPeriod = Map<Objekttyp, Map<string, Values>>;

/** Gathers the values of one Vorgang. */
interface Gathering extends ReadContext {
  options: ValuesOptions;
  layout: Layout;
  byPeriod: Map<string, Slots>;
  /** The values that hold in every period of the Vorgang. */
  throughout: Slots;
  objekttypen: Set<Objekttyp>;
}

/**
 * The Stammdaten that a Vorgang states in one quality. What its PID carries and it omits is null, unless it is sent
 * only on a change. A Tranche beside a Marktlokation is there only if the Vorgang has a group for it.
 */
export function readValues(
  segments: readonly Segment[],
  options: ValuesOptions & { decimalMark: string },
): { values: ValuesByPeriod; problems: Problem[] } {
  const { pid, version, decimalMark, quality = 'GUELTIG' } = options;
  const layout = layoutOf(pid, version, quality);
  const gathering: Gathering = {
    useCase: `${pid} (${version})`,
    decimalMark,
    problems: [],
    options,
    layout,
    byPeriod: new Map(options.zeitraumIds.map((id) => [id, []])),
    throughout: [],
    objekttypen: new Set([layout.objekttyp]),
  };
  const { loose, groups } = splitGroups(segments);
  const order = layout.perOrder ? takeOrder(loose, segments[0], gathering) : '';
  // A Rückmeldung explains itself in free text, which is no Stammdatum.
  const data = quality === 'GUELTIG' ? loose : loose.filter((segment) => component(segment, 0) !== 'ACB');
  readGroup(layout.groups.get('IDE+24'), data, gathering.throughout, gathering);

  for (const found of groups) {
    const group = layout.groups.get(found.key);
    if (group) gather(group, found, gathering);
    else if (!isOfOtherQuality(found.key, quality))
      unmappedGroup(found, `is no group of a ${gathering.useCase}`, gathering);
  }
  return { values: collect(gathering, `${options.recipient}/${order}`), problems: gathering.problems };
}

/**
 * Whether a group belongs to another quality that may stand in the same Vorgang. Beside valid data, only informative
 * data may.
 */
function isOfOtherQuality(key: string, wanted: Quality): boolean {
  const quality = QUALITY_OF.get(key);
  return wanted === 'GUELTIG' ? quality === 'INFORMATIV' : quality !== undefined && quality !== wanted;
}

function takeOrder(loose: Segment[], ide: Segment | undefined, { problems, useCase }: Gathering): string {
  return ORDER_REFERENCES.map((qualifier) => {
    const index = loose.findIndex((segment) => isSegment(segment, 'RFF', qualifier));
    const [segment] = index < 0 ? [] : loose.splice(index, 1);
    const reference = segment ? component(segment, 0, 1) : '';
    if (reference === '') {
      const message = `A ${useCase} needs RFF+${qualifier}, which names the order that its data belongs to. Add it.`;
      problems.push(error('MISSING_SEGMENT', message, (segment ?? ide)?.position));
    }
    return reference;
  }).join('/');
}

function unmappedGroup({ opener, segments }: SegmentGroup, why: string, gathering: Gathering): void {
  const more = segments.filter((segment) => segment !== opener).length;
  const rest = more === 0 ? '' : `, with the ${more === 1 ? 'segment' : `${more} segments`} in it,`;
  unmapped(gathering, opener, `${quote(opener.text)}${rest} ${why}`);
}

function gather(group: GroupLayout, found: SegmentGroup, gathering: Gathering): void {
  const main = group.entries[0] as Entry;
  const ownPeriod = main.placement.ownPeriod ? gathering.options.periods?.get(found.reference) : undefined;
  const target = ownPeriod ? gathering.throughout : periodOf(found, gathering);
  if (!target) return;
  gathering.objekttypen.add(group.objekttyp);

  const slots: Slots = group.repeats ? [] : target;
  if (ownPeriod)
    slots[main.slot] =
      ownPeriod.until === FOREVER ? { from: ownPeriod.from } : { from: ownPeriod.from, until: ownPeriod.until };
  const before = gathering.problems.length;
  readGroup(group, found.segments, slots, gathering);
  if (gathering.problems.length > before && hasError(gathering.problems.slice(before))) return;

  for (const { slot, type, name } of group.entries) {
    const value = slots[slot] ?? (group.repeats && slot === main.slot && slots.length > 0 ? {} : undefined);
    const fault = typeof value === 'object' ? faultOf(type, value, name) : undefined;
    if (fault === undefined) continue;
    // A group that says "none" has to name a role and an Auftraggeber all the same. They are no value.
    if (saysNone(main, found)) return;
    const message = `In the group ${quote(found.opener.text)}, ${fault}. Compare the group with the AHB.`;
    gathering.problems.push(error('INVALID_VALUE', message, found.opener.position));
    return;
  }
  if (group.repeats) addItem(group, found, slots, target, gathering);
}

function saysNone({ whenEmpty = [] }: Entry, { segments }: SegmentGroup): boolean {
  return whenEmpty.some((pattern) =>
    segments.some((segment) => segment.tag === pattern.tag && matches(pattern, segment)),
  );
}

function periodOf(found: SegmentGroup, gathering: Gathering): Slots | undefined {
  const { byPeriod, options } = gathering;
  const { reference, opener } = found;
  const named = byPeriod.get(reference) ?? byPeriod.get('');
  if (named) return named;
  if (reference === '' && byPeriod.size === 1) return byPeriod.values().next().value;
  if (byPeriod.size === 0 || options.periods?.has(reference)) {
    unmappedGroup(found, 'refers to a period without data', gathering);
    return undefined;
  }
  const says = reference === '' ? 'names no Zeitraum-ID' : `refers to the Zeitraum-ID ${quote(reference)}`;
  const message = `${quote(opener.text)} ${says}, but the periods with data are ${options.zeitraumIds.join(', ')}. Name one of them.`;
  gathering.problems.push(error('UNKNOWN_ZEITRAUM', message, opener.position));
  return undefined;
}

function addItem(group: GroupLayout, found: SegmentGroup, slots: Slots, target: Slots, gathering: Gathering): void {
  const [{ slot, stammdatum }, ...details] = group.entries as [Entry, ...Entry[]];
  const item = slots[slot] as RecordValue | undefined;
  if (item === undefined) return;
  const items = (target[slot] ??= []) as (typeof item)[];
  if (!hasRoom(items, found.opener, gathering)) return;
  const keyField = stammdatum.type.kind === 'list' ? stammdatum.type.key : undefined;
  if (keyField !== undefined) {
    const key = item[keyField] as string;
    if (items.some((other) => other[keyField] === key)) {
      return unmappedGroup(found, `repeats the ${keyField} ${quote(key)} in one period`, gathering);
    }
    for (const detail of details) {
      const value = slots[detail.slot];
      // The key is the sender's text, and may be `__proto__`.
      if (value !== undefined) ((target[detail.slot] ??= Object.create(null)) as Record<string, Value>)[key] = value;
    }
  }
  items.push(item);
}

function collect({ layout, byPeriod, throughout, objekttypen }: Gathering, orderKey: string): ValuesByPeriod {
  const all: ValuesByPeriod = new Map();
  const oldest = byPeriod.values().next().value;
  for (const objekttyp of objekttypen) {
    const ofObject = new Map<string, Values>();
    for (const [id, slots] of byPeriod) {
      const values: Record<string, Value | null> = {};
      for (const { slot, stammdatum, placement } of layout.entries) {
        if (stammdatum.objekttyp !== objekttyp) continue;
        const value = slots[slot] ?? throughout[slot] ?? (placement.oldestOnly ? oldest?.[slot] : undefined) ?? null;
        // A null entry clears this order's data and leaves the other orders alone.
        if (stammdatum.perOrder) values[stammdatum.path] = { [orderKey]: value as Value };
        else if (value !== null || !stammdatum.onlyOnChange) values[stammdatum.path] = value;
      }
      ofObject.set(id, values);
    }
    all.set(objekttyp, ofObject);
  }
  return all;
}
