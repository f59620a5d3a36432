import type { FormatVersion } from './market.js';
import type { Value } from './value-type.js';

type Fields = Readonly<Record<string, Value | null | undefined>>;

/** The Ergänzung of STS+7: a generating MaLo, a consuming one, or one with Tranchen. */
export type Ergaenzung = 'ZW3' | 'ZW4' | 'ZW5';

/** One object in one period of one Vorgang. */
export interface Setting {
  pid: string;
  version: FormatVersion;
  ergaenzung: Ergaenzung;
  /** Its Stammdaten by path. */
  values: Fields;
}

/** `own` is the record that holds the field or, for a Stammdatum, `setting.values`. */
type Test = (own: Fields, setting: Setting) => boolean;

export interface Rule {
  /** Where this fails, the AHB has no place for it, and it is left out. */
  when?: Test;
  /** Where this holds, it may be absent. */
  optional?: Test;
  /** What the value must be, if it is not. */
  fault?: (value: Value, own: Fields, setting: Setting) => string | undefined;
}

const always: Test = () => true;
const MAY: Rule = { optional: always };
const mayIf = (when: Test): Rule => ({ when, optional: always });
const mussIf = (test: Test): Rule => ({ optional: (own, setting) => !test(own, setting) });
const listOf = (value: Value | null | undefined): readonly Value[] =>
  Array.isArray(value) ? value : value === null || value === undefined ? [] : [value];
const itemsOf = (value: Value | null | undefined): readonly Fields[] => listOf(value) as readonly Fields[];
const is =
  (field: string, ...wanted: Value[]): Test =>
  (own) =>
    listOf(own[field]).some((value) => wanted.includes(value));
const has =
  (field: string): Test =>
  (own) =>
    own[field] !== undefined && own[field] !== null;
const not =
  (test: Test): Test =>
  (own, setting) =>
    !test(own, setting);
const all =
  (...tests: Test[]): Test =>
  (own, setting) =>
    tests.every((test) => test(own, setting));
const inPid =
  (...pids: string[]): Test =>
  (_, { pid }) =>
    pids.includes(pid);

function oneOf(allowed: (own: Fields, setting: Setting) => readonly Value[] | false): Rule['fault'] {
  return (value, own, setting) => {
    const names = allowed(own, setting);
    if (!names || listOf(value).every((one) => names.includes(one))) return undefined;
    return names.length > 0 ? names.join(' or ') : 'null';
  };
}

const consuming: Test = (_, { ergaenzung }) => ergaenzung === 'ZW4';
const generating: Test = (_, { ergaenzung }) => ergaenzung === 'ZW3';
const whole: Test = (_, { ergaenzung }) => ergaenzung !== 'ZW5';
const onProfiles = is('prognosegrundlage', 'PROFILE');
const profile =
  (...details: string[]): Test =>
  (_, setting) =>
    onProfiles(setting.values, setting) &&
    is(setting.pid === '55613' ? 'prognosedetailUenb' : 'prognosedetails', ...details)(setting.values, setting);
const [slp, tlp] = [profile('SLP_SEP'), profile('TLP_TEP')];
const withReference = profile('TEP_MIT_REFERENZMESSUNG');
const metered: Test = (own, { pid }) => pid !== '55616' || own.messtechnischeEinordnung !== 'KEINE_MESSUNG';
const toMsb = inPid('55628');
const obis =
  (form: RegExp): Test =>
  ({ obisKennzahl }) =>
    form.test(String(obisKennzahl));
const zaehlerstand = obis(/^1-\d+:[1-8]\.8\.\d+$/);
const wirkarbeitsstand = obis(/^1-\d+:[12]\.8\.\d+$/);
const nutzung =
  (test: Test): Test =>
  (_, setting) =>
    test((setting.values.nutzung ?? {}) as Fields, setting);
const under14a = nutzung(all(not(is('art', 'ERZEUGUNG')), is('unterParagraf14a', true)));
const withLeistungskurve = is('produktcode', '9991000000721');
const BALANCING = 'BILANZKREISABRECHNUNG';
const BLINDARBEIT = 'BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG';
const UMSPANNUNG: Readonly<Record<string, string>> = {
  NIEDERSPANNUNG: 'MITTEL_ZU_NIEDERSPANNUNG',
  MITTELSPANNUNG: 'HOCH_ZU_MITTELSPANNUNG',
  HOCHSPANNUNG: 'HOECHST_ZU_HOCHSPANNUNG',
};
const MENGE_IN: Readonly<Record<string, string>> = {
  SPEZIFISCHE_ARBEIT: 'KWH_PRO_KELVIN',
  ANGEPASSTE_ARBEIT: 'KWH',
  LEISTUNG: 'KW',
};

/** A register needs its Zählzeit where it is one of several tariffs. */
function withTarif(kind: 8 | 9, siblings?: string): Test {
  const isTarif = obis(new RegExp(`^1-\\d+:[1-8]\\.${kind}\\.([1-9]|[1-5]\\d|6[0-2])$`));
  const isMenge = obis(/^1-\d+:[1-8]\.9\.\d+$/);
  return (own, setting) =>
    isTarif(own, setting) &&
    (siblings === undefined ||
      Object.entries(setting.values).some(
        ([path, items]) =>
          path.startsWith(siblings) && itemsOf(items).filter((one) => isMenge(one, setting)).length > 1,
      ));
}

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

/** In S2.1, what a role must and may name as its use of a series, where that does not depend on the code list. */
function zwecke(rolle: 'nb' | 'lf' | 'uenb', ofTranche: boolean): Rule {
  const [needed, allowed]: string[][] = {
    nb: ofTranche ? [['HERKUNFTSNACHWEISREGISTER'], [BALANCING]] : [[BLINDARBEIT], []],
    lf: [['ENDKUNDENABRECHNUNG', ofTranche ? BALANCING : BLINDARBEIT], []],
    uenb: [['AUSGEGLICHENHEIT_VON_BILANZKREISEN'], [BALANCING]],
  }[rolle];
  return {
    fault(value, _, { version }) {
      const given = listOf((value as Fields).zwecke) as readonly string[];
      const fits =
        needed!.every((one) => given.includes(one)) && given.every((one) => [...needed!, ...allowed!].includes(one));
      return fits || version !== 'S2.1'
        ? undefined
        : `${needed!.join(' and ')}${allowed!.map((one) => `, with or without ${one}`).join('')}`;
    },
  };
}

const ZWECKE_BY_PID: Readonly<Record<string, Rule>> = {
  55640: zweckeAtMalo('nb'),
  55650: zweckeAtMalo('lf'),
  55639: zwecke('nb', false),
  55649: zwecke('lf', false),
  55642: zwecke('nb', true),
  55652: zwecke('lf', true),
  55684: zwecke('uenb', false),
  55686: zwecke('uenb', true),
};

/** At a MaLo, the purposes that a series can have follow from its kind. Which it must have takes the code list. */
function zweckeAtMalo(rolle: 'nb' | 'lf'): Rule {
  return {
    fault(value, own, setting) {
      const [menge, lastgang] = [
        obis(/^1-\d+:[12]\.9\.\d+$/)(own, setting),
        obis(/^1-\d+:[12]\.29\.\d+$/)(own, setting),
      ];
      const allowed = [
        ...(consuming(own, setting) ? ['NETZNUTZUNGSABRECHNUNG'] : []),
        ...(lastgang ? [BALANCING] : []),
        ...(menge ? ['MEHRMINDERMENGENABRECHNUNG'] : []),
        ...(rolle === 'lf'
          ? ['ENDKUNDENABRECHNUNG']
          : lastgang && generating(own, setting)
            ? ['HERKUNFTSNACHWEISREGISTER']
            : []),
        'KEINER',
      ];
      return oneOf(() => setting.version === 'S2.1' && allowed)!((value as Fields).zwecke ?? [], own, setting);
    },
  };
}

function like(form: RegExp, mustBe: string): Rule {
  return { fault: (value) => (form.test(String(value)) ? undefined : mustBe) };
}

const POSITIVE = like(/[1-9]/, 'above 0');
const DIN_NUMBER = like(/^[\dA-F][A-Z]{3}[\dA-F]{2}\d{8}$/, 'a number by DIN 43863-5, such as EABC0012345678');

function percentage(none: Test): Rule {
  return {
    fault(value, own, setting) {
      if (none(own, setting)) return Number(value) === 0 ? undefined : '0';
      return Number(value) > 0 && !/\.\d{3}/.test(String(value)) ? undefined : 'above 0, with at most two decimals';
    },
  };
}

function fields(records: readonly string[], rules: Readonly<Record<string, Rule>>): Record<string, Rule> {
  return Object.fromEntries(
    records.flatMap((name) => Object.entries(rules).map(([key, rule]) => [`${name}.${key}`, rule])),
  );
}

const may = (...names: string[]): Record<string, Rule> => Object.fromEntries(names.map((name) => [name, MAY]));

/**
 * What the AHB Strom (S2.1 and S2.2) asks of a Stammdatenänderung. All that a PID carries is Muss, but for what stands
 * here: a Stammdatum by its path, or by `OBJEKTTYP path`, and a record's field by `Record.field`. Conditions that take a
 * code list are left to the sender.
 */
export const MUSS_RULES: Readonly<Record<string, Rule>> = {
  'MARKTLOKATION messstellenbetreiber': { when: metered },
  'MARKTLOKATION msbEigenschaft': { when: metered },
  'MsbEigenschaft.grundlage': { when: not(inPid('55615', '55627', '55618', '55630')) },
  'MARKTLOKATION lieferant': { when: whole },
  'MARKTLOKATION bilanzkreis': { when: whole },
  umspannung: { ...MAY, fault: oneOf(({ spannungsebene }) => listOf(UMSPANNUNG[spannungsebene as string])) },
  messtechnischeEinordnung: { fault: oneOf((_, { pid }) => pid === '55628' && ['IMS', 'KME_MME']) },

  zeitreihentypen: {
    fault(value, own, setting) {
      const both = setting.pid === '55126' && slp(own, setting) && tlp(own, setting);
      return listOf(value).length === (both ? 2 : 1) ? undefined : both ? 'two, one for each profile' : 'a single one';
    },
  },
  prognosegrundlage: {
    fault: oneOf(
      ({ aggregationsverantwortung }, { pid, ergaenzung }) =>
        (pid === '55674' || (pid === '55672' && (ergaenzung === 'ZW5' || aggregationsverantwortung === 'UENB'))) && [
          'WERTE',
        ],
    ),
  },
  prognosedetails: {
    when: onProfiles,
    fault(value, own, setting) {
      if (listOf(value).length > 1 && !(listOf(value).length === 2 && slp(own, setting) && tlp(own, setting)))
        return 'a single one, or SLP_SEP with TLP_TEP';
      if (setting.pid !== '55126') return undefined;
      return oneOf(() => (own.aggregationsverantwortung === 'UENB' ? ['SLP_SEP'] : ['SLP_SEP', 'TLP_TEP']))!(
        value,
        own,
        setting,
      );
    },
  },
  prognosedetailUenb: { when: onProfiles, fault: oneOf(() => ['SLP_SEP']) },
  veranschlagteJahresmenge: {
    when: all(slp, whole),
    fault: (value) => (String((value as Fields).wert).includes('.') ? 'a whole number of kWh' : undefined),
  },
  tagesparameterMengen: { when: all(profile('TLP_TEP', 'TEP_MIT_REFERENZMESSUNG'), whole) },
  'TagesparameterMenge.art': {
    fault: oneOf((own, setting) => [
      'SPEZIFISCHE_ARBEIT',
      ...(setting.pid === '55672' ? [] : ['ANGEPASSTE_ARBEIT']),
      ...(withReference(own, setting) ? ['LEISTUNG'] : []),
    ]),
  },
  'TagesparameterMenge.einheit': { fault: oneOf(({ art }) => [MENGE_IN[art as string]!]) },
  standardprofil: { when: slp },
  profilschar: { when: tlp },
  tagesparameterProfil: { when: tlp },
  tagesparameterQuelle: { when: tlp },
  'TagesparameterQuelle.dienstanbieter': { when: is('vergebenVon', 'BDEW') },
  'Profil.art': {
    fault: oneOf(({ art }, { pid }) => {
      const kind = String(art).startsWith('STANDARD') ? 'STANDARD' : 'TAGESPARAMETER_';
      return pid !== '55628' && [`${kind}${pid === '55672' ? 'EINSPEISEPROFIL' : 'LASTPROFIL'}`];
    }),
  },
  'Profil.verfahren': {
    fault: oneOf(
      (_, { pid, values }) =>
        (pid === '55613' || pid === '55672' || (pid === '55126' && values.aggregationsverantwortung === 'UENB')) && [
          'SYNTHETISCH',
        ],
    ),
  },
  referenzprofil: {
    when: (own, setting) => withReference(own, setting) && !(toMsb(own, setting) && consuming(own, setting)),
  },

  haushaltskunde: { when: consuming },
  umlagenverringerung: { when: consuming },
  'Umlagenverringerung.gruende': { when: is('voraussetzung', 'ERFUELLT') },
  kundeDesLieferanten: { when: consuming },
  kundennummer: mayIf(consuming),
  korrespondenzanschriftKundeDesLieferanten: { when: consuming },
  kundeDesNetzbetreibers: mayIf(consuming),
  korrespondenzanschriftKundeDesNetzbetreibers: mayIf(consuming),
  anschlussnehmer: mayIf(consuming),
  hausverwalter: mayIf(consuming),
  ...fields(['Name'], {
    ...may('vorname', 'titel', 'firma', 'zusatz1', 'zusatz2'),
    nachname: mussIf(not(has('firma'))),
  }),
  'Kontakt.telefon': { ...MAY, ...like(/^\+\d+$/, 'a + and digits only') },
  'Kontakt.email': { ...MAY, ...like(/^(?=.*@).*\./, 'an address with @ and a dot') },
  ...fields(['Anschrift', 'Postanschrift'], may('hausnummer', 'ortsteil', 'zusatz')),
  'Anschrift.strasse': mussIf(not(has('zusatz'))),
  'Postanschrift.postleitzahl': mussIf(is('land', 'DE')),

  artDerErzeugung: { when: generating },
  'MARKTLOKATION verguetungsempfaenger': { when: generating },
  veraeusserungsform: { when: generating },
  fernsteuerbarkeit: { when: generating },
  produktDesNetzbetreibers: mayIf(generating),
  landDerFoerderung: mayIf(generating),

  ...fields(['Termin'], may('tag', 'woche', 'bisMonat', 'bisWoche')),
  ...may('verbrauchsaufteilung', 'differenzNetznutzungspositionen', 'messstellenbetriebspositionen'),
  ...fields(['Netznutzungsposition', 'DifferenzNetznutzungsposition'], {
    singulaereBetriebsmittel: MAY,
    tagespreis: { ...MAY, ...POSITIVE },
    artikelId: like(/^\d-\d\d-\d(-\d{3}|-\d{8}(-\d\d)?)?$/, 'a Gruppenartikel-ID or an Artikel-ID, such as 1-02-0-002'),
    gemeinderabatt: like(/^(10|\d(\.\d\d?)?)$/, 'at most 10, with at most two decimals'),
    gruppenartikel: {
      fault: oneOf(({ artikelId }) => [/^\d-\d\d-\d$|^1-08-[25]-\d{8}-\d\d$/.test(String(artikelId))]),
    },
    anzahl: { ...POSITIVE, when: ({ artikelId }) => String(artikelId).startsWith('1-06') },
    zaehlzeitdefinition: { when: byZaehlzeit },
    zaehlzeitregister: { when: byZaehlzeit },
  }),
  'Netznutzung.zahler': { fault: oneOf(({ vertragMit }) => vertragMit === 'LIEFERANT' && ['LIEFERANT']) },
  'Messstellenbetriebsposition.artikelId': like(/^\d-\d\d-\d-\d{3}$/, 'an Artikel-ID, such as 4-01-0-001'),
  'Preisanpassung.prozent': percentage(is('art', 'KEINE')),
  'Abschlag.prozent': percentage(is('gewaehrt', false)),
  'BlindarbeitAbrechnung.zahler': { when: is('findetStatt', true) },

  verbrauchsnutzungen: mayIf(consuming),
  technischeEinrichtungen: { when: consuming },
  ...fields(['Verbrauchsnutzung', 'TechnischeEinrichtungen', 'Ressourcennutzung'], {
    waermenutzung: {
      when: all(
        is('verbrauchsarten', 'WAERME_KAELTE'),
        not(is('vorhanden', false)),
        not(is('art', 'ERZEUGUNG', 'SPEICHER')),
      ),
    },
    eMobilitaet: {
      when: all(
        is('verbrauchsarten', 'E_MOBILITAET'),
        not(is('vorhanden', false)),
        not(is('art', 'ERZEUGUNG', 'SPEICHER')),
      ),
    },
  }),
  'TechnischeEinrichtungen.verbrauchsarten': { when: is('vorhanden', true) },
  'Ressourcennutzung.verbrauchsarten': {
    when: is('art', 'VERBRAUCH'),
    fault: oneOf(() => ['KRAFT_LICHT', 'WAERME_KAELTE', 'E_MOBILITAET', 'STRASSENBELEUCHTUNG']),
  },
  'Ressourcennutzung.erzeugungsart': { when: is('art', 'ERZEUGUNG') },
  'Ressourcennutzung.speicherart': { when: is('art', 'SPEICHER') },
  'Ressourcennutzung.unterParagraf14a': { when: not(is('art', 'ERZEUGUNG')) },
  ...may('steuerbareRessource', 'netzlokation', 'fernsteuerbarNachParagraf10b'),
  tranche: mayIf(nutzung(is('art', 'ERZEUGUNG'))),
  nennleistungAufnahme: mussIf((own, setting) => {
    const controlled = has('steuerbareRessource')(own, setting) || has('netzlokation')(own, setting);
    const newRules = own.inbetriebsetzung === 'NACH_2023' || own.einordnungParagraf14a === 'WECHSEL_DURCHGEFUEHRT';
    return nutzung(is('art', 'SPEICHER'))(own, setting) || (controlled && newRules && under14a(own, setting));
  }),
  nennleistungAbgabe: { when: nutzung(is('art', 'ERZEUGUNG', 'SPEICHER')) },
  speicherkapazitaet: { when: nutzung(is('art', 'SPEICHER')) },
  inbetriebsetzung: { when: under14a },
  einordnungParagraf14a: { when: all(under14a, nutzung(is('art', 'VERBRAUCH')), is('inbetriebsetzung', 'VOR_2024')) },
  weitereTechnischeEinrichtungen: { when: under14a },
  verguetungsverpflichtung: { when: nutzung(is('art', 'ERZEUGUNG')) },

  ...fields(
    ['NETZLOKATION obisDaten', 'NETZLOKATION produktdaten', 'MARKTLOKATION produktdaten'],
    may('nb', 'lf', 'weitererMsb'),
  ),
  ...fields(
    ['STEUERBARE_RESSOURCE produktdaten'],
    Object.fromEntries(
      ['nb', 'lf', 'weitererMsb'].map((role) => [role, mussIf((_, { version }) => version === 'S2.1')]),
    ),
  ),
  ...fields(['ObisRegister', 'ObisRegisterAllerRollen'], {
    wertegranularitaet: { when: obis(/^1-\d+:[12]\.9\.\d+$/) },
    zaehlzeitdefinition: { when: withTarif(9, 'obisDaten') },
    zaehlzeitregister: { when: withTarif(9, 'obisDaten') },
  }),
  'ObisRegisterAllerRollen.verwendungNb': zweckeAtMalo('nb'),
  'ObisRegisterAllerRollen.verwendungLf': zweckeAtMalo('lf'),
  ...fields(['ObisKennzahl', 'ObisRegister'], {
    verwendung: {
      fault: (value, own, setting) => ZWECKE_BY_PID[setting.pid]!.fault!(value, own, setting),
    },
  }),
  'ObisKennzahlNbUndLf.verwendungNb': zwecke('nb', false),
  'ObisKennzahlNbUndLf.verwendungLf': zwecke('lf', false),
  'ObisKennzahlAllerRollen.verwendungNb': zwecke('nb', true),
  'ObisKennzahlAllerRollen.verwendungLf': zwecke('lf', true),
  'ObisKennzahlAllerRollen.verwendungUenb': zwecke('uenb', true),
  'ObisRegisterAllerRollen.verwendungUenb': { ...zwecke('uenb', false), when: obis(/^1-\d+:[12]\.29\.\d+$/) },
  ...fields(['MarktlokationProdukt', 'NetzlokationProdukt'], {
    leistungskurvendefinition: { when: withLeistungskurve },
  }),
  'SteuerbareRessourceProdukt.schaltzeitdefinition': mussIf(not(has('leistungskurvendefinition'))),
  'SteuerbareRessourceProdukt.leistungskurvendefinition': MAY,

  'Zaehler.gateway': mayIf(is('typ', 'MODERNE_MESSEINRICHTUNG')),
  'Zaehler.auspraegung': {
    when: is('typ', 'MODERNE_MESSEINRICHTUNG', 'ELEKTRONISCHER_HAUSHALTSZAEHLER'),
    fault: oneOf(({ typ }) =>
      typ === 'MODERNE_MESSEINRICHTUNG' ? ['MME_STANDARD', 'MME_MEDA'] : ['EDL40', 'EDL21', 'SONSTIGER_EHZ'],
    ),
  },
  'Zaehler.tarifanzahl': { when: not(is('typ', 'SONDERAUSSTATTUNG')) },
  // The rule of a Stammdatum inside a list is asked for each item.
  'zaehler.messwerterfassung': { when: not(has('gateway')) },
  'Zaehlwerk.zaehler': {
    when: not(has('gateway')),
    fault: oneOf((_, { values }) =>
      itemsOf(values.zaehler).flatMap((one) => (one.gateway ? [] : [one.geraetenummer!])),
    ),
  },
  'Zaehlwerk.gateway': MAY,
  'Zaehlwerk.konfigurationsId': { when: all(has('gateway'), zaehlerstand) },
  'Zaehlwerk.schwachlastfaehig': { when: wirkarbeitsstand },
  'Zaehlwerk.zaehlzeitdefinition': { when: withTarif(8) },
  'Zaehlwerk.zaehlzeitregister': { when: withTarif(8) },
  'Zaehlwerk.vorkommastellen': { when: zaehlerstand },
  'Zaehlwerk.nachkommastellen': { when: zaehlerstand },
  'Zaehlwerk.bezeichnung': {
    when: (own, setting) => {
      const shared = itemsOf(setting.values.zaehlwerke).filter(({ zaehler }) => zaehler === own.zaehler).length > 1;
      return zaehlerstand(own, setting) && (shared || has('gateway')(own, setting));
    },
    optional: has('gateway'),
  },
  ...fields(['Zaehlwerk', 'BestelltesZaehlwerk'], { wertegranularitaet: { when: wirkarbeitsstand } }),
  'Wandler.faktor': { when: not(is('typ', 'SPANNUNGSWANDLER')) },
  'Wandler.geraetenummern': {
    fault: (value, { typ }) => {
      const single = typ === 'BLOCKSTROMWANDLER';
      return single === (listOf(value).length === 1) ? undefined : single ? 'a single one' : 'at least two';
    },
  },
  ...fields(['SmartmeterGateway', 'Steuerbox'], { geraetenummer: DIN_NUMBER }),
  ...fields(['BestellterZaehler', 'BestelltesZaehlwerk'], { gateway: DIN_NUMBER }),
  ...may('wandler', 'steuereinrichtungen', 'gateways', 'steuerboxen'),
  kommunikationseinrichtungen: mussIf(has('gateways')),

  ...may('bestellteObisDaten', 'bestellteZaehler', 'bestellteZaehlwerke', 'bestellteUebertragung'),
  'BestelltesObisRegister.wertegranularitaet': { when: obis(/^1-\d+:1\.9\.\d+$/) },
  ...fields(['BestelltesObisRegister', 'BestelltesZaehlwerk'], {
    zaehlzeitdefinition: MAY,
    zaehlzeitregister: { when: has('zaehlzeitdefinition') },
  }),
  ...fields(['Uebertragung'], {
    ...may('zieladresse', 'absenderIp', 'clsIp'),
    absenderIpVon: mayIf(not(has('absenderIp'))),
    absenderIpBis: { when: all(has('absenderIpVon'), not(has('absenderIp'))) },
    zertifikatsaussteller: { when: has('zieladresse') },
    zertifikatsnutzer: { when: has('zieladresse') },
  }),
};
