import { OBJEKTTYPEN, type Objekttyp } from '../market.js';
import { findStammdatum, stammdatenOf } from './index.js';
import type { Names, RuledType } from '../stammdatum.js';

type Entry = [path: string, names: Names];

const ADDRESSEE_PARTS = new Set(['name', 'anschrift']);
const NAMES = new Map(OBJEKTTYPEN.map((objekttyp) => [objekttyp, new Map(derive(objekttyp))]));

/**
 * The names of an object type's Stammdaten and of their fields at any depth, by dotted path without item numbers. Each
 * name tells its place from all others of the type: "Straße", but "Hausverwalter Anschrift Straße".
 */
export function namesOf(objekttyp: Objekttyp): ReadonlyMap<string, Names> {
  return NAMES.get(objekttyp)!;
}

function derive(objekttyp: Objekttyp): Entry[] {
  return stammdatenOf(objekttyp).flatMap(({ path, label, headings, type, within, perOrder, plainFields }): Entry[] => {
    const own = { label, headings };
    if (within) return [[path, joined(findStammdatum(objekttyp, within)!, own, true)]];
    const fields = perOrder ? [] : fieldsOf(type);
    return [
      [path, own],
      ...fields.map(([field, names]): Entry => [`${path}.${field}`, joined(own, names, plainFields)]),
    ];
  });
}

function fieldsOf(type: RuledType): Entry[] {
  if (type.kind === 'list') return fieldsOf(type.item);
  if (type.kind !== 'record') return [];
  return Object.entries(type.fields).flatMap(([name, field]): Entry[] => {
    // People leave out the middle of "Hausverwalter Anschrift Straße" and "Hausverwalter Name Vorname".
    const parts = fieldsOf(field.type).map(([part, names]): Entry => {
      const { label, headings } = joined(field, names);
      return [
        `${name}.${part}`,
        { label, headings: ADDRESSEE_PARTS.has(name) ? [...headings, ...german(names)] : headings },
      ];
    });
    // "Hausverwalter Name" is the last name, as a whole record has no column.
    return parts.length > 0 && field.type.kind === 'record' ? parts : [[name, field], ...parts];
  });
}

function german({ label, headings }: Names): string[] {
  return [label.de, ...headings];
}

/** The names of a field within its whole. With `plain`, the field's own names are enough. */
function joined(whole: Names, field: Names, plain = false): Names {
  const all = german(whole).flatMap((outer) => german(field).map((inner) => `${outer} ${inner}`));
  if (plain) return { label: field.label, headings: [...field.headings, ...all] };
  return { label: { de: all[0]!, en: `${whole.label.en}: ${field.label.en}` }, headings: all.slice(1) };
}
