import {
  ADDRESS,
  BILANZIERUNGSGEBIET,
  BK_A,
  BK_B,
  freshIds,
  LF_A,
  LF_B,
  MSB,
  MSB_2,
  NB,
  REGELZONE,
  UENB,
} from '../support/messages/index.js';

/** What one party says of one object from a day on. Dates are German ones. */
export interface Said {
  sender: string;
  id: string;
  /** The object's field of a push, such as `marktlokation`. */
  field: string;
  from: string;
  until?: string;
  values: Record<string, any>;
}

/** With every character that EDIFACT has a use for. */
export const AWKWARD = { nachname: "O'Neill + Söhne: Wer?", vorname: "Ende?'" };

const anschrift = { ...ADDRESS, land: 'DE' };
const adressat = { name: AWKWARD, anschrift };
const msb = (party: string, grundlage?: string) => ({
  messstellenbetreiber: party,
  msbEigenschaft: { art: 'GRUNDZUSTAENDIG', grundlage },
});
const use = (code: string, ...zwecke: string[]) => ({ zwecke, code });
const FOR_UENB = use('V16', 'AUSGEGLICHENHEIT_VON_BILANZKREISEN');
const NO_VALUES = { code: 'V15' };
const kilowatt = { wert: '11.5', einheit: 'KW' };
const ordered = (rolle: string, marktpartner: string, more = {}) => [
  { produktcode: '9991000000713', relevantFuer: [rolle], auftraggeber: { rolle, marktpartner }, ...more },
];
const MALO = { ...msb(MSB, 'VERTRAG'), uebertragungsnetzbetreiber: UENB, regelzone: REGELZONE, bilanzierungsgebiet: BILANZIERUNGSGEBIET, spannungsebene: 'NIEDERSPANNUNG', messtechnischeEinordnung: 'KME_MME', abwicklungsmodell: 'AN_DER_MARKTLOKATION', anschrift }; // prettier-ignore
const MELO = { ...msb(MSB, 'VERTRAG'), grundzustaendigerMessstellenbetreiber: MSB, betriebszustand: 'REGELBETRIEB', abrechnungUeberNetzentgelte: true }; // prettier-ignore

/** What belongs to one supply of a consuming MaLo. */
export const supply = (lieferant: string, bilanzkreis: string) => ({
  lieferant,
  bilanzkreis,
  veranschlagteJahresmenge: { wert: '3500', einheit: 'KWH' },
  netznutzungsabrechnungTermin: { monat: 3, tag: 1 },
  naechsteNetznutzungsabrechnung: 2027,
  netznutzungsabrechnungIntervall: 12,
  netznutzung: { vertragMit: 'LIEFERANT', zahler: 'LIEFERANT', lieferscheinpruefung: 'MARKTKOMMUNIKATION' },
  netznutzungspositionen: [position('1-02-0-002')],
});

export const position = (artikelId: string) => ({
  artikelId,
  gruppenartikel: false,
  gemeinderabatt: '0',
  preisanpassung: { art: 'KEINE', prozent: '0' },
  preisblattVon: NB,
});

export const KUNDE = {
  haushaltskunde: true,
  umlagenverringerung: { voraussetzung: 'NICHT_ERFUELLT' },
  kundeDesLieferanten: AWKWARD,
  korrespondenzanschriftKundeDesLieferanten: adressat,
};

const METERS = {
  spannungsebene: 'NIEDERSPANNUNG',
  zaehler: [
    { geraetenummer: '1DEM01', typ: 'MODERNE_MESSEINRICHTUNG', auspraegung: 'MME_STANDARD', tarifanzahl: 'EINTARIF', richtung: 'EINRICHTUNGSZAEHLER', fernschaltung: false, befestigungsart: 'DREIPUNKTAUFHAENGUNG', messwerterfassung: 'MANUELL' }, // prettier-ignore
  ],
  zaehlwerke: [
    { obisKennzahl: '1-1:1.8.0', zaehler: '1DEM01', wertegranularitaet: 'JAEHRLICH', vorkommastellen: 6, nachkommastellen: 0, schwachlastfaehig: false }, // prettier-ignore
  ],
  kundeDesMessstellenbetreibers: AWKWARD,
  korrespondenzanschriftKundeDesMessstellenbetreibers: adressat,
  anschrift,
  ablesekarte: adressat,
};

function obisDaten(register: object, nb: object, lf: object, uenb?: object) {
  const ofUenb = uenb && { verwendungUenb: uenb };
  return {
    nb: [{ ...register, verwendung: nb, verwendungLf: lf, ...ofUenb }],
    lf: [{ ...register, verwendung: lf, verwendungNb: nb, ...ofUenb }],
    weitererMsb: [{ ...register, verwendungNb: nb, verwendungLf: lf, ...ofUenb }],
    ...(uenb && { uenb: [{ ...register, verwendung: uenb, verwendungNb: nb, verwendungLf: lf }] }),
  };
}

const place = (lokationId: string, code?: number) => ({ lokationId, objektcode: code && `999200000${code}` });
const buendel = (code: string, ...positionen: object[]) => ({
  lokationsbuendel: { strukturen: [{ code, positionen }] },
});

const sayingFrom =
  (from: string) =>
  (sender: string, id: string, field: string, values: object): Said => ({ sender, id, field, from, values });

/** A household of supplier A with a heat pump, with all that each party must tell the others. The NB's part comes first. */
export function household(from: string) {
  const ids = freshIds();
  const { malo, melo, nelo, tr, sr } = ids;
  const say = sayingFrom(from);
  const register = { obisKennzahl: '1-1:1.9.0', wertegranularitaet: 'JAEHRLICH' };
  const lastgang = [
    { obisKennzahl: '1-1:1.29.0', verwendung: FOR_UENB, verwendungNb: NO_VALUES, verwendungLf: NO_VALUES },
  ];
  const blind = 'BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG';
  const schaltzeit = { schaltzeitdefinition: 'S1' };
  const order = (daten: object) => [{ empfaenger: LF_A, bestellung: 'MSG1/V1', daten }];
  const said = [
    say(NB, melo, 'messlokation', MELO),
    say(NB, nelo, 'netzlokation', {
      ...msb(MSB),
      blindarbeitArtikel: [{ artikelId: '1-12-0-001', gruppenartikel: false }],
      blindarbeitAbrechnung: { findetStatt: true, zahler: 'LIEFERANT' },
    }),
    say(NB, sr, 'steuerbareRessource', msb(MSB_2)),
    say(NB, tr, 'technischeRessource', {
      steuerbareRessource: sr,
      nennleistungAufnahme: kilowatt,
      nutzung: {
        art: 'VERBRAUCH',
        verbrauchsarten: ['WAERME_KAELTE'],
        waermenutzung: 'WAERMEPUMPE',
        unterParagraf14a: true,
      },
      inbetriebsetzung: 'NACH_2023',
      weitereTechnischeEinrichtungen: false,
    }),
    say(NB, malo, 'marktlokation', {
      ...MALO,
      ...supply(LF_A, BK_A),
      energierichtung: 'VERBRAUCH',
      zeitreihentypen: ['STANDARDLASTPROFILSUMME'],
      aggregationsverantwortung: 'UENB',
      prognosegrundlage: 'PROFILE',
      prognosedetails: ['SLP_SEP'],
      standardprofil: { art: 'STANDARDLASTPROFIL', verfahren: 'SYNTHETISCH', code: 'H0' },
      technischeEinrichtungen: { vorhanden: false },
      anschlussnehmer: adressat,
      ...buendel('9992000000026', place(malo, 1016), place(melo, 1032), place(tr, 1024), place(nelo, 1256), place(sr)),
    }),
    say(LF_A, malo, 'marktlokation', KUNDE),
    say(LF_A, nelo, 'netzlokation', { lieferantZahltBlindarbeit: true }),
    say(MSB, melo, 'messlokation', METERS),
    say(MSB, malo, 'marktlokation', {
      turnusablesung: { monat: 12, tag: 31 },
      obisDaten: {
        ...obisDaten(register, use('V01', 'NETZNUTZUNGSABRECHNUNG'), use('V10', 'ENDKUNDENABRECHNUNG'), NO_VALUES),
        uenb: lastgang,
      },
      messstellenbetriebspositionen: [
        { artikelId: '4-01-0-001', anzahl: 1, abschlag: { gewaehrt: false, prozent: '0' } },
      ],
      bestellteObisDaten: order([register]),
    }),
    say(MSB, nelo, 'netzlokation', {
      steuerkanal: false,
      obisDaten: obisDaten({ obisKennzahl: '1-1:3.29.0' }, use('V12', blind), use('V17', blind, 'ENDKUNDENABRECHNUNG')),
    }),
    say(MSB_2, sr, 'steuerbareRessource', {
      steuerkanal: 'AN_AUS',
      produktdaten: {
        nb: ordered('NB', NB, schaltzeit),
        lf: ordered('LF', LF_A, schaltzeit),
        weitererMsb: ordered('NB', NB, schaltzeit),
      },
    }),
  ];
  return { ...ids, said };
}

/** A solar park that supplier B markets whole, or a Tranche of it. */
export function solarPark(from: string, inTranchen: boolean) {
  const ids = freshIds();
  const { malo, melo, tr, sr, tranche } = ids;
  const say = sayingFrom(from);
  const marketed = { lieferant: LF_B, bilanzkreis: BK_B, verguetungsempfaenger: 'LIEFERANT' };
  const balancing = (code: string, zweck: string) => use(code, 'BILANZKREISABRECHNUNG', zweck);
  const lastgang = obisDaten(
    { obisKennzahl: '1-1:2.29.0' },
    balancing('V08', 'HERKUNFTSNACHWEISREGISTER'),
    balancing('V07', 'ENDKUNDENABRECHNUNG'),
    FOR_UENB,
  );
  const said = [
    say(NB, melo, 'messlokation', MELO),
    say(NB, sr, 'steuerbareRessource', msb(MSB_2)),
    say(NB, tr, 'technischeRessource', {
      nennleistungAbgabe: kilowatt,
      nutzung: { art: 'ERZEUGUNG', erzeugungsart: 'SOLAR' },
      verguetungsverpflichtung: true,
    }),
    say(NB, malo, 'marktlokation', {
      ...MALO,
      ...(!inTranchen && marketed),
      energierichtung: 'ERZEUGUNG',
      zeitreihentypen: ['EINSPEISEGANGSUMME'],
      aggregationsverantwortung: 'UENB',
      prognosegrundlage: 'WERTE',
      artDerErzeugung: 'EEG_MIT_DIREKTVERMARKTUNGSPFLICHT',
      veraeusserungsform: 'MARKTPRAEMIE',
      fernsteuerbarkeit: 'TECHNISCH_FERNSTEUERBAR',
      ...buendel('9992000000034', place(malo, 1066), place(melo, 1214), place(tr, 1058), place(sr)),
    }),
    ...(inTranchen
      ? [
          say(NB, tranche, 'tranche', { marktlokation: malo, ...marketed }),
          say(MSB, tranche, 'tranche', { obisDaten: lastgang }),
        ]
      : [
          say(LF_B, malo, 'marktlokation', { landDerFoerderung: 'DE' }),
          say(MSB, malo, 'marktlokation', { turnusablesung: { monat: 12, tag: 31 }, obisDaten: lastgang }),
        ]),
    say(MSB, melo, 'messlokation', METERS),
    say(LF_B, tr, 'technischeRessource', { fernsteuerbarNachParagraf10b: true }),
  ];
  return { ...ids, said };
}
