import { BUENDEL } from '../../domain/edges.js';
import { columnsOf, findColumn } from '../../formats/csv/columns.js';
import { ROLLE_OF, type Marktrolle, type Objekttyp } from '../../katalog/market.js';
import { MAY } from '../../katalog/muss-rule.js';
import { namesOf } from '../../katalog/stammdaten/names.js';
import type { Names, RuledType } from '../../katalog/stammdatum.js';
import { PERIODS, stammdatumAt } from './findings.js';

export interface GapDescription {
  label: Names['label'];
  /** The role whose word on the Stammdatum counts. */
  verantwortlich: Marktrolle;
  /** The sender cannot mend the gap, as the Stammdatum is another party's to give. */
  ofOtherParty: boolean;
  /** The columns of a table that mend it. Of a record, those that are Muss whatever the others hold. */
  columns: string[];
}

/** `path` is that of a finding, and `rollen` are those in which the sender meets it. */
export function describeGap(objekttyp: Objekttyp, path: string, rollen: readonly Marktrolle[]): GapDescription {
  if (path === PERIODS) {
    const label = { de: 'Verwendungszeiträume', en: 'Periods of the Vorgang' };
    return { label, verantwortlich: rollen[0]!, ofOtherParty: false, columns: [] };
  }
  const stammdatum = stammdatumAt(objekttyp, path);
  const verantwortlich = stammdatum ? ROLLE_OF[stammdatum.verantwortlich[0]!] : 'NB';
  const responsibility = { verantwortlich, ofOtherParty: !rollen.includes(verantwortlich) };
  if (!stammdatum) return { label: { de: 'Lokationsbündel', en: 'Bundle' }, ...responsibility, columns: [BUENDEL] };
  const fields = path.slice(stammdatum.path.length).split('.').slice(1);
  const type = fields.reduce((whole, name) => fieldsOf(whole)[name]!.type, stammdatum.type);
  const columns = new Set(neededIn(path, type).flatMap((leaf) => columnOf(objekttyp, leaf) ?? []));
  const { label } = namesOf(objekttyp).get(path) ?? stammdatum;
  return { label, ...responsibility, columns: [...columns] };
}

function fieldsOf(type: RuledType): Extract<RuledType, { kind: 'record' }>['fields'] {
  return type.kind === 'list' ? fieldsOf(type.item) : type.kind === 'record' ? type.fields : {};
}

function neededIn(path: string, type: RuledType): string[] {
  const fields = Object.entries(fieldsOf(type));
  if (fields.length === 0) return [path];
  // A record with a check of its own, such as a Termin, needs some of the fields that are optional one by one.
  const needed =
    type.kind === 'record' && type.check
      ? fields
      : fields.filter(([, { muss }]) => muss.optional !== MAY.optional && !muss.when && !muss.otherwise);
  return needed.flatMap(([name, field]) => neededIn(`${path}.${name}`, field.type));
}

/** The column that holds a value: its own, or else that of the quantity or the list in which it lies. */
function columnOf(objekttyp: Objekttyp, path: string): string | undefined {
  if (columnsOf(objekttyp).has(path) || findColumn(objekttyp, path)?.path.some((step) => step === 0)) return path;
  return path.includes('.') ? columnOf(objekttyp, path.slice(0, path.lastIndexOf('.'))) : undefined;
}
