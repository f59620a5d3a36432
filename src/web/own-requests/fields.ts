import {
  assertInputObjectType,
  getNamedType,
  getNullableType,
  GraphQLNonNull,
  type GraphQLInputType,
  type GraphQLSchema,
} from 'graphql';
import { marktpartnerError } from '../parts/marktpartner.js';
import { inputOf, type DraftErrors } from '../push/draft.js';
import { t } from '../text/language.js';
import type { Kind } from './own-requests.js';

/** A form's texts, by the dotted paths of its input. */
export type Entries = Readonly<Partial<Record<string, string>>>;

export interface Field {
  path: string;
  label: string;
  required?: boolean;
  /** Those of an enum's values that this request has a place for. */
  options?: readonly string[];
}

export interface Group {
  legend: string;
  fields: Field[];
  /** Few requests need it. */
  rare?: boolean;
}

export const KUNDE = 'kundeDesLieferanten';
export const POST = 'korrespondenzanschriftKundeDesLieferanten.anschrift';

const STARTS = ['WECHSEL', 'EIN_AUSZUG'];
const ENDS = [
  'KUENDIGUNG_DURCH_KUNDE',
  'KUENDIGUNG_DURCH_LIEFERANT',
  'STILLLEGUNG',
  'AUFHEBUNG_WEGEN_VERTRAGSAUFHEBUNG',
  'AUFHEBUNG_WEGEN_STILLLEGUNG',
];
const ENDS_OF_CONSUMING = [
  'EIN_AUSZUG',
  ...ENDS,
  'AUFHEBUNG_WEGEN_AUSZUG',
  'ENDE_ERSATZVERSORGUNG',
  'UEBERGANGSVERSORGUNG',
];

export const generates = ({ art }: Entries): boolean => art === 'ERZEUGEND' || art === 'TRANCHE';

const needed = (path: string, label: string, options?: readonly string[]): Field => ({
  path,
  label,
  options,
  required: true,
});

export function nameFields(path: string): Field[] {
  return [
    { path: `${path}.vorname`, label: t('Vorname', 'First name') },
    { path: `${path}.nachname`, label: t('Nachname', 'Last name') },
    { path: `${path}.firma`, label: t('Firma', 'Firm') },
  ];
}

export function addressFields(path: string): Field[] {
  return [
    { path: `${path}.strasse`, label: t('Straße', 'Street') },
    { path: `${path}.hausnummer`, label: t('Hausnummer', 'House number') },
    { path: `${path}.postleitzahl`, label: t('Postleitzahl', 'Postcode') },
    { path: `${path}.ort`, label: t('Ort', 'Town') },
  ];
}

/** The fields that a request of this kind has, given what is entered so far. No other entry is sent. */
export function groupsOf(kind: Kind, entries: Entries): Group[] {
  const art = needed('art', t('Art der Lokation', 'Kind of Lokation'), [
    'VERBRAUCHEND',
    'ERZEUGEND',
    'TRANCHE',
    ...(kind === 'KUENDIGUNG' ? [] : ['RUHEND']),
  ]);
  const netzbetreiber = needed('netzbetreiber', 'Netzbetreiber');
  const grund = (options: readonly string[]): Field => needed('grund', t('Grund', 'Reason'), options);
  const filing: Group = {
    legend: t('Ablage', 'For the record'),
    fields: [
      needed('vorgangsnummer', 'Vorgangsnummer'),
      { path: 'reason', label: t('Notiz (wird nicht gesendet)', 'Note (is not sent)') },
    ],
  };
  const about = (...fields: Field[]): Group => ({ legend: t('Anfrage', 'Request'), fields });
  switch (kind) {
    case 'STORNIERUNG':
      return [filing];
    case 'KUENDIGUNG':
      return [
        about(
          art,
          needed('lieferant', t('Bisheriger Lieferant', 'Present supplier')),
          needed('date', t('Erster Tag ohne den Vertrag', 'First day without the contract')),
          needed('nextPossible', t('Sonst zum nächsten Termin', 'Else on the next possible day')),
        ),
        filing,
      ];
    case 'ABMELDUNG': {
      const cancels = entries.grund?.startsWith('AUFHEBUNG');
      const label = cancels
        ? t('Bestätigter Lieferbeginn', 'Confirmed start')
        : t('Erster Tag ohne Belieferung', 'First day without supply');
      return [
        about(art, netzbetreiber, grund(generates(entries) ? ENDS : ENDS_OF_CONSUMING), needed('date', label)),
        filing,
      ];
    }
    case 'ANMELDUNG': {
      const request = about(
        art,
        netzbetreiber,
        needed('from', 'Lieferbeginn'),
        grund(generates(entries) ? ['WECHSEL'] : STARTS),
        needed('bilanzkreis', 'Bilanzkreis'),
      );
      if (entries.art === 'RUHEND')
        request.fields.push({
          path: 'kundenanlage',
          label: t('MaLo-ID der Kundenanlage', 'MaLo-ID of the Kundenanlage'),
        });
      return [request, ...(generates(entries) ? [] : groupsOfConsuming(entries)), filing];
    }
  }
}

function groupsOfConsuming(entries: Entries): Group[] {
  const haushalt = entries.art === 'VERBRAUCHEND' ? [needed('haushaltskunde', 'Haushaltskunde')] : [];
  const address = addressFields(POST).map((field) => ({ ...field, required: !field.path.endsWith('hausnummer') }));
  const qualifies = entries['umlagenverringerung.voraussetzung'] === 'ERFUELLT';
  return [
    { legend: t('Kunde', 'Customer'), fields: [...nameFields(KUNDE), ...haushalt] },
    {
      legend: t('Postanschrift des Kunden', "The customer's postal address"),
      fields: [...address, needed(`${POST}.land`, t('Land', 'Country'))],
    },
    {
      legend: t('Befristung und Umlagen', 'A limited supply, and levies'),
      rare: true,
      fields: [
        {
          path: 'until',
          label: t('Erster Tag ohne Belieferung', 'First day without supply'),
          required: !!entries.endGrund,
        },
        {
          path: 'endGrund',
          label: t('Grund des Endes', 'Reason for the end'),
          options: STARTS,
          required: !!entries.until,
        },
        { path: 'umlagenverringerung.voraussetzung', label: t('Verringerung nach EnFG', 'Reduction under the EnFG') },
        ...(qualifies ? [needed('umlagenverringerung.gruende', t('Grund nach EnFG', 'Ground under the EnFG'))] : []),
      ],
    },
  ];
}

/** The type of a field's control. A list is entered as its one item, which GraphQL takes for a list. */
export function typeOf(schema: GraphQLSchema, input: string, { path, required }: Field): GraphQLInputType {
  const type = path
    .split('.')
    .reduce(
      (record, name) => getNamedType(assertInputObjectType(record).getFields()[name]!.type),
      schema.getType(input)!,
    ) as GraphQLInputType;
  return required ? new GraphQLNonNull(getNullableType(type)) : type;
}

/** A value that the field no longer offers counts as none. */
export function entryOf(entries: Entries, { path, options }: Field): string {
  const text = entries[path] ?? '';
  return options && !options.includes(text) ? '' : text;
}

/** The input that the fields spell. Their faults are added to `faults`. */
export function readFields(
  schema: GraphQLSchema,
  input: string,
  fields: readonly Field[],
  entries: Entries,
  faults: DraftErrors,
): Record<string, unknown> {
  const read: Record<string, unknown> = {};
  for (const field of fields) {
    const { path } = field;
    const value = inputOf(typeOf(schema, input, field), entryOf(entries, field), path, faults);
    if (value === undefined) continue;
    const malformed = (path === 'netzbetreiber' || path === 'lieferant') && marktpartnerError(value as string);
    if (malformed) faults.set(path, malformed);
    const names = path.split('.');
    const record = names.slice(0, -1).reduce((outer, name) => (outer[name] ??= {}) as Record<string, unknown>, read);
    record[names.at(-1)!] = value;
  }
  return read;
}
