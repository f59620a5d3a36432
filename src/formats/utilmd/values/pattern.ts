import type { Segment } from '../../../edifact/segment.js';
import type { Place } from '../../../katalog/stammdatum.js';
import type { ListType, RecordType, ValueType } from '../../../katalog/value-type.js';

/** The position of a component in a segment: its element and its index there, both counted from 0. */
export interface Spot {
  element: number;
  index: number;
}

export interface Literal extends Spot {
  /** The codes that may stand in the component. Any of them matches; the first is written. */
  codes: readonly string[];
}

/** The keys that lead to a value. The first, a number, is the Stammdatum's slot in its layout. */
export type Path = readonly (string | number)[];

export interface Hole extends Spot {
  /** The keys that lead to the hole's value. They start at the list item where the pattern has a `list`. */
  path: Path;
  /** The hole's Stammdatum and field, as a problem names them. */
  name: string;
  type: Exclude<ValueType, ListType | RecordType>;
  /** The number of components over which the hole's text continues, its own included. */
  lines: number;
  /** For a hole that shares its component: which pair of digits is its own, and how many pairs there are. */
  digits?: { pair: number; pairs: number };
  /** The value that each code stands for, in a hole for an enum or a boolean. */
  meanings?: ReadonlyMap<string, string | boolean>;
  /** A segment without a value in this hole does not match the pattern. */
  decisive: boolean;
}

/** A place of the catalogue, made ready for matching and for writing. */
export interface Pattern {
  tag: string;
  literals: readonly Literal[];
  holes: readonly Hole[];
  /** Components that must be empty, because a code means nothing without its position. */
  blanks: readonly Spot[];
  /** The codes that can be the segment's first component. Unset where that is free. */
  opensWith?: readonly string[];
  /** The components that the pattern accounts for, each numbered by `spotNumber`. */
  covers: ReadonlySet<number>;
  /** The CCI or CTA under which the segment stands. */
  head?: Pattern;
  ownHead: boolean;
  /** The list of which each such segment is one item. */
  list?: Path;
}

export const spotNumber = (element: number, index: number): number => element * 1000 + index;

export function textAt({ elements }: Pick<Segment, 'elements'>, { element, index }: Spot): string {
  return elements[element]?.[index] ?? '';
}

export function matches(pattern: Pattern, segment: Pick<Segment, 'elements'>): boolean {
  for (const literal of pattern.literals) if (!literal.codes.includes(textAt(segment, literal))) return false;
  for (const blank of pattern.blanks) if (textAt(segment, blank) !== '') return false;
  for (const hole of pattern.holes) {
    if (!hole.decisive) continue;
    const text = textAt(segment, hole);
    if (hole.meanings ? !hole.meanings.has(text) : text === '') return false;
  }
  return true;
}

/** What a place describes: a Stammdatum's value, or one item of it. */
export interface Target {
  slot: number;
  name: string;
  type: ValueType;
}

/** Compiles a place's template. It throws where the template does not fit its type, which is a fault of the catalogue. */
export function compilePattern({ template, ownHead = false }: Place, target: Target): Pattern {
  const [own = '', head] = template.split(' > ').toReversed();
  const [tag = '', ...elements] = own.split('+');
  const literals: Literal[] = [];
  const holes: Hole[] = [];
  const blanks: Spot[] = [];
  const covers = new Set<number>();
  let list: Path | undefined;
  let opensWith: string[] | undefined;
  for (const [element, components] of elements.entries()) {
    for (const [index, text] of components.split(':').entries()) {
      // A NAD is recognised by its qualifier, which is its group's; any other segment by its first component that is
      // not empty.
      const opens = covers.size === 0 && tag !== 'NAD';
      if (text === '') {
        if (opens) blanks.push({ element, index });
        continue;
      }
      covers.add(spotNumber(element, index));
      const fields = [...text.matchAll(/\{([\w.]*)\}/g)].map((match) => match[1] as string);
      if (fields.length === 0) literals.push({ element, index, codes: text.split('/') });
      if (opens && fields.length === 0) opensWith = text.split('/');
      for (const [pair, field] of fields.entries()) {
        const { required, inList, ...found } = resolve(target, field);
        const continued = holes.find(({ name }) => name === found.name);
        if (continued) {
          continued.lines++;
          continue;
        }
        list = inList;
        const meanings = meaningsOf(found.type);
        if (opens && meanings) opensWith = [...meanings.keys()];
        holes.push({
          element,
          index,
          ...found,
          lines: 1,
          digits: fields.length > 1 ? { pair, pairs: fields.length } : undefined,
          meanings,
          decisive: opens || (required && meanings !== undefined),
        });
      }
    }
  }
  const headPattern = head === undefined ? undefined : compilePattern({ template: head }, target);
  return { tag, literals, holes, blanks, opensWith, covers, head: headPattern, ownHead, list };
}

function resolve(
  target: Target,
  field: string,
): Pick<Hole, 'path' | 'name' | 'type'> & { required: boolean; inList?: Path } {
  const names = field === '' ? [] : field.split('.');
  const name = [target.name, ...names].join('.');
  let { type } = target;
  let path: Path = [target.slot];
  let inList: Path | undefined;
  let required = false;
  for (;;) {
    if (type.kind === 'list') {
      if (inList) throw new Error(`The place of ${name} leads through two lists.`);
      [inList, path, type] = [path, [], type.item];
    } else if (type.kind === 'record') {
      const step = names.shift() ?? '';
      const next = type.fields[step];
      if (!next) throw new Error(`The place of ${name} names no field of ${type.name}.`);
      [path, type, required] = [[...path, step], next.type, next.required ?? false];
    } else if (names.length > 0) throw new Error(`The place of ${name} names a field of what is no record.`);
    else return { path, name, type, required, inList };
  }
}

function meaningsOf(type: Hole['type']): Hole['meanings'] {
  if (type.kind === 'enum') {
    const entries = Object.entries(type.values).filter(([name]) => type.allowed?.includes(name) ?? true);
    return new Map(entries.map(([name, { code }]) => [code, name]));
  }
  if (type.kind !== 'boolean' || !type.codes) return undefined;
  return new Map([
    [type.codes.yes, true],
    [type.codes.no, false],
  ]);
}
