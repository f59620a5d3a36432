// Each condition of a Muss rule, on both of its sides. test/distribution/muss.fuzz.test.ts holds them against the AHB.
import { expect, test } from 'vitest';
import { MAY, MUSS, type MussRule } from './muss-rule.js';
import { STAMMDATEN } from './stammdaten/index.js';

const KINDS = { MARKTLOKATION: 'MaLo', MESSLOKATION: 'MeLo', NETZLOKATION: 'NeLo', TECHNISCHE_RESSOURCE: 'TR', STEUERBARE_RESSOURCE: 'SR', TRANCHE: 'Tranche' }; // prettier-ignore

function rulesIn({ type, muss }: any, path: string): [string, MussRule][] {
  while (type.kind === 'list') type = type.item;
  const fields = type.kind === 'record' ? Object.entries(type.fields) : [];
  return [[path, muss], ...fields.flatMap(([name, field]) => rulesIn(field, `${path}.${name}`))];
}
const RULES = new Map(STAMMDATEN.flatMap((one) => rulesIn(one, `${KINDS[one.objekttyp]} ${one.path}`)));

/** The value's neighbours, with whatever differs from a consuming MaLo's 55126 in S2.1. `value` is the value itself. */
type Case = Record<string, unknown>;
/** Where the value is Muss, optional or left out, and where a given one is allowed or refused. */
type Cases = Partial<Record<'muss' | 'may' | 'none' | 'allowed' | 'refused', Case[]>>;

const [generating, inTranchen] = [{ ergaenzung: 'ZW3' }, { ergaenzung: 'ZW5' }];
const on = (...prognosedetails: string[]) => ({ prognosegrundlage: 'PROFILE', prognosedetails });
const [slp, tlp, tep, both] = [on('SLP_SEP'), on('TLP_TEP'), on('TEP_MIT_REFERENZMESSUNG'), on('SLP_SEP', 'TLP_TEP')];
const byUenb = { aggregationsverantwortung: 'UENB' };
const [verbrauch, erzeugung, speicher] = ['VERBRAUCH', 'ERZEUGUNG', 'SPEICHER'].map((art) => ({ art }));
const under14a = { nutzung: { ...verbrauch, unterParagraf14a: true } };
const obis = (kennzahl: string) => ({ obisKennzahl: `1-1:${kennzahl}` });
const stand = obis('1.8.0');
const billed = (...ids: string[]) => ({ artikelId: ids[0], netznutzungspositionen: ids.map((artikelId) => ({ artikelId })) }); // prettier-ignore
const values = (...all: unknown[]) => all.map((value) => ({ value }));
const use = (pid: string, ...zwecke: string[]) => ({ pid, value: { zwecke } });
const AUSGEGLICHEN = 'AUSGEGLICHENHEIT_VON_BILANZKREISEN';
const BLIND = 'BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG';

// prettier-ignore
const CASES: Record<string, Cases> = {
  'MaLo bilanzkreis': { muss: [{}, generating], none: [inTranchen] },
  'MaLo artDerErzeugung': { muss: [generating], none: [{}] },
  'MaLo kundeDesLieferanten': { muss: [{}], none: [generating, inTranchen] },
  'MaLo kundeDesLieferanten.nachname': { muss: [{}], may: [{ firma: 'Muster GmbH' }] },
  'MaLo anschrift.strasse': { muss: [{}], may: [{ zusatz: 'Flur 3' }] },
  'MaLo anschlussnehmer.anschrift.postleitzahl': { muss: [{ land: 'DE' }], may: [{ land: 'IE' }] },
  'MaLo msbEigenschaft.grundlage': { muss: [{ pid: '55616' }], none: ['55615', '55627', '55618', '55630'].map((pid) => ({ pid })) },
  'MaLo umspannung': { may: [{}], allowed: [{ spannungsebene: 'NIEDERSPANNUNG', value: 'MITTEL_ZU_NIEDERSPANNUNG' }], refused: [{ spannungsebene: 'MITTELSPANNUNG', value: 'MITTEL_ZU_NIEDERSPANNUNG' }] },
  'MaLo messtechnischeEinordnung': { allowed: [{ pid: '55628', value: 'IMS' }, { pid: '55616', value: 'KEINE_MESSUNG' }], refused: [{ pid: '55628', value: 'KEINE_MESSUNG' }] },
  'MaLo zeitreihentypen': { allowed: [{ value: ['A'] }, { ...both, value: ['A', 'B'] }], refused: [{ value: ['A', 'B'] }, { ...both, value: ['A'] }] },
  'MaLo prognosegrundlage': { allowed: [{ value: 'PROFILE' }, { pid: '55672', ...generating, value: 'PROFILE' }], refused: [{ pid: '55674' }, { pid: '55672', ...inTranchen }, { pid: '55672', ...byUenb }].map((one) => ({ ...one, value: 'PROFILE' })) },
  'MaLo prognosedetails': { muss: [slp], none: [{ prognosegrundlage: 'WERTE' }], allowed: [{ ...both, value: both.prognosedetails }], refused: [{ ...byUenb, value: ['TLP_TEP'] }, { value: tep.prognosedetails }, { pid: '55672', value: ['SLP_SEP', 'TEP_MIT_REFERENZMESSUNG'] }] },
  'MaLo prognosedetailUenb': { allowed: values('SLP_SEP'), refused: values('TLP_TEP') },
  'MaLo veranschlagteJahresmenge': { muss: [slp], none: [tlp, { ...slp, ...inTranchen }], allowed: values({ wert: '3500' }), refused: values({ wert: '3500.5' }) },
  'MaLo standardprofil': { muss: [slp, { ...on(), pid: '55613', prognosedetailUenb: 'SLP_SEP' }], none: [tlp] },
  'MaLo standardprofil.art': { allowed: [{ art: 'STANDARDLASTPROFIL', value: 'STANDARDLASTPROFIL' }], refused: [{ pid: '55672', art: 'STANDARDLASTPROFIL', value: 'STANDARDLASTPROFIL' }] },
  'MaLo standardprofil.verfahren': { allowed: values('ANALYTISCH'), refused: [byUenb, { pid: '55613' }, { pid: '55672' }].map((one) => ({ ...one, value: 'ANALYTISCH' })) },
  'MaLo profilschar': { muss: [tlp], none: [slp] },
  'MaLo referenzprofil': { muss: [{ ...tep, ...generating, pid: '55628' }], none: [tlp, { ...tep, pid: '55628' }] },
  'MaLo tagesparameterMengen': { muss: [tlp, tep], none: [slp, { ...tlp, ...inTranchen }] },
  'MaLo tagesparameterMengen.art': { allowed: [{ value: 'ANGEPASSTE_ARBEIT' }, { ...tep, value: 'LEISTUNG' }], refused: [{ pid: '55672', value: 'ANGEPASSTE_ARBEIT' }, { ...tlp, value: 'LEISTUNG' }] },
  'MaLo tagesparameterMengen.einheit': { allowed: [{ art: 'LEISTUNG', value: 'KW' }], refused: [{ art: 'LEISTUNG', value: 'KWH' }] },
  'MaLo tagesparameterQuelle.dienstanbieter': { muss: [{ vergebenVon: 'BDEW' }], none: [{ vergebenVon: 'NETZBETREIBER' }] },
  'MaLo netznutzung.zahler': { allowed: [{ vertragMit: 'KUNDE', value: 'KUNDE' }], refused: [{ vertragMit: 'LIEFERANT', value: 'KUNDE' }] },
  'MaLo netznutzungspositionen.artikelId': { allowed: values('1-02-0', '1-02-0-002'), refused: values('1-02') },
  'MaLo netznutzungspositionen.gruppenartikel': { allowed: [{ artikelId: '1-02-0', value: true }], refused: [{ artikelId: '1-02-0-002', value: true }] },
  'MaLo netznutzungspositionen.anzahl': { muss: [billed('1-06-1-001')], none: [billed('1-02-0-002')], allowed: values(1), refused: values(0) },
  'MaLo netznutzungspositionen.gemeinderabatt': { allowed: values('10', '9.99'), refused: values('10.5', '9.999') },
  'MaLo netznutzungspositionen.preisanpassung.prozent': { allowed: [{ art: 'KEINE', value: '0' }, { value: '2.5' }], refused: [{ art: 'KEINE', value: '1' }, ...values('0', '2.555')] },
  'MaLo netznutzungspositionen.zaehlzeitregister': { muss: [billed('1-02-0-002', '1-02-0-003'), billed('1-02-0-017')], none: [billed('1-02-0-002')] },
  'MaLo messstellenbetriebspositionen.artikelId': { allowed: values('4-01-0-001'), refused: values('4-01-0') },
  'MaLo messstellenbetriebspositionen.abschlag.prozent': { allowed: [{ gewaehrt: false, value: '0' }], refused: [{ gewaehrt: true, value: '0' }] },
  'MaLo verbrauchsnutzungen.waermenutzung': { muss: [{ verbrauchsarten: ['WAERME_KAELTE'] }], none: [{ verbrauchsarten: ['KRAFT_LICHT'] }] },
  'MaLo verbrauchsnutzungen.eMobilitaet': { muss: [{ verbrauchsarten: ['E_MOBILITAET'] }], none: [{ verbrauchsarten: ['KRAFT_LICHT'] }] },
  'MaLo technischeEinrichtungen.verbrauchsarten': { muss: [{ vorhanden: true }], none: [{ vorhanden: false }], allowed: values(['KRAFT_LICHT']), refused: values(['E_MOBILITAET']) },
  'MaLo technischeEinrichtungen.waermenutzung': { none: [{ verbrauchsarten: ['WAERME_KAELTE'] }] },
  'MaLo technischeEinrichtungen.eMobilitaet': { none: [{ verbrauchsarten: ['E_MOBILITAET'] }] },
  'MaLo obisDaten.lf.wertegranularitaet': { muss: [obis('1.9.0')], none: [obis('1.29.0')] },
  'MaLo obisDaten.lf.zaehlzeitregister': { muss: [{ ...obis('1.9.1'), 'obisDaten.lf': [obis('1.9.1'), obis('1.9.2')] }], none: [obis('1.9.0')] },
  'MaLo obisDaten.lf.verwendung': { allowed: [use('55650', 'ENDKUNDENABRECHNUNG'), use('55684', AUSGEGLICHEN)], refused: [use('55640', 'ENDKUNDENABRECHNUNG'), use('55684', 'BILANZKREISABRECHNUNG')] },
  'MaLo bestellteUebertragung.zieladresse': { muss: [{ zertifikatsnutzer: 'CN=A' }], may: [{}] },
  'MaLo bestellteUebertragung.zertifikatsnutzer': { muss: [{ zieladresse: 'urn:a' }], none: [{}] },
  'MaLo bestellteUebertragung.zertifikatsaussteller': { muss: [{ zieladresse: 'urn:a' }], none: [{}] },
  'MaLo bestellteUebertragung.absenderIpVon': { muss: [{ absenderIpBis: '192.0.2.9' }], may: [{}], none: [{ absenderIp: '192.0.2.1' }] },
  'MaLo bestellteUebertragung.absenderIpBis': { muss: [{ absenderIpVon: '192.0.2.1' }], none: [{}] },
  'MaLo messstellenbetreiber': { muss: [{ pid: '55616' }], none: [{ pid: '55616', messtechnischeEinordnung: 'KEINE_MESSUNG' }] },
  'MaLo umlagenverringerung.gruende': { muss: [{ voraussetzung: 'ERFUELLT' }], none: [{ voraussetzung: 'NICHT_ERFUELLT' }] },
  'MaLo korrespondenzanschriftKundeDesLieferanten.telefon': { may: [{}], allowed: values('+49301234'), refused: values('030 1234') },
  'MaLo korrespondenzanschriftKundeDesLieferanten.email': { may: [{}], allowed: values('a@example.org'), refused: values('a@example') },
  'MaLo obisDaten.nb.verwendung.code': { allowed: values('V01'), refused: values('V99') },
  'MaLo obisDaten.weitererMsb.verwendungNb': { allowed: [use('55660', 'NETZNUTZUNGSABRECHNUNG')], refused: [{ ...use('55660', 'NETZNUTZUNGSABRECHNUNG'), ...generating }] },
  'MaLo obisDaten.weitererMsb.verwendungLf': { allowed: [use('55660', 'ENDKUNDENABRECHNUNG')], refused: [{ ...use('55660', 'BILANZKREISABRECHNUNG'), ...obis('1.9.0') }] },
  'MaLo obisDaten.weitererMsb.verwendungUenb': { muss: [obis('1.29.0')], none: [obis('1.9.0')], allowed: [use('55660', AUSGEGLICHEN)], refused: [use('55660', BLIND)] },
  'MaLo bestellteObisDaten.wertegranularitaet': { muss: [obis('1.9.0')], none: [obis('2.9.0')] },
  'MaLo bestellteObisDaten.zaehlzeitdefinition': { muss: [{ zaehlzeitregister: 'HT' }], may: [{}] },
  'MaLo bestellteObisDaten.zaehlzeitregister': { muss: [{ zaehlzeitdefinition: 'Z1' }], none: [{}] },
  'MaLo bestellteZaehlwerke.zaehlzeitdefinition': { muss: [{ zaehlzeitregister: 'HT' }], may: [{}] },
  'MaLo bestellteZaehlwerke.zaehlzeitregister': { muss: [{ zaehlzeitdefinition: 'Z1' }], none: [{}] },
  'Tranche obisDaten.weitererMsb.verwendungNb': { allowed: [use('55662', 'HERKUNFTSNACHWEISREGISTER')], refused: [use('55662', 'BILANZKREISABRECHNUNG')] },
  'Tranche obisDaten.weitererMsb.verwendungLf': { allowed: [use('55662', 'ENDKUNDENABRECHNUNG', 'BILANZKREISABRECHNUNG')], refused: [use('55662', 'ENDKUNDENABRECHNUNG')] },
  'Tranche obisDaten.weitererMsb.verwendungUenb': { allowed: [use('55662', AUSGEGLICHEN)], refused: [use('55662', 'BILANZKREISABRECHNUNG')] },
  'NeLo blindarbeitAbrechnung.zahler': { muss: [{ findetStatt: true }], none: [{ findetStatt: false }] },
  'MeLo wandler.faktor': { muss: [{ typ: 'STROMWANDLER' }], none: [{ typ: 'SPANNUNGSWANDLER' }] },
  'MeLo zaehler.messwerterfassung': { muss: [{}], none: [{ gateway: 'G' }] },
  'MeLo zaehler.gateway': { may: [{ typ: 'MODERNE_MESSEINRICHTUNG' }], none: [{ typ: 'DREHSTROMZAEHLER' }] },
  'MeLo zaehler.auspraegung': { muss: [{ typ: 'MODERNE_MESSEINRICHTUNG' }], none: [{ typ: 'DREHSTROMZAEHLER' }], allowed: [{ typ: 'ELEKTRONISCHER_HAUSHALTSZAEHLER', value: 'EDL21' }], refused: [{ typ: 'MODERNE_MESSEINRICHTUNG', value: 'EDL21' }] },
  'MeLo zaehler.tarifanzahl': { muss: [{ typ: 'DREHSTROMZAEHLER' }], none: [{ typ: 'SONDERAUSSTATTUNG' }] },
  'MeLo zaehlwerke.wertegranularitaet': { muss: [stand], none: [obis('3.8.0')] },
  'MeLo zaehlwerke.vorkommastellen': { muss: [obis('3.8.0')], none: [obis('1.29.0')] },
  'MeLo zaehlwerke.zaehlzeitregister': { muss: [obis('1.8.1')], none: [stand] },
  'MeLo zaehlwerke.gateway': { muss: [{ konfigurationsId: 'K' }], may: [{}, { konfigurationsId: 'K', zaehler: 'Z' }] },
  'MeLo zaehlwerke.konfigurationsId': { muss: [{ ...stand, gateway: 'G' }], none: [stand, { ...obis('1.29.0'), gateway: 'G' }] },
  'MeLo zaehlwerke.bezeichnung': { muss: [{ ...stand, zaehlwerke: [stand, stand] }], may: [{ ...stand, gateway: 'G' }], none: [{ ...stand, zaehlwerke: [stand] }] },
  'MeLo zaehlwerke.zaehler': { muss: [{}], none: [{ gateway: 'G' }], allowed: [{ zaehler: [{ geraetenummer: 'Z' }], value: 'Z' }], refused: [{ zaehler: [{ geraetenummer: 'Z', gateway: 'G' }], value: 'Z' }] },
  'MeLo wandler.geraetenummern': { allowed: [{ typ: 'BLOCKSTROMWANDLER', value: ['W'] }], refused: [{ typ: 'STROMWANDLER', value: ['W'] }] },
  'MeLo kommunikationseinrichtungen': { muss: [{ gateways: [{}] }], may: [{}] },
  'MeLo gateways.geraetenummer': { allowed: values('EDEM0000000001'), refused: values('G1') },
  'NeLo obisDaten.weitererMsb.verwendungNb': { allowed: [use('55659', BLIND)], refused: [use('55659', 'ENDKUNDENABRECHNUNG')] },
  'NeLo obisDaten.weitererMsb.verwendungLf': { allowed: [use('55659', BLIND, 'ENDKUNDENABRECHNUNG')], refused: [use('55659', BLIND)] },
  'NeLo produktdaten.nb.leistungskurvendefinition': { muss: [{ produktcode: '9991000000721' }], none: [{ produktcode: '9991000000713' }] },
  'SR produktdaten.nb': { muss: [{}], may: [{ version: 'S2.2' }] },
  'SR produktdaten.nb.schaltzeitdefinition': { muss: [{}], may: [{ leistungskurvendefinition: 'L' }] },
  'TR nutzung.verbrauchsarten': { muss: [verbrauch], none: [speicher], allowed: values(['KRAFT_LICHT']), refused: values(['STEUERUNG_WAERMEABGABE']) },
  'TR nutzung.waermenutzung': { muss: [{ verbrauchsarten: ['WAERME_KAELTE'] }], none: [{ ...speicher, verbrauchsarten: ['WAERME_KAELTE'] }] },
  'TR nutzung.eMobilitaet': { muss: [{ verbrauchsarten: ['E_MOBILITAET'] }], none: [{ ...erzeugung, verbrauchsarten: ['E_MOBILITAET'] }] },
  'TR nutzung.erzeugungsart': { muss: [erzeugung], none: [speicher] },
  'TR nutzung.speicherart': { muss: [speicher], none: [erzeugung] },
  'TR nutzung.unterParagraf14a': { muss: [verbrauch, speicher], none: [erzeugung] },
  'TR tranche': { may: [{ nutzung: erzeugung }], none: [{ nutzung: speicher }] },
  'TR nennleistungAufnahme': { muss: [{ nutzung: speicher }, { ...under14a, netzlokation: 'N', inbetriebsetzung: 'NACH_2023' }], may: [{ ...under14a, inbetriebsetzung: 'NACH_2023' }, { ...under14a, netzlokation: 'N' }] },
  'TR nennleistungAbgabe': { muss: [{ nutzung: erzeugung }, { nutzung: speicher }], none: [under14a] },
  'TR speicherkapazitaet': { muss: [{ nutzung: speicher }], none: [{ nutzung: erzeugung }] },
  'TR inbetriebsetzung': { muss: [under14a], none: [{ nutzung: verbrauch }] },
  'TR einordnungParagraf14a': { muss: [{ ...under14a, inbetriebsetzung: 'VOR_2024' }], none: [{ ...under14a, inbetriebsetzung: 'NACH_2023' }] },
  'TR verguetungsverpflichtung': { muss: [{ nutzung: erzeugung }], none: [{ nutzung: speicher }] },
};

function outcomeOf(rule: MussRule, { pid = '55126', version = 'S2.1', ergaenzung = 'ZW4', value, ...own }: Case) {
  const setting = { pid, version, ergaenzung, values: own };
  if (value !== undefined) return rule.fault?.(value, own, setting) ? 'refused' : 'allowed';
  if (rule.when && !rule.when(own, setting)) return 'none';
  return rule.optional(own, setting) ? 'may' : 'muss';
}

test.each(Object.entries(CASES))('%s', (path, cases) => {
  for (const [expected, ones] of Object.entries(cases)) {
    for (const one of ones) expect(outcomeOf(RULES.get(path)!, one), JSON.stringify(one)).toBe(expected);
  }
});

test('every condition has a case, or shares the condition of a rule that has one', () => {
  const conditionsOf = ({ when, optional, fault }: MussRule) => [when, optional, fault];
  const tried = new Set([MUSS, MAY, ...Object.keys(CASES).map((path) => RULES.get(path)!)].flatMap(conditionsOf));
  const untried = [...RULES].filter(([, rule]) => conditionsOf(rule).some((condition) => !tried.has(condition)));
  expect(untried.map(([path]) => path)).toEqual([]);
});
