import { TERMIN, terminPlaces, VERTRAGSPARTEI, ZAEHLZEIT_FIELDS, ZAEHLZEIT_PLACES } from '../common-types.js';
import {
  AMOUNT,
  codes,
  declare,
  EVERY_MSB,
  inGroup,
  INSTANT,
  int,
  LF,
  LF_VERBRAUCHEND,
  list,
  MARKTPARTNER,
  MSB,
  NB,
  optional,
  PERCENT,
  record,
  required,
  rights,
  text,
  yesNo,
} from '../declare.js';

const ARTIKEL_FIELDS = {
  artikelId: required(text(35), 'From the Codeliste der Artikelnummern und Artikel-ID, such as 1-02-0-001.'),
  gruppenartikel: optional(yesNo('Z10', 'Z09'), 'Whether it is a Gruppenartikel-ID.'),
};
const ARTIKEL_PLACE = 'PIA+Z02+{artikelId}:{gruppenartikel}';
const ANZAHL = optional(int(0, 999_999_999), 'How many times the article is billed.');
const ANZAHL_PLACE = 'QTY+Z38:{anzahl}:H87';

const POSITION_FIELDS = {
  ...ARTIKEL_FIELDS,
  anzahl: ANZAHL,
  gemeinderabatt: optional(PERCENT, 'In percent.'),
  preisanpassung: optional(
    record('Preisanpassung', 'A surcharge or discount.', {
      art: required(codes('Preisanpassungsart', { ZUSCHLAG: 'Z34', ABSCHLAG: 'Z35', KEINE: 'Z37' })),
      prozent: required(AMOUNT),
    }),
  ),
  singulaereBetriebsmittel: optional(AMOUNT, 'The quantity of equipment that this Marktlokation alone uses.'),
  tagespreis: optional(AMOUNT, 'The price of one unit of that equipment for a day.'),
  zaehlzeitdefinition: ZAEHLZEIT_FIELDS.zaehlzeitdefinition,
  zaehlzeitregister: optional(list(text(17)), 'The registers of that definition to which the article applies.'),
  preisblattVon: optional(MARKTPARTNER, 'The grid operator whose prices apply.'),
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
  vertragMit: optional(codes('Netznutzungsvertrag', { KUNDE: 'Z08', LIEFERANT: 'Z09' }), "The NB's contract partner."),
  zahler: optional(VERTRAGSPARTEI),
  lieferscheinpruefung: optional(
    codes('Lieferscheingrundlage', {
      MARKTKOMMUNIKATION: ['Z12', 'The data exchanged in the market.'],
      VEREINBARUNG: ['Z13', 'A different basis, agreed with the Anschlussnutzer.'],
    }),
  ),
});

const MESSSTELLENBETRIEBSPOSITION = record('Messstellenbetriebsposition', 'One article that the MSB bills.', {
  artikelId: ARTIKEL_FIELDS.artikelId,
  anzahl: ANZAHL,
  abschlag: optional(
    record('Abschlag', 'A discount, or none.', { gewaehrt: required(yesNo('Z35', 'Z46')), prozent: required(PERCENT) }),
  ),
});

const TO_LF = rights(NB, LF_VERBRAUCHEND);
const OF_THE_SUPPLY = { ...TO_LF, pids: ['55218'], perSupply: true };

/** What is billed for the grid, for metering and for reactive energy. */
export const ABRECHNUNG = [
  ...declare('MARKTLOKATION', {
    netznutzungsabrechnungTermin: {
      description: 'When in the year the use of the grid is billed.',
      type: TERMIN,
      ...OF_THE_SUPPLY,
      utilmd: inGroup('RFF+Z50', ...terminPlaces('Z21')),
    },
    naechsteNetznutzungsabrechnung: {
      description: 'The year of the next bill for the use of the grid.',
      type: int(1000, 9999),
      ...OF_THE_SUPPLY,
      utilmd: { ...inGroup('RFF+Z50', 'DTM+Z09:{}:602'), oldestOnly: true },
    },
    netznutzungsabrechnungIntervall: {
      description: 'The months between two bills for the use of the grid.',
      type: int(1, 999),
      ...OF_THE_SUPPLY,
      utilmd: inGroup('RFF+Z50', 'DTM+Z22:{}:802'),
    },
    verbrauchsaufteilung: {
      description: 'How the consumption of a temperature-dependent Marktlokation is split, in percent.',
      type: PERCENT,
      ...TO_LF,
      pids: ['55218'],
      utilmd: inGroup('SEQ+Z01', 'CCI+++E17 > CAV+Z22:::{}'),
    },
    netznutzung: {
      description: 'Who has the contract for the use of the grid, and who pays.',
      type: NETZNUTZUNG,
      ...OF_THE_SUPPLY,
      utilmd: inGroup(
        'SEQ+Z01',
        'CCI+++Z88 > CAV+Z74:::{vertragMit}',
        'CCI+++Z88 > CAV+Z73:::{zahler}',
        'CCI+++Z88 > CAV+ZA7:::{lieferscheinpruefung}',
      ),
    },
    netznutzungspositionen: {
      description: 'The articles billed for the use of the grid.',
      type: list(record('Netznutzungsposition', 'One article of the bill for the use of the grid.', POSITION_FIELDS)),
      ...OF_THE_SUPPLY,
      utilmd: inGroup('SEQ+Z45', ...POSITION_PLACES),
    },
    differenzNetznutzungspositionen: {
      description: 'The articles that applied earlier in the year, before this supply began.',
      type: list(
        record(
          'DifferenzNetznutzungsposition',
          'An article of an earlier supply, with its own period.',
          {
            from: required(INSTANT),
            until: optional(INSTANT),
            ...POSITION_FIELDS,
          },
          ({ from, until }) => (Number(until) <= Number(from) ? 'must end after it begins' : undefined),
        ),
      ),
      ...OF_THE_SUPPLY,
      onlyOnChange: true,
      utilmd: { ...inGroup('SEQ+Z84', ...POSITION_PLACES), ownPeriod: true },
    },
    messstellenbetriebspositionen: {
      description: 'The articles billed for metering. Null where nothing is billed through this Marktlokation.',
      type: list(MESSSTELLENBETRIEBSPOSITION),
      ...rights(MSB, NB),
      pids: ['55557'],
      utilmd: {
        ...inGroup('SEQ+Z76', 'PIA+Z02+{artikelId}:Z09', ANZAHL_PLACE, 'QTY+{abschlag.gewaehrt}:{abschlag.prozent}:P1'),
        // The AHB asks for the kind of ID even without one.
        whenEmpty: [{ template: 'PIA+Z03' }, { template: 'PIA+Z03+:Z09' }],
      },
    },
    abwicklungsmodell: {
      description: 'Where the energy of a charge point is balanced.',
      type: codes('Abwicklungsmodell', {
        AN_DER_MARKTLOKATION: ['ZE9', 'Modell 1.'],
        IM_BILANZIERUNGSGEBIET_DES_LADEPUNKTBETREIBERS: ['ZF0', 'Modell 2.'],
      }),
      ...rights(NB, EVERY_MSB),
      pids: ['55628'],
      utilmd: inGroup('SEQ+Z01', 'CCI+ZA2++{}'),
    },
  }),
  ...declare('MESSLOKATION', {
    abrechnungUeberNetzentgelte: {
      description: 'Whether metering is billed with the grid fees.',
      type: yesNo('JA', 'NEIN'),
      // The V/B table leaves out the supplier of a generating MaLo, but the 55620 that it gets must have it.
      ...rights(NB, LF),
      pids: ['55620'],
      utilmd: inGroup('SEQ+Z18', 'RFF+Z05:{}'),
    },
  }),
  ...declare('NETZLOKATION', {
    blindarbeitArtikel: {
      description: 'The articles by which reactive energy is billed.',
      type: list(record('Artikel', 'An article, or a group of them.', ARTIKEL_FIELDS)),
      ...TO_LF,
      pids: ['55225'],
      utilmd: inGroup('SEQ+Z71', ARTIKEL_PLACE),
    },
    blindarbeitAbrechnung: {
      description: 'Whether reactive energy is billed, and to whom.',
      type: record('BlindarbeitAbrechnung', 'The billing of reactive energy.', {
        findetStatt: required(yesNo('ZD9', 'ZE0')),
        zahler: optional(codes('BlindarbeitZahler', { ANSCHLUSSNUTZER: 'Z36', LIEFERANT: 'Z37', NOCH_OFFEN: 'Z38' })),
      }),
      ...TO_LF,
      pids: ['55225'],
      utilmd: inGroup('SEQ+Z71', 'CCI+Z45++{findetStatt}', 'CCI+Z45 > CAV+ZE4:::{zahler}'),
    },
    lieferantZahltBlindarbeit: {
      description: 'Whether the supplier has agreed with the Anschlussnutzer to pay for reactive energy.',
      type: yesNo('ZE1', 'ZE2'),
      ...rights(LF_VERBRAUCHEND, NB),
      pids: ['55230'],
      perSupply: true,
      utilmd: inGroup('SEQ+Z71', 'CCI+Z46++{}'),
    },
  }),
];
