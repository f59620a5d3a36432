import { TERMIN, terminPlaces, VERTRAGSPARTEI, zaehlzeitFields, ZAEHLZEIT_PLACES } from '../common-types.js';
import { declare, EVERY_MSB, inGroup, LF, LF_VERBRAUCHEND, MSB, NB, rights } from '../declare-stammdaten.js';
import {
  AMOUNT,
  checked,
  codes,
  INSTANT,
  int,
  list,
  MARKTPARTNER,
  optional,
  PERCENT,
  record,
  required,
  text,
  yesNo,
} from '../declare.js';
import { is, itemsOf, like, oneOf } from '../muss-conditions.js';
import { MAY, MUSS, mussAnd, mussOnlyIf, type Fault, type Test } from '../muss-rule.js';

const POSITIVE = like(/[1-9]/, 'above 0');

/** Articles that are billed by time of day come in pairs, and each then names its Zählzeit. */
const byZaehlzeit: Test = ({ artikelId }, { values }) => {
  const ids = itemsOf(values.netznutzungspositionen).map((one) => String(one.artikelId));
  const count = (form: RegExp): number => ids.filter((id) => form.test(id)).length;
  const id = String(artikelId);
  if (/^1-08-[1-5]/.test(id)) return count(/^1-08-[1-5]/) > 1;
  if (/^1-02-0-01[78]$/.test(id)) return true;
  const modul3 = id === '1-02-0-002' && count(/^1-02-0-017$/) > 0 && count(/^1-02-0-018$/) > 0;
  return modul3 || (/^1-02-0-00[234]$/.test(id) && count(/^1-02-0-002$/) > 0 && count(/^1-02-0-00[34]$/) > 0);
};

/** A percentage is 0 where `none` holds, and positive elsewhere. */
const percentage =
  (none: Test): Fault =>
  (value, own, setting) => {
    if (none(own, setting)) return Number(value) === 0 ? undefined : '0';
    return Number(value) > 0 && !/\.\d{3}/.test(String(value)) ? undefined : 'above 0, with at most two decimals';
  };

const ARTIKEL_ID = required(
  ['Artikel-ID', 'Article ID', 'Artikel', 'Artikelnummer'],
  text(35),
  'From the Codeliste der Artikelnummern und Artikel-ID, such as 1-02-0-001.',
);
const GRUPPENARTIKEL = optional(
  ['Gruppenartikel', 'Group article'],
  yesNo('Z10', 'Z09'),
  MUSS,
  'Whether it is a Gruppenartikel-ID.',
);
const ARTIKEL_PLACE = 'PIA+Z02+{artikelId}:{gruppenartikel}';
const ANZAHL = optional(['Anzahl', 'Quantity'], int(0, 999_999_999), MUSS, 'How many times the article is billed.');
const ANZAHL_PLACE = 'QTY+Z38:{anzahl}:H87';

const POSITION_FIELDS = {
  artikelId: checked(
    ARTIKEL_ID,
    like(/^\d-\d\d-\d(-\d{3}|-\d{8}(-\d\d)?)?$/, 'a Gruppenartikel-ID or an Artikel-ID, such as 1-02-0-002'),
  ),
  gruppenartikel: checked(
    GRUPPENARTIKEL,
    oneOf(({ artikelId }) => [/^\d-\d\d-\d$|^1-08-[25]-\d{8}-\d\d$/.test(String(artikelId))]),
  ),
  anzahl: { ...ANZAHL, muss: mussOnlyIf(({ artikelId }) => String(artikelId).startsWith('1-06'), POSITIVE) },
  gemeinderabatt: optional(
    ['Gemeinderabatt', 'Municipal discount', 'Kommunalrabatt'],
    PERCENT,
    mussAnd(like(/^(10|\d(\.\d\d?)?)$/, 'at most 10, with at most two decimals')),
    'In percent.',
  ),
  preisanpassung: optional(
    ['Preisanpassung', 'Price adjustment'],
    record('Preisanpassung', 'A surcharge or discount.', {
      art: required(['Art', 'Kind'], codes('Preisanpassungsart', { ZUSCHLAG: 'Z34', ABSCHLAG: 'Z35', KEINE: 'Z37' })),
      prozent: checked(required(['Prozent', 'Percent'], AMOUNT), percentage(is('art', 'KEINE'))),
    }),
    MUSS,
  ),
  singulaereBetriebsmittel: optional(
    ['Singulär genutzte Betriebsmittel', 'Equipment in sole use'],
    AMOUNT,
    MAY,
    'The quantity of equipment that this Marktlokation alone uses.',
  ),
  tagespreis: optional(
    ['Tagespreis', 'Daily price'],
    AMOUNT,
    { ...MAY, fault: POSITIVE },
    'The price of one unit of that equipment for a day.',
  ),
  zaehlzeitdefinition: zaehlzeitFields(mussOnlyIf(byZaehlzeit)).zaehlzeitdefinition,
  zaehlzeitregister: optional(
    ['Zählzeitregister', 'Time-of-use registers'],
    list(text(17)),
    mussOnlyIf(byZaehlzeit),
    'The registers of that definition to which the article applies.',
  ),
  preisblattVon: optional(
    ['Preisblatt von', 'Price sheet of'],
    MARKTPARTNER,
    MUSS,
    'The grid operator whose prices apply.',
  ),
};

const POSITION_PLACES = [
  ARTIKEL_PLACE,
  ANZAHL_PLACE,
  'QTY+Z16:{gemeinderabatt}:P1',
  'QTY+{preisanpassung.art}:{preisanpassung.prozent}:P1',
  'QTY+Z33:{singulaereBetriebsmittel}',
  'CCI+Z44++ZD8:::{tagespreis}',
  ...ZAEHLZEIT_PLACES,
  'CCI+++ZB3 > CAV+Z88:{preisblattVon}',
];

const NETZNUTZUNG = record('Netznutzung', 'The terms on which the grid is used.', {
  vertragMit: optional(
    ['Vertrag mit', 'Contract with', 'Vertrag', 'Vertragspartner'],
    codes('Netznutzungsvertrag', { KUNDE: 'Z08', LIEFERANT: 'Z09' }),
    MUSS,
    "The NB's contract partner.",
  ),
  zahler: optional(
    ['Zahler', 'Payer'],
    VERTRAGSPARTEI,
    mussAnd(oneOf(({ vertragMit }) => vertragMit === 'LIEFERANT' && ['LIEFERANT'])),
  ),
  lieferscheinpruefung: optional(
    ['Lieferscheinprüfung', 'Basis of the delivery note check'],
    codes('Lieferscheingrundlage', {
      MARKTKOMMUNIKATION: ['Z12', 'The data exchanged in the market.'],
      VEREINBARUNG: ['Z13', 'A different basis, agreed with the Anschlussnutzer.'],
    }),
    MUSS,
  ),
});

const MESSSTELLENBETRIEBSPOSITION = record('Messstellenbetriebsposition', 'One article that the MSB bills.', {
  artikelId: checked(ARTIKEL_ID, like(/^\d-\d\d-\d-\d{3}$/, 'an Artikel-ID, such as 4-01-0-001')),
  anzahl: ANZAHL,
  abschlag: optional(
    ['Abschlag', 'Discount'],
    record('Abschlag', 'A discount, or none.', {
      gewaehrt: required(['Gewährt', 'Granted'], yesNo('Z35', 'Z46')),
      prozent: checked(required(['Prozent', 'Percent'], PERCENT), percentage(is('gewaehrt', false))),
    }),
    MUSS,
  ),
});

const TO_LF = rights(NB, LF_VERBRAUCHEND);
const OF_THE_SUPPLY = { ...TO_LF, pids: ['55218'], perSupply: true };

/** The Stammdaten on what is billed for the grid, for metering and for reactive energy. */
export const ABRECHNUNG = [
  ...declare('MARKTLOKATION', {
    netznutzungsabrechnungTermin: {
      names: ['Termin der Netznutzungsabrechnung', 'Grid billing date', 'Abrechnungstermin', 'NN-Abrechnungstermin'],
      description: 'When in the year the use of the grid is billed.',
      type: TERMIN,
      ...OF_THE_SUPPLY,
      muss: MUSS,
      utilmd: inGroup('RFF+Z50', ...terminPlaces('Z21')),
    },
    naechsteNetznutzungsabrechnung: {
      names: ['Nächste Netznutzungsabrechnung', 'Next grid bill', 'Nächste Abrechnung', 'Abrechnungsjahr'],
      description: 'The year of the next bill for the use of the grid.',
      type: int(1000, 9999),
      ...OF_THE_SUPPLY,
      muss: MUSS,
      utilmd: { ...inGroup('RFF+Z50', 'DTM+Z09:{}:602'), oldestOnly: true },
    },
    netznutzungsabrechnungIntervall: {
      names: [
        'Intervall der Netznutzungsabrechnung',
        'Grid billing interval',
        'Abrechnungsintervall',
        'Abrechnungsturnus',
      ],
      description: 'The months between two bills for the use of the grid.',
      type: int(1, 999),
      ...OF_THE_SUPPLY,
      muss: MUSS,
      utilmd: inGroup('RFF+Z50', 'DTM+Z22:{}:802'),
    },
    verbrauchsaufteilung: {
      names: ['Verbrauchsaufteilung', 'Consumption split'],
      description: 'How the consumption of a temperature-dependent Marktlokation is split, in percent.',
      type: PERCENT,
      ...TO_LF,
      pids: ['55218'],
      muss: MAY,
      utilmd: inGroup('SEQ+Z01', 'CCI+++E17 > CAV+Z22:::{}'),
    },
    netznutzung: {
      names: ['Netznutzung', 'Grid use', 'Netznutzungs', 'NN'],
      description: 'Who has the contract for the use of the grid, and who pays.',
      type: NETZNUTZUNG,
      ...OF_THE_SUPPLY,
      muss: MUSS,
      utilmd: inGroup(
        'SEQ+Z01',
        'CCI+++Z88 > CAV+Z74:::{vertragMit}',
        'CCI+++Z88 > CAV+Z73:::{zahler}',
        'CCI+++Z88 > CAV+ZA7:::{lieferscheinpruefung}',
      ),
    },
    netznutzungspositionen: {
      names: ['Netznutzungspositionen', 'Grid fee items', 'Netznutzungsposition', 'Netzentgelt'],
      description: 'The articles billed for the use of the grid.',
      type: list(record('Netznutzungsposition', 'One article of the bill for the use of the grid.', POSITION_FIELDS)),
      ...OF_THE_SUPPLY,
      muss: MUSS,
      utilmd: inGroup('SEQ+Z45', ...POSITION_PLACES),
    },
    differenzNetznutzungspositionen: {
      names: ['Differenz-Netznutzungspositionen', 'Earlier grid fee items'],
      description: 'The articles that applied earlier in the year, before this supply began.',
      type: list(
        record(
          'DifferenzNetznutzungsposition',
          'An article of an earlier supply, with its own period.',
          {
            from: required(['ab', 'From'], INSTANT),
            until: optional(['bis', 'Until'], INSTANT, MAY),
            ...POSITION_FIELDS,
          },
          ({ from, until }) => (Number(until) <= Number(from) ? 'must end after it begins' : undefined),
        ),
      ),
      ...OF_THE_SUPPLY,
      onlyOnChange: true,
      muss: MAY,
      utilmd: { ...inGroup('SEQ+Z84', ...POSITION_PLACES), ownPeriod: true },
    },
    messstellenbetriebspositionen: {
      names: ['Messstellenbetriebspositionen', 'Metering fee items', 'Messentgelt'],
      description: 'The articles billed for metering. Null where nothing is billed through this Marktlokation.',
      type: list(MESSSTELLENBETRIEBSPOSITION),
      ...rights(MSB, NB),
      pids: ['55557'],
      muss: MAY,
      utilmd: {
        ...inGroup('SEQ+Z76', 'PIA+Z02+{artikelId}:Z09', ANZAHL_PLACE, 'QTY+{abschlag.gewaehrt}:{abschlag.prozent}:P1'),
        // The AHB asks for the kind of Artikel-ID even where there is no article.
        whenEmpty: [{ template: 'PIA+Z03' }, { template: 'PIA+Z03+:Z09' }],
      },
    },
    abwicklungsmodell: {
      names: ['Abwicklungsmodell', 'Charge point balancing model'],
      description: 'Where the energy of a charge point is balanced.',
      type: codes('Abwicklungsmodell', {
        AN_DER_MARKTLOKATION: ['ZE9', 'Modell 1.'],
        IM_BILANZIERUNGSGEBIET_DES_LADEPUNKTBETREIBERS: ['ZF0', 'Modell 2.'],
      }),
      ...rights(NB, EVERY_MSB),
      pids: ['55628'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z01', 'CCI+ZA2++{}'),
    },
  }),
  ...declare('MESSLOKATION', {
    abrechnungUeberNetzentgelte: {
      names: ['Abrechnung über Netzentgelte', 'Billed with grid fees', 'MSB-Abrechnung über NNE'],
      description: 'Whether metering is billed with the grid fees.',
      type: yesNo('JA', 'NEIN'),
      // The V/B table leaves out the supplier of a generating MaLo, but the 55620 that it gets must have it.
      ...rights(NB, LF),
      pids: ['55620'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z18', 'RFF+Z05:{}'),
    },
  }),
  ...declare('NETZLOKATION', {
    blindarbeitArtikel: {
      names: ['Blindarbeit-Artikel', 'Reactive energy articles'],
      description: 'The articles by which reactive energy is billed.',
      type: list(
        record('Artikel', 'An article, or a group of them.', { artikelId: ARTIKEL_ID, gruppenartikel: GRUPPENARTIKEL }),
      ),
      ...TO_LF,
      pids: ['55225'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z71', ARTIKEL_PLACE),
    },
    blindarbeitAbrechnung: {
      names: ['Abrechnung der Blindarbeit', 'Reactive energy billing', 'Blindarbeit'],
      description: 'Whether reactive energy is billed, and to whom.',
      type: record('BlindarbeitAbrechnung', 'The billing of reactive energy.', {
        findetStatt: required(['Findet statt', 'Takes place'], yesNo('ZD9', 'ZE0')),
        zahler: optional(
          ['Zahler', 'Payer'],
          codes('BlindarbeitZahler', { ANSCHLUSSNUTZER: 'Z36', LIEFERANT: 'Z37', NOCH_OFFEN: 'Z38' }),
          mussOnlyIf(is('findetStatt', true)),
        ),
      }),
      ...TO_LF,
      pids: ['55225'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z71', 'CCI+Z45++{findetStatt}', 'CCI+Z45 > CAV+ZE4:::{zahler}'),
    },
    lieferantZahltBlindarbeit: {
      names: ['Lieferant zahlt Blindarbeit', 'Supplier pays for reactive energy'],
      description: 'Whether the supplier has agreed with the Anschlussnutzer to pay for reactive energy.',
      type: yesNo('ZE1', 'ZE2'),
      ...rights(LF_VERBRAUCHEND, NB),
      pids: ['55230'],
      perSupply: true,
      muss: MUSS,
      utilmd: inGroup('SEQ+Z71', 'CCI+Z46++{}'),
    },
  }),
];
