// The market's parties, what their operators set, and what their hubs hold at the start.
import * as m from '../support/messages/index.js';

export const { NB } = m;
export const GRUNDVERSORGER = m.LF_A;

/** A supplier that `binds` its customers lets none go without a Kündigung. */
export const SUPPLIERS: Record<string, { bilanzkreis: string; binds: boolean }> = {
  [m.LF_A]: { bilanzkreis: m.BK_A, binds: false },
  [m.LF_B]: { bilanzkreis: m.BK_B, binds: true },
  [m.LF_C]: { bilanzkreis: m.BK_C, binds: true },
};

export const SINCE = '2026-10-01';
const anschrift = { ...m.ADDRESS, land: 'DE' };

/** What each operator has settled beforehand, so that no step of these stories needs a person. */
export function standingAnswersOf(party: string): object {
  const answers = (ebd: string, steps: Record<number, boolean>) =>
    Object.entries(steps).map(([step, answer]) => ({ ebd, step, answer }));
  if (party === NB) return { party, answers: answers('E_0622', { 60: true }) };
  const { bilanzkreis, binds } = SUPPLIERS[party]!;
  const isGrundversorger = party === GRUNDVERSORGER;
  return {
    party,
    receivedAt: 'NACHRICHTENDATUM',
    answers: [
      ...answers('E_0624', { 60: false, 70: isGrundversorger, 80: false, 90: binds }),
      ...answers('E_0614', { 70: true, 90: false }),
      ...(isGrundversorger ? [...answers('E_0615', { 20: true, 50: true }), ...answers('E_0624', { 50: false })] : []),
    ],
    details: [
      { ebd: 'E_0614', vorjahresverbrauchFromJahresmenge: true },
      ...(isGrundversorger ? [{ ebd: 'E_0615', bilanzkreis, versorgungsart: 'GRUNDVERSORGUNG' }] : []),
    ],
  };
}

/** What a supplier says of its customer. Names have no word in common, as that would be a person's to judge. */
export const customer = (nachname: string) => ({
  haushaltskunde: true,
  umlagenverringerung: { voraussetzung: 'NICHT_ERFUELLT' },
  kundeDesLieferanten: { nachname },
  korrespondenzanschriftKundeDesLieferanten: { name: { nachname }, anschrift },
});

export const pushOf = (lokationId: string, values: object) => ({
  lokationId,
  vorgangsnummer: `LOAD-${lokationId}`,
  zeitscheiben: [{ from: SINCE, ...values }],
});

export const jahresmengeOf = (n: number): string => String(2000 + n);

/** The NB's pushes for its n-th household, with all that the AHB demands. */
export function household(n: number, lieferant: string): object[] {
  const [malo, melo] = [m.maloId(n), m.meloId(n)];
  const msb = { messstellenbetreiber: m.MSB, msbEigenschaft: { art: 'GRUNDZUSTAENDIG', grundlage: 'VERTRAG' } };
  const positionen = [
    { lokationId: malo, objektcode: '9992000001016' },
    { lokationId: melo, objektcode: '9992000001032' },
  ];
  const messlokation = {
    ...msb,
    grundzustaendigerMessstellenbetreiber: m.MSB,
    betriebszustand: 'REGELBETRIEB',
    abrechnungUeberNetzentgelte: true,
  };
  const marktlokation = {
    ...msb,
    anschrift,
    uebertragungsnetzbetreiber: m.UENB,
    regelzone: m.REGELZONE,
    bilanzierungsgebiet: m.BILANZIERUNGSGEBIET,
    spannungsebene: 'NIEDERSPANNUNG',
    messtechnischeEinordnung: 'KME_MME',
    abwicklungsmodell: 'AN_DER_MARKTLOKATION',
    energierichtung: 'VERBRAUCH',
    zeitreihentypen: ['STANDARDLASTPROFILSUMME'],
    aggregationsverantwortung: 'NB',
    prognosegrundlage: 'PROFILE',
    prognosedetails: ['SLP_SEP'],
    standardprofil: { art: 'STANDARDLASTPROFIL', verfahren: 'SYNTHETISCH', code: 'H0' },
    technischeEinrichtungen: { vorhanden: false },
    lokationsbuendel: { strukturen: [{ code: '9992000000026', positionen }] },
    lieferant,
    bilanzkreis: SUPPLIERS[lieferant]!.bilanzkreis,
    veranschlagteJahresmenge: { wert: jahresmengeOf(n), einheit: 'KWH' },
    netznutzungsabrechnungTermin: { monat: 9, tag: 1 },
    naechsteNetznutzungsabrechnung: 2027,
    netznutzungsabrechnungIntervall: 12,
    netznutzung: { vertragMit: 'LIEFERANT', zahler: 'LIEFERANT', lieferscheinpruefung: 'MARKTKOMMUNIKATION' },
    netznutzungspositionen: [
      {
        artikelId: '1-02-0-002',
        gruppenartikel: false,
        gemeinderabatt: '0',
        preisanpassung: { art: 'KEINE', prozent: '0' },
        preisblattVon: NB,
      },
    ],
  };
  return [pushOf(melo, { messlokation }), pushOf(malo, { marktlokation })];
}
