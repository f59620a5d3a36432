import { didYouMean } from 'graphql/jsutils/didYouMean.js';
import { suggestionList } from 'graphql/jsutils/suggestionList.js';
import { BUENDEL, EDGES } from '../../domain/edges.js';
import { nestedFieldsOf, type Nested } from '../../domain/nest.js';
import type { Slice } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { spellOutUmlauts } from '../../katalog/search.js';
import type { ValueType } from '../../katalog/value-type.js';
import { badInput } from '../errors.js';

/** What `isEmpty` can name on one type of object: a Stammdatum, a field inside one, an edge or the bundle. */
export interface Part {
  /** Whether the slice has the part. In a list, every item must have it. */
  isIn(slice: Slice): boolean;
  /** Whether the reader's rights may be the reason that the slice lacks it. */
  isWithheld(slice: Slice): boolean;
  /** The objects to which the part leads. It is empty unless the reader sees one of them. */
  targets?(slice: Slice): readonly string[];
}

/** These edges follow from references, and the others from the bundle. */
const BY_REFERENCE = ['tranchen', 'ruhendeMarktlokationen'];
const MAX_SUGGESTED_LENGTH = 100;

const PARTS = new Map(OBJEKTTYPEN.map((objekttyp) => [objekttyp, partsOf(objekttyp)]));

export function findPart(objekttyp: Objekttyp, name: string): Part | undefined {
  return PARTS.get(objekttyp)!.get(name);
}

/** Refuses a name that none of these types has. */
export function requirePart(objekttypen: readonly Objekttyp[], name: string, field: string): void {
  const owners = OBJEKTTYPEN.filter((objekttyp) => findPart(objekttyp, name));
  if (owners.some((owner) => objekttypen.includes(owner))) return;
  const start = `filter.${field}: ${quote(name)}`;
  if (owners.length > 0) throw badInput(`${start} belongs to ${owners.join(', ')}, not to ${objekttypen.join(', ')}.`);
  const names = [...new Set(objekttypen.flatMap((objekttyp) => [...PARTS.get(objekttyp)!.keys()]))];
  const typed = spellOutUmlauts(name.slice(0, MAX_SUGGESTED_LENGTH).trim().toLowerCase());
  const containing = names.filter((known) => typed.length > 2 && known.toLowerCase().includes(typed));
  const likely = new Set([...suggestionList(typed, names), ...containing.sort((a, b) => a.length - b.length)]);
  const advice = didYouMean([...likely]) || ' The query `stammdaten` lists their paths.';
  throw badInput(`${start} is no Stammdatum, field of one, or edge.${advice}`);
}

function partsOf(objekttyp: Objekttyp): Map<string, Part> {
  const parts = new Map<string, Part>();
  const lacksBuendel = ({ withheld }: Slice): boolean => withheld.includes(BUENDEL);
  parts.set(BUENDEL, { isIn: ({ values }) => BUENDEL in values, isWithheld: lacksBuendel });
  for (const edge of Object.keys(EDGES[objekttyp])) {
    parts.set(edge, {
      isIn: ({ values }) => edge in values,
      isWithheld: (slice) => !BY_REFERENCE.includes(edge) && lacksBuendel(slice),
      targets: ({ values }) => values[edge] as string[],
    });
  }
  for (const { name: top, type, pick } of nestedFieldsOf(objekttyp)) {
    for (const steps of stepsInto(type)) {
      const name = [top, ...steps].join('.');
      // A group of Stammdaten, such as `obisDaten`, is known to be empty only where each of them is.
      const hides = (path: string): boolean =>
        `${name}.`.startsWith(`${path}.`) || (type.kind === 'record' && path.startsWith(`${name}.`));
      parts.set(name, {
        isIn: ({ values }) => has(pick(values), steps),
        isWithheld: ({ withheld }) => withheld.some(hides),
        ...(type.kind === 'lokation' && { targets: ({ values }: Slice) => [values[name] as string] }),
      });
    }
  }
  return parts;
}

/** The way to a value itself, and to each field in it at any depth. */
function stepsInto(type: ValueType): string[][] {
  if (type.kind === 'list') return stepsInto(type.item);
  const fields = type.kind === 'record' ? Object.entries(type.fields) : [];
  return [[], ...fields.flatMap(([name, field]) => stepsInto(field.type).map((steps) => [name, ...steps]))];
}

function has(value: Nested | undefined, steps: readonly string[]): boolean {
  if (value === undefined || value === null) return false;
  if (Array.isArray(value)) return value.every((item) => has(item, steps));
  return steps.length === 0 || has((value as Record<string, Nested>)[steps[0]!], steps.slice(1));
}
