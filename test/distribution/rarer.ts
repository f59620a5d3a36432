import { LF_A, MSB, NB } from '../support/messages/index.js';
import { position } from './stammdaten.js';

const profil = (art: string) => ({ art, verfahren: 'SYNTHETISCH', code: 'T1' });
const tarif = (obisKennzahl: string) => ({ obisKennzahl, zaehler: '1DEM01', wertegranularitaet: 'JAEHRLICH', vorkommastellen: 6, nachkommastellen: 1, schwachlastfaehig: true, bezeichnung: 'HT', zaehlzeitdefinition: 'Z1', zaehlzeitregister: 'HT' }); // prettier-ignore
const byTime = (artikelId: string) => ({
  ...position(artikelId),
  zaehlzeitdefinition: 'Z1',
  zaehlzeitregister: ['HT'],
});

/** What the complete objects do without, by sender and kind of object. */
export const RARER: [string, string, object][] = [
  [NB, 'marktlokation', { umspannung: 'MITTEL_ZU_NIEDERSPANNUNG', verbrauchsaufteilung: '20', produktDesNetzbetreibers: 'AUSFALLARBEIT' }],
  [NB, 'marktlokation', { aggregationsverantwortung: 'NB', prognosegrundlage: 'PROFILE', prognosedetails: ['TLP_TEP'], profilschar: 'S1', referenzprofil: 'R1', tagesparameterProfil: profil('TAGESPARAMETER_LASTPROFIL'), tagesparameterQuelle: { art: 'KLIMAZONE', kennung: '1', dienstanbieter: 'ZT1', vergebenVon: 'BDEW' }, tagesparameterMengen: [{ art: 'SPEZIFISCHE_ARBEIT', wert: '3', einheit: 'KWH_PRO_KELVIN' }] }],
  [NB, 'marktlokation', { technischeEinrichtungen: { vorhanden: true, verbrauchsarten: ['KRAFT_LICHT'] }, verbrauchsnutzungen: [{ obisKennzahlen: ['1-1:1.9.0'], verbrauchsarten: ['E_MOBILITAET'], eMobilitaet: 'WALLBOX', unterbrechbar: true }] }],
  [NB, 'marktlokation', { netznutzungspositionen: [byTime('1-02-0-002'), byTime('1-02-0-003'), { ...position('1-06-1-001'), anzahl: 1 }] }],
  [NB, 'technischeRessource', { nutzung: { art: 'SPEICHER', speicherart: 'BATTERIE', unterParagraf14a: true }, speicherkapazitaet: { wert: '9', einheit: 'KWH' }, nennleistungAbgabe: { wert: '4', einheit: 'KW' }, einordnungParagraf14a: 'WECHSEL_NICHT_MOEGLICH' }],
  [LF_A, 'marktlokation', { kundennummer: 'K1', kundeDesLieferanten: { firma: 'Muster GmbH' }, umlagenverringerung: { voraussetzung: 'ERFUELLT', gruende: ['WAERMEPUMPE'] } }],
  [MSB, 'messlokation', { zaehlwerke: [tarif('1-1:1.8.1'), tarif('1-1:1.8.2')], wandler: [{ geraetenummern: ['W1', 'W2'], zaehler: ['1DEM01'], typ: 'STROMWANDLER', faktor: '40' }], steuereinrichtungen: [{ geraetenummer: 'S1', zaehler: ['1DEM01'], typ: 'TARIFSCHALTUHR' }] }],
  [MSB, 'messlokation', { gateways: [{ geraetenummer: 'EDEM0000000001' }], kommunikationseinrichtungen: [{ geraetenummer: 'K1', zaehler: ['1DEM01'], typ: 'LTE' }], steuerboxen: [{ geraetenummer: 'EDEM0000000002', gateway: 'EDEM0000000001' }] }],
]; // prettier-ignore
