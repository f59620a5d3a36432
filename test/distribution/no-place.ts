import type { Stammdatum } from '../../src/katalog/stammdatum.js';

/** One changed field of a Stammdatum, for one Berechtigter. */
export interface Case {
  stammdatum: Stammdatum;
  /** Such as `0.typ`, and empty where the Stammdatum has no fields. */
  leaf: string;
  was: any;
  is: any;
  version: string;
  /** Whether the change reaches back to the object's first day. */
  fromTheStart: boolean;
  toUenb: boolean;
  /** Of the same object, after the change. */
  valueOf(path: string): any;
}

/**
 * The conditions of the AHB Strom: these Stammdaten or fields have a segment only where the deciding value beside them
 * matches. A deciding value that is unknown excuses nothing.
 */
const ONLY_WHERE: [names: string, decider: string, matches: RegExp, inStammdaten?: RegExp][] = [
  // The direction of a MaLo.
  ['artDerErzeugung referenzprofil', 'energierichtung', /ERZEUGUNG/],
  ['kundeDesNetzbetreibers korrespondenzanschriftKundeDesNetzbetreibers anschlussnehmer hausverwalter', 'energierichtung', /VERBRAUCH/],
  // Its Prognose.
  ['prognosedetails prognosedetailUenb veranschlagteJahresmenge standardprofil profilschar tagesparameterProfil tagesparameterQuelle tagesparameterMengen referenzprofil', 'prognosegrundlage', /PROFILE/],
  ['veranschlagteJahresmenge standardprofil', 'prognosedetails', /SLP/],
  ['profilschar tagesparameterProfil tagesparameterQuelle', 'prognosedetails', /TLP/],
  ['tagesparameterMengen', 'prognosedetails', /TEP/],
  ['referenzprofil', 'prognosedetails', /REFERENZMESSUNG/],
  // The kind of a Technische Ressource.
  ['nennleistungAbgabe', 'nutzung.art', /ERZEUGUNG|SPEICHER/],
  ['speicherkapazitaet speicherart', 'nutzung.art', /SPEICHER/],
  ['tranche verguetungsverpflichtung erzeugungsart', 'nutzung.art', /ERZEUGUNG/],
  ['einordnungParagraf14a verbrauchsarten waermenutzung eMobilitaet', 'nutzung.art', /VERBRAUCH/],
  ['unterParagraf14a inbetriebsetzung weitereTechnischeEinrichtungen', 'nutzung.art', /VERBRAUCH|SPEICHER/],
  ['inbetriebsetzung einordnungParagraf14a weitereTechnischeEinrichtungen', 'nutzung.unterParagraf14a', /true/],
  ['einordnungParagraf14a', 'inbetriebsetzung', /VOR_2024/],
  // A detail of one kind of series, article, product or device.
  ['wertegranularitaet', 'obisKennzahl', /:[12]\.8\./, /zaehlwerke/i],
  ['wertegranularitaet', 'obisKennzahl', /:[12]\.9\./, /obisDaten/i],
  ['vorkommastellen nachkommastellen konfigurationsId bezeichnung schwachlastfaehig', 'obisKennzahl', /\.8\./],
  ['zaehlzeitdefinition zaehlzeitregister bezeichnung', 'obisKennzahl', /\.8\.[1-9]/, /^zaehlwerke/],
  ['zaehlzeitdefinition zaehlzeitregister', 'obisKennzahl', /\.9\.[1-9]/, /^obisDaten/],
  ['verwendungUenb', 'obisKennzahl', /\.29\./],
  ['anzahl', 'artikelId', /^(1-06|4)/],
  ['leistungskurvendefinition', 'produktcode', /9991000000721/],
  ['gateway', 'typ', /MODERNE/],
  ['auspraegung', 'typ', /MODERNE|ELEKTRONISCHER/],
  ['tarifanzahl faktor', 'typ', /^(?!SONDERAUSSTATTUNG|SPANNUNGSWANDLER)/],
  // A detail of one code.
  ['messstellenbetreiber msbEigenschaft', 'messtechnischeEinordnung', /IMS|KME/],
  ['waermenutzung', 'verbrauchsarten', /WAERME_KAELTE/],
  ['eMobilitaet', 'verbrauchsarten', /E_MOBILITAET/],
  ['verbrauchsarten waermenutzung eMobilitaet', 'vorhanden', /true/],
  ['gruende', 'voraussetzung', /^ERFUELLT/],
  ['zahler', 'findetStatt', /true/],
  ['dienstanbieter', 'vergebenVon', /BDEW/],
]; // prettier-ignore

/** Of two that exclude each other, the second stands. */
const YIELDS_TO: [names: string, other: string][] = [
  ['nachname vorname', 'firma'],
  ['zaehler messwerterfassung', 'gateway'],
  ['konfigurationsId', 'zaehler'],
  ['absenderIpVon absenderIpBis', 'absenderIp'],
];

/** The record that holds this field of the leaf's path. */
function holderOf({ leaf, is, was }: Case, field: string) {
  const steps = leaf.split('.');
  if (!steps.includes(field)) return undefined;
  const descend = (value: any) => steps.slice(0, steps.indexOf(field)).reduce((inner, step) => inner?.[step], value);
  return descend(is) ?? descend(was);
}

function isInVersion({ stammdatum: { versions, utilmd, within, perOrder }, leaf, version }: Case) {
  const has = (own?: readonly string[]) => own?.includes(version) ?? true;
  const fields = leaf.split('.').slice(within || perOrder ? 1 : 0);
  const hole = `{${fields.filter((step) => !/^\d*$/.test(step)).join('.')}}`;
  const isPeriod = hole === '{from}' || hole === '{until}';
  return has(versions) && (isPeriod || utilmd!.places.some((one) => has(one.versions) && one.template.includes(hole)));
}

/** All that UTILMD cannot tell a Berechtigter. The manual has it under "What has no place". */
export function hasNoPlace(one: Case) {
  const { stammdatum, leaf, is, toUenb, valueOf } = one;
  const { objekttyp, path } = stammdatum;
  const named = (names: string) => names.split(' ').filter((name) => name === path || leaf.split('.').includes(name));
  const decided = (name: string, decider: string) => {
    const [own, field] = decider.split('.') as [string, string?];
    return holderOf(one, name)?.[decider] ?? (field ? valueOf(own)?.[field] : valueOf(own));
  };
  return (
    !isInVersion(one) ||
    ONLY_WHERE.some(
      ([names, decider, matches, inStammdaten]) =>
        (inStammdaten?.test(path) ?? true) &&
        named(names).some(
          (name) => decided(name, decider) !== undefined && !matches.test(String(decided(name, decider))),
        ),
    ) ||
    YIELDS_TO.some(([names, other]) => named(names).some((name) => holderOf(one, name)?.[other] !== undefined)) ||
    // Fields that their record shares with other objects, and that these PIDs lack.
    (leaf === 'grundlage' && (objekttyp === 'NETZLOKATION' || objekttyp === 'STEUERBARE_RESSOURCE')) ||
    (path === 'technischeEinrichtungen' && named('waermenutzung eMobilitaet').length > 0) ||
    // Only articles that are billed by time of day have a Zählzeit, and they come in pairs.
    (/netznutzungspositionen/i.test(path) &&
      named('zaehlzeitdefinition zaehlzeitregister').length > 0 &&
      (is ?? one.was).length === 1) ||
    // The Tranchen have their own supplies.
    (objekttyp === 'MARKTLOKATION' && !!stammdatum.perSupply && valueOf('tranchen') !== undefined) ||
    // The ÜNB gets Abrechnungsdaten only while it aggregates, and for a generating MaLo only on Werte.
    (toUenb && stammdatum.pids.includes('55613') && valueOf('aggregationsverantwortung') === 'NB') ||
    (toUenb &&
      stammdatum.pids.includes('55613') &&
      !stammdatum.pids.includes('55674') &&
      (valueOf('energierichtung') === 'ERZEUGUNG' || valueOf('tranchen') !== undefined)) ||
    // UTILMD cannot take back what is sent only on a change, nor an order without a period that has data.
    (is === undefined && (!!stammdatum.onlyOnChange || (!!stammdatum.perOrder && one.fromTheStart)))
  );
}
