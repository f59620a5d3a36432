// Sites, and the requests that test/support/messages does not build.
import type { Said } from '../distribution/stammdaten.js';
import type { End, Start } from '../support/messages/assignments.js';
import {
  anmeldung,
  BILANZIERUNGSGEBIET,
  BK_A,
  BK_B,
  CUSTOMER,
  freshIds,
  LF_A,
  MSB,
  NB,
} from '../support/messages/index.js';
import {
  dtm,
  flatten,
  nadPerson,
  sts,
  vorgang,
  type Header,
  type Segments,
  type Vorgang,
} from '../support/messages/vorgang.js';

const MSB_OF = { messstellenbetreiber: MSB, msbEigenschaft: { art: 'GRUNDZUSTAENDIG', grundlage: 'VERTRAG' } };
export const SINCE = '2025-07-01';

export const ofNb = (id: string, field: string, values: object, from = SINCE, until?: string): Said => ({
  sender: NB,
  id,
  field,
  from,
  until,
  values,
});

export const buendelOf = (...ids: string[]) => ({
  lokationsbuendel: { strukturen: [{ positionen: ids.map((lokationId) => ({ lokationId })) }] },
});

/** A consuming MaLo of supplier A with its MeLo: no more than a confirmation needs. */
export function site(values: object = {}, from = SINCE) {
  const ids = freshIds();
  const said = [
    ofNb(ids.melo, 'messlokation', { ...MSB_OF, grundzustaendigerMessstellenbetreiber: MSB }, from),
    ofNb(
      ids.malo,
      'marktlokation',
      {
        ...MSB_OF,
        energierichtung: 'VERBRAUCH',
        messtechnischeEinordnung: 'KME_MME',
        bilanzierungsgebiet: BILANZIERUNGSGEBIET,
        zeitreihentypen: ['STANDARDLASTPROFILSUMME'],
        prognosegrundlage: 'PROFILE',
        lieferant: LF_A,
        bilanzkreis: BK_A,
        ...buendelOf(ids.malo, ids.melo),
        ...values,
      },
      from,
    ),
  ];
  return { ...ids, said };
}

export const VACANT = { lieferant: undefined, bilanzkreis: undefined };

export const GENERATING = {
  energierichtung: 'ERZEUGUNG',
  messtechnischeEinordnung: 'IMS',
  zeitreihentypen: ['EINSPEISEGANGSUMME'],
  prognosegrundlage: 'WERTE',
  artDerErzeugung: 'EEG_MIT_DIREKTVERMARKTUNGSPFLICHT',
  veraeusserungsform: 'MARKTPRAEMIE',
};

/** The last four digits of the product's code and of its Produkteigenschaft, and its value. */
export type Produkt = [code: number, eigenschaft?: number, wert?: string];

export interface Paket {
  produkte?: Produkt[];
  bilanzkreis?: string;
  inParts?: boolean;
  /** From 1. */
  priority?: number;
}

export const pakete = (...all: Paket[]): Segments => [
  all.map(({ produkte = [], bilanzkreis = BK_B }, i) =>
    [[2082, undefined, bilanzkreis] as Produkt, ...produkte].map(([code, eigenschaft, wert]) => [
      [`SEQ+Z79+${i + 1}`, `PIA+5+999100000${code}:Z11`, 'CCI+Z66'],
      [eigenschaft !== undefined && `CAV+ZH9:::999100000${eigenschaft}`, wert && `CAV+ZV4:::${wert}`],
    ]),
  ),
  all.map(({ inParts, priority }, i) => [
    [`SEQ+ZH0+${i + 1}`, `CCI+Z65+++${inParts ? 'Z02' : 'Z01'}`, all.length > 1 && `CAV+Z${74 + (priority ?? i + 1)}`],
  ]),
];

/** A 55001 with these Produktpakete; with `ruhend`, one for a MaLo that is to rest in the Kundenanlage `id`. */
export function anmeldungMit(of: Start & { ruhend?: string; forms?: boolean }, ...all: Paket[]): Vorgang {
  const base = anmeldung(of);
  const [head, tail] = ['SEQ+Z79+1', of.ruhend ? 'SEQ+Z75' : 'SEQ+Z01'].map((one) => base.segments.indexOf(one));
  const opening = base.segments.slice(0, head).map((segment): Segments[number] => {
    if (!of.ruhend) return segment;
    return segment.startsWith('LOC') ? [!of.forms && segment, `LOC+Z22+${of.ruhend}`] : segment.replace('ZW4', 'ZAP');
  });
  return { ...base, segments: flatten([opening, pakete(...all), base.segments.slice(tail)]) };
}

export const MARKTPRAEMIE: Produkt = [2404, 2420];
export const OHNE_VERGUETUNG: Produkt = [2404, 2446];
export const share = (percent: number): Produkt => [2090, 3014, String(percent)];

/** 55077 in Geschäftsvorfall 1, 2 or 3. */
export const anmeldungErzeugend = (of: Start & { fall: 1 | 2 | 3 }, paket: Paket = { produkte: [MARKTPRAEMIE] }) =>
  vorgang('55077', 'E01', of, [
    [dtm('92', of.date), sts('E03', `ZW${of.fall - 1}`), `LOC+${of.fall === 2 ? 'Z21' : 'Z16'}+${of.id}`],
    ['RFF+Z13:55077', pakete(paket)],
  ]);

/** 55600, or with `generating` a 55601. `leads` are its LOC segments, and `tail` what follows its Produktpaket. */
export const neuanlage = (
  of: Header & { date: string; generating?: 'ZW0' | 'ZW2'; leads: Segments; tail?: Segments },
  paket: Paket = of.generating ? { produkte: [MARKTPRAEMIE] } : {},
) =>
  vorgang(of.generating ? '55601' : '55600', 'E01', of, [
    [dtm('92', of.date), sts('E02', of.generating ?? 'ZW4'), of.leads, `RFF+Z13:${of.generating ? '55601' : '55600'}`],
    [pakete(paket), of.tail, !of.generating && nadPerson('Z09', CUSTOMER)],
  ]);

/** 55016 for a fixed date, or with `next` for the next possible one. */
export const kuendigung = (of: End & { next?: boolean }) =>
  vorgang('55016', 'E35', of, [
    dtm(of.next ? '471' : '93', of.date),
    of.kind === 'tranche'
      ? [sts('E03', 'ZW5'), `LOC+Z21+${of.id}`]
      : [sts('E03', of.kind ? 'ZW3' : 'ZW4'), `LOC+Z16+${of.id}`],
    'RFF+Z13:55016',
  ]);

/** Any answer without LOC. `code` is such as A35:E_0624. */
export const reply = (
  request: Pick<Vorgang, 'sender' | 'recipient' | 'nr' | 'sent'>,
  pid: string,
  code: string,
  date?: string,
) =>
  vorgang(pid, 'E02', { sender: request.recipient, recipient: request.sender, sent: request.sent }, [
    [dtm('93', date), sts('E03'), `STS+E01++${code}`, `RFF+Z13:${pid}`, `RFF+TN:${request.nr}`],
  ]);
