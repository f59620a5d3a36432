import { parseInstant } from '../../domain/time.js';
import { parseSegment } from '../../edifact/parse-segment.js';
import { component, type Segment } from '../../edifact/segment.js';
import { DEFAULT_SERVICE } from '../../edifact/service-string.js';
import { PRODUKTE, produktNamed, type Produktart } from '../../katalog/produkte.js';
import { transaktionsgrundOf } from '../../katalog/transaktionsgruende.js';
import { formatBound } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { describeProdukt } from '../text/produkte.js';

// What a Vorgang says beside its Stammdaten is read here from its segments, so that a draft has a meaning too.

/** `headerSegments` begin with the UNB, which shows the separators of the file. */
export function parse(texts: readonly string[], [unb]: readonly string[] = []): Segment[] {
  const [, element, part] = /^UNB(.)UNO[A-Z](.)/.exec(unb ?? '') ?? [];
  const service = element ? { ...DEFAULT_SERVICE, element, component: part! } : DEFAULT_SERVICE;
  return texts.map((text, index) => parseSegment(text, service, index));
}

const having = (segments: readonly Segment[], tag: string, qualifier: string): Segment[] =>
  segments.filter((segment) => segment.tag === tag && component(segment, 0) === qualifier);

export function referenceIn(segments: readonly Segment[], qualifier: string): string | undefined {
  return having(segments, 'RFF', qualifier)[0]?.elements[0]![1];
}

const DATES: Readonly<Record<string, readonly [de: string, en: string]>> = {
  76: ['Geplanter Termin', 'Planned date'],
  92: ['Beginn', 'Start'],
  93: ['Ende', 'End'],
  154: ['Eingang der Anmeldung', 'Arrival of the Anmeldung'],
  157: ['Gültig ab', 'Valid from'],
  158: ['Bilanzierungsbeginn', 'Bilanzierungsbeginn'],
  159: ['Bilanzierungsende', 'Bilanzierungsende'],
  471: ['Ende zum nächstmöglichen Termin ab', 'End at the earliest date from'],
  Z05: ['Dem Kunden bestätigtes Ende', 'End confirmed to the customer'],
  Z06: ['Dem Lieferanten bestätigtes Ende', 'End confirmed to the supplier'],
  Z07: ['Lieferbeginn in Bearbeitung', 'Lieferbeginn in progress'],
  Z08: ['Nächste Bearbeitung', 'Next processing'],
};

/** The Ergänzungen to a Transaktionsgrund. */
const ARTEN: Readonly<Record<string, string>> = {
  ZW3: 'erzeugende Marktlokation',
  ZW4: 'verbrauchende Marktlokation',
  ZW5: 'Tranche',
  ZW6: 'pauschale Marktlokation',
  ZW7: 'gemessene Marktlokation',
  ZAP: 'ruhende Marktlokation',
};

function dateOf(dtm: Segment): string {
  const text = component(dtm, 0, 1);
  const iso = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(?:\d\d)?([+-]\d\d)$/, '$1-$2-$3T$4:$5:00$6:00');
  const instant = parseInstant(iso);
  return instant === undefined ? text : formatBound(instant);
}

const joined = (parts: readonly (string | undefined)[], by = ' '): string => parts.filter(Boolean).join(by);

function nameOf(nad: Segment): string {
  const [last, first, ...rest] = nad.elements[3] ?? [];
  return rest[3] === 'Z01' ? joined([first, last]) : joined([last, first, ...rest.slice(0, 3)]);
}

function addressOf(nad: Segment): string {
  const street = joined(nad.elements[4] ?? []);
  return joined([street, joined([component(nad, 7), component(nad, 5)])], ', ');
}

function haushaltskundeIn(segments: readonly Segment[]): string | undefined {
  const codes = having(segments, 'CCI', '').map((cci) => component(cci, 2));
  if (codes.includes('Z15')) return t('Ja', 'Yes');
  return codes.includes('Z18') ? t('Nein', 'No') : undefined;
}

/** The products of a Produktpaket, each with its Eigenschaft and its value. */
function produkteIn(segments: readonly Segment[]): string[] {
  return having(segments, 'SEQ', 'Z79').map(({ position }) => {
    const after = segments.slice(position + 1);
    const end = after.findIndex(({ tag }) => tag === 'SEQ' || tag === 'NAD');
    const group = end < 0 ? after : after.slice(0, end);
    const code = having(group, 'PIA', '5')[0]?.elements[1]?.[0] ?? '';
    const name = produktNamed(code);
    const produkt: Produktart | undefined = name && PRODUKTE[name];
    const values = group.filter(({ tag }) => tag === 'CAV').map((cav) => component(cav, 0, 3));
    const eigenschaften = produkt?.eigenschaften ?? {};
    const known = values.find((value) => Object.hasOwn(eigenschaften, value));
    const rest = values.filter((value) => value !== known);
    return describeProdukt(name ?? code, known && eigenschaften[known], joined(rest));
  });
}

/** The dates, reasons, customer, references and remarks of a Vorgang. `withCustomer`: its Stammdaten do not tell that. */
export function factsIn(segments: readonly Segment[], withCustomer: boolean): [label: string, text: string][] {
  const firstGroup = segments.findIndex(({ tag }) => tag === 'SEQ');
  const head = firstGroup < 0 ? segments : segments.slice(0, firstGroup);
  const [reason = '', art = '', endReason = ''] =
    having(head, 'STS', '7')[0]
      ?.elements.slice(2)
      .map(([code]) => code) ?? [];
  // The code of a change only repeats its PID.
  const grund = (code: string): string => labelOf(transaktionsgrundOf(code) ?? '');
  const parties = (qualifier: string): Segment[] => (withCustomer ? having(segments, 'NAD', qualifier) : []);
  const facts: [string, string | undefined][] = [
    ...Object.entries(DATES).map(([qualifier, words]): [string, string] => [
      t(...words),
      having(head, 'DTM', qualifier).map(dateOf).join(', '),
    ]),
    ['Transaktionsgrund', grund(reason)],
    [t('Grund des Endes', 'Reason for the end'), grund(endReason)],
    [t('Gilt für', 'Concerns'), ARTEN[art]],
    [t('Kunde', 'Customer'), parties('Z09').map(nameOf).join(', ')],
    [labelOf('haushaltskunde'), withCustomer ? haushaltskundeIn(segments) : undefined],
    [t('Anschrift', 'Address'), parties('DP').map(addressOf).join('; ')],
    [t('Korrespondenzanschrift', 'Postal address'), parties('Z04').map(addressOf).join('; ')],
    [t('Produkte', 'Products'), produkteIn(segments).join('; ')],
    [t('Bezieht sich auf Vorgang', 'Refers to Vorgang'), referenceIn(head, 'TN') ?? referenceIn(head, 'ACW')],
    [t('Bemerkung', 'Remark'), joined(having(head, 'FTX', 'ACB').map(({ elements }) => elements[3]?.join('')))],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}

/** The other parties that a Vorgang names, such as the old supplier. */
export function partiesIn(segments: readonly Segment[]): string[] {
  return [...new Set(having(segments, 'NAD', 'VY').map((nad) => component(nad, 1)))];
}

export function lokationenIn(segments: readonly Segment[]): string[] {
  return [...new Set(segments.filter(({ tag }) => tag === 'LOC').map((loc) => component(loc, 1)))].filter(Boolean);
}

export interface AnswerCode {
  code: string;
  ebd: string;
  zeitraumId: string;
  /** It is the answer of a third party, which the sender passes on. */
  passedOn: boolean;
}

export function answerCodesIn(segments: readonly Segment[]): AnswerCode[] {
  return ['E01', 'Z43', 'Z35'].flatMap((qualifier) =>
    having(segments, 'STS', qualifier).map((sts) => ({
      code: component(sts, 2),
      ebd: component(sts, 2, 1),
      zeitraumId: component(sts, 2, 3),
      passedOn: qualifier === 'Z35',
    })),
  );
}
