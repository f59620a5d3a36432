import { columnsOf } from '../../formats/csv/columns.js';
import { CSV_TYPE, headerLine } from '../../formats/csv/write-csv.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { RuleValues, MussRule, Setting } from '../../katalog/muss-rule.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import { namesOf } from '../../katalog/stammdaten/names.js';
import type { RuledType } from '../../katalog/stammdatum.js';
import type { ValueType } from '../../katalog/value-type.js';
import { FORMAT_VERSIONS } from '../../katalog/versions.js';

interface TemplateColumn {
  heading: string;
  meaning: string;
  allowed: string;
  format: 'text' | 'number' | 'date';
}

/** The case that the template is for: a household on a standard profile, whose energy the NB sums up. */
const HOUSEHOLD: RuleValues = {
  messtechnischeEinordnung: 'KME_MME',
  aggregationsverantwortung: 'NB',
  prognosegrundlage: 'PROFILE',
  prognosedetails: ['SLP_SEP'],
};
/** The changes that an NB sends to the supplier and the meter operator of such a household. */
const PIDS = ['55126', '55218', '55616', '55628', '55620', '55632'];
/** What no Muss rule of those messages asks for, and every portfolio has. */
const USUAL: Partial<Record<Objekttyp, readonly string[]>> = {
  MARKTLOKATION: [
    'netzbetreiber',
    'energierichtung',
    'lieferant',
    'anschrift.hausnummer',
    'netznutzungsabrechnungTermin.tag',
  ],
  MESSLOKATION: ['zaehler.geraetenummer'],
};

const COLUMNS: readonly TemplateColumn[] = [
  { heading: 'MaLo-ID', meaning: 'The Marktlokation.', allowed: '11 digits', format: 'text' },
  { heading: 'MeLo-ID', meaning: 'Its Messlokation.', allowed: '33 characters', format: 'text' },
  { heading: 'gültig ab', meaning: 'The first day on which the row holds.', allowed: 'A date', format: 'date' },
  ...neededColumns('MARKTLOKATION', ''),
  ...neededColumns('MESSLOKATION', 'MeLo '),
];

/** An empty table with one flat row for a MaLo, its MeLo and its Zähler. */
export async function writeTemplate(format: 'xlsx' | 'csv'): Promise<{ type: string; bytes: Buffer }> {
  const headings = COLUMNS.map(({ heading }) => heading);
  if (format === 'csv') return { type: CSV_TYPE, bytes: Buffer.from(headerLine(headings)) };
  const { NOTES_TITLE, writeWorkbook, XLSX_TYPE } = await import('../../formats/xlsx/write-workbook.js');
  const bytes = await writeWorkbook([
    {
      name: 'Bestand',
      columns: COLUMNS.map((each) => ({
        format: each.format,
        width: Math.max(each.heading.length + 3, each.heading === 'MeLo-ID' ? 38 : 18),
      })),
      rows: [headings],
      emptyRows: 500,
    },
    {
      name: 'Hinweise',
      columns: [55, 80, 120].map((width) => ({ format: 'text', width })),
      rows: [
        [NOTES_TITLE, 'Bedeutung', 'Erlaubte Werte'],
        ...COLUMNS.map(({ heading, meaning, allowed }) => [heading, meaning, allowed]),
      ],
    },
  ]);
  return { type: XLSX_TYPE, bytes };
}

function neededColumns(objekttyp: Objekttyp, prefix: string): TemplateColumn[] {
  return stammdatenOf(objekttyp).flatMap(({ path, type, muss, pids, versions = FORMAT_VERSIONS, description }) => {
    const settings = versions.flatMap((version) =>
      pids
        .filter((pid) => PIDS.includes(pid))
        .map((pid): Setting => ({ pid, version, ergaenzung: 'ZW4', values: HOUSEHOLD })),
    );
    const demanded = (rule: MussRule, own: RuleValues): boolean =>
      settings.some((setting) => (rule.when?.(own, setting) ?? true) && !rule.optional(own, setting));

    function columns(name: string, of: RuledType, isNeeded: boolean, meaning: string): TemplateColumn[] {
      const item = of.kind === 'list' ? of.item : of;
      const unit = columnsOf(objekttyp).get(name)?.einheit;
      if (item.kind === 'record' && !unit) {
        return Object.entries(item.fields).flatMap(([field, part]) =>
          columns(
            `${name}.${field}`,
            part.type,
            isNeeded && demanded(part.muss, {}),
            `${meaning} ${part.description ?? `${part.label.en}.`}`,
          ),
        );
      }
      if (!isNeeded && !USUAL[objekttyp]!.includes(name)) return [];
      const format = unit || of.kind === 'int' || of.kind === 'decimal' ? 'number' : 'text';
      return [
        {
          heading: prefix + namesOf(objekttyp).get(name)!.label.de,
          meaning,
          allowed: unit ? `A number, in ${unit}` : allowedBy(of),
          format,
        },
      ];
    }
    return columns(path, type, demanded(muss, HOUSEHOLD), description);
  });
}

function allowedBy(type: ValueType): string {
  switch (type.kind) {
    case 'list':
      return `${allowedBy(type.item)}; several are separated by |`;
    case 'enum':
      return (type.allowed ?? Object.keys(type.values)).join(', ');
    case 'boolean':
      return 'ja, nein';
    case 'marktpartner':
      return 'An MP-ID of 13 digits';
    case 'text':
      return type.format
        ? `An ${type.format} code`
        : (type.spelling?.form ?? `A text of up to ${type.maxLength} characters`);
    case 'int':
    case 'decimal':
      return `A ${type.kind === 'int' ? 'whole ' : ''}number${type.max === undefined ? '' : ` from ${type.min} to ${type.max}`}`;
    default:
      return type.kind === 'instant' ? 'A date' : 'An ID';
  }
}
