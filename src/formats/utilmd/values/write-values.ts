import { FOREVER } from '../../../domain/period.js';
import type { Values } from '../../../domain/statement.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { RecordValue, Value } from '../../../katalog/value-type.js';
import { layoutOf, ORDER_REFERENCES, type Entry, type GroupLayout } from './layout.js';
import type { ValuesOptions } from './read-values.js';
import { writeGroup, type OpenSegment } from './write-group.js';

/** The segments of a Vorgang that hold its Stammdaten, by where the MIG puts them in its frame. */
export interface WrittenValues {
  /** The FTX segments, which follow the STS. */
  texts: SegmentDraft[];
  /** The RFF segments that follow RFF+Z13 and RFF+TN. */
  references: SegmentDraft[];
  /** The data groups, which follow the last period. */
  groups: SegmentDraft[];
}

export interface WriteOptions extends ValuesOptions {
  /** Which of the recipient's orders a 55553 is about: `<RFF+Z42>/<RFF+Z43>`. */
  order?: string;
  /** The object's NB. A "no product" to another MSB names it as the one who ordered. */
  netzbetreiber?: string;
}

type ValueOfEntry = (entry: Entry) => Value | null | undefined;

/**
 * Writes values as the segments that `readValues` reads. It writes what the PID carries in that version, and ignores
 * the rest; reading the result tells what the recipient will hold. Null is written as "there is none" where UTILMD can
 * say so, and an absent value as nothing. It does not judge whether the AHB's Muss segments are all there.
 */
export function writeValues(
  values: ReadonlyMap<Objekttyp, ReadonlyMap<string, Values>>,
  options: WriteOptions,
): WrittenValues {
  const { pid, version, recipient, zeitraumIds, periods, order, quality = 'GUELTIG' } = options;
  const layout = layoutOf(pid, version, quality);
  const written: WrittenValues = {
    texts: [],
    references: layout.perOrder ? orderReferences(pid, order) : [],
    groups: [],
  };

  for (const group of layout.groups.values()) {
    const ofObject = values.get(group.objekttyp);
    const valuesIn =
      (id: string | undefined): ValueOfEntry =>
      ({ stammdatum, placement }) => {
        if (id === undefined || (placement.oldestOnly && id !== zeitraumIds[0])) return undefined;
        const value = ofObject?.get(id)?.[stammdatum.path];
        return stammdatum.perOrder ? (value as RecordValue | null | undefined)?.[`${recipient}/${order}`] : value;
      };
    const main = group.entries[0] as Entry;
    if (group.key === 'IDE') written.texts = bodiesOf(group, valuesIn(zeitraumIds[0])).flat();
    else if (main.placement.ownPeriod) {
      const items = zeitraumIds.map((id) => valuesIn(id)(main)).findLast(Boolean) as readonly RecordValue[] | undefined;
      for (const [id, { from, until }] of periods ?? []) {
        const within = items?.filter(
          (item) => (item.from as number) <= from && until <= ((item.until as number | undefined) ?? FOREVER),
        );
        written.groups.push(...bodiesOf(group, () => within).flatMap((body) => opened(group, id, body)));
      }
    } else {
      for (const id of zeitraumIds) {
        if (ofObject?.has(id))
          written.groups.push(...bodiesOf(group, valuesIn(id), options).flatMap((body) => opened(group, id, body)));
      }
    }
  }
  return written;
}

function orderReferences(pid: string, order = ''): SegmentDraft[] {
  const references = /^([^/]+)\/(.+)$/.exec(order)?.slice(1);
  if (!references) throw new Error(`A ${pid} needs its order as <RFF+Z42>/<RFF+Z43>, not ${JSON.stringify(order)}.`);
  return ORDER_REFERENCES.map((qualifier, index) => ({
    tag: 'RFF',
    elements: [[qualifier, references[index] as string]],
  }));
}

/** The segments of each occurrence of a group in one period. */
export function bodiesOf(
  group: GroupLayout,
  valueOf: ValueOfEntry,
  parties?: Pick<WriteOptions, 'recipient' | 'netzbetreiber'>,
): OpenSegment[][] {
  const [main, ...others] = group.entries as [Entry, ...Entry[]];
  const value = valueOf(main);
  if (value === null && main.whenEmpty) {
    const item = parties && main.placement.emptyItem?.(parties);
    return [writeGroup(group, item ? [[main, item]] : [], main.whenEmpty)];
  }
  const present = (entry: Entry, own: Value | null | undefined): [Entry, Value][] =>
    own === null || own === undefined ? [] : [[entry, own]];
  if (!group.repeats) {
    const body = writeGroup(
      group,
      group.entries.flatMap((entry) => present(entry, valueOf(entry))),
    );
    return body.length > 0 || group.always ? [body] : [];
  }
  const { type } = main.stammdatum;
  return ((value ?? []) as readonly RecordValue[]).map((item) => {
    const key = item[(type.kind === 'list' && type.key) || ''] as string;
    const details = others.flatMap((entry) => {
      const byKey = (valueOf(entry) ?? {}) as RecordValue;
      return present(entry, Object.hasOwn(byKey, key) ? byKey[key] : undefined);
    });
    return writeGroup(group, [[main, item], ...details]);
  });
}

export function opened({ tag, qualifier }: GroupLayout, id: string, body: OpenSegment[]): SegmentDraft[] {
  const reference = id === '' ? [] : [id];
  if (tag === 'SEQ') return [{ tag, elements: [[qualifier], ...reference.map((text) => [text])] }, ...body];
  if (tag === 'RFF') return [{ tag, elements: [[qualifier, ...reference]] }, ...body];
  const [, party, ...elements] = body[0]?.tag === 'NAD' ? (body.shift() as OpenSegment).elements : [];
  // The BDEW issues the MP-IDs that begin with 99, and GS1 all others.
  if (party?.[0] && !party[0].startsWith('99')) party[2] = '9';
  return [
    { tag, elements: [[qualifier], ...(party ? [party] : []), ...elements] },
    ...(qualifier === 'VY' ? [] : reference.map((text) => ({ tag: 'RFF', elements: [['Z46', text]] }))),
    ...body,
  ];
}
