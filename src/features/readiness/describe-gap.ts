import { BUENDEL } from '../../domain/edges.js';
import { columnsOf, findColumn } from '../../formats/csv/columns.js';
import { ROLLE_OF, type Marktrolle, type Objekttyp } from '../../katalog/market.js';
import { MAY } from '../../katalog/muss-rule.js';
import type { RuledType } from '../../katalog/stammdatum.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import { PERIODS, stammdatumAt } from './findings.js';

interface Label {
  de: string;
  en: string;
}

export interface GapDescription {
  label: Label;
  /** The role whose word on the Stammdatum counts. */
  verantwortlich: Marktrolle;
  /** The sender cannot mend the gap, as the Stammdatum is another party's to give. */
  ofOtherParty: boolean;
  /** The columns of a table that mend it. Of a record, those that are Muss or can be. */
  columns: string[];
}

const UNDECLARED: Readonly<Record<string, Label>> = {
  [BUENDEL]: { de: 'Lokationsbündel', en: 'Bundle' },
  [PERIODS]: { de: 'Verwendungszeiträume', en: 'Periods of the Vorgang' },
};

/** `path` is that of a finding, and `pids` are the PIDs that it holds back. */
export function describeGap(objekttyp: Objekttyp, path: string, pids: readonly string[]): GapDescription {
  const senders = pids.map((pid) => CHANGE_PIDS.get(pid)!.sender);
  const stammdatum = stammdatumAt(objekttyp, path);
  if (!stammdatum) {
    const verantwortlich = senders[0] ?? 'NB';
    return { label: UNDECLARED[path]!, verantwortlich, ofOtherParty: false, columns: path === BUENDEL ? [path] : [] };
  }
  const verantwortlich = ROLLE_OF[stammdatum.verantwortlich[0]!];
  const labels = [{ de: stammdatum.path, en: stammdatum.path }];
  let { type } = stammdatum;
  for (const name of path.slice(stammdatum.path.length).split('.').slice(1)) {
    const field = fieldsOf(type)[name]!;
    labels.push({ de: name, en: name });
    type = field.type;
  }
  const columns = neededIn(path, type).map((leaf) => columnOf(objekttyp, leaf));
  return {
    label: { de: labels.map(({ de }) => de).join(': '), en: labels.map(({ en }) => en).join(': ') },
    verantwortlich,
    ofOtherParty: !senders.includes(verantwortlich),
    columns: [...new Set(columns)].filter((column) => column !== undefined),
  };
}

function fieldsOf(type: RuledType): Extract<RuledType, { kind: 'record' }>['fields'] {
  return type.kind === 'list' ? fieldsOf(type.item) : type.kind === 'record' ? type.fields : {};
}

function neededIn(path: string, type: RuledType): string[] {
  const fields = Object.entries(fieldsOf(type));
  if (fields.length === 0) return [path];
  const needed = fields.filter(([, { muss }]) => muss.optional !== MAY.optional && !muss.when && !muss.otherwise);
  return needed.flatMap(([name, field]) => neededIn(`${path}.${name}`, field.type));
}

/** The column that holds a value: its own, or else that of the quantity or the list in which it lies. */
function columnOf(objekttyp: Objekttyp, path: string): string | undefined {
  if (columnsOf(objekttyp).has(path) || findColumn(objekttyp, path)?.path.some((step) => step === 0)) return path;
  return path.includes('.') ? columnOf(objekttyp, path.slice(0, path.lastIndexOf('.'))) : undefined;
}
