import type { Fields } from '../../domain/fields.js';
import { groupBy } from '../../domain/groups.js';
import * as codes from './codes.js';
import { ours, type Part } from './part.js';
import type { Bo4eObjekttyp } from './to-bo4e.js';

/** Whose customer a MaLo's `endkunde` is. */
export type KundeOf = 'DesLieferanten' | 'DesNetzbetreibers';

const METHODEN: Readonly<Record<string, Fields>> = {
  RLM: { prognosegrundlage: 'WERTE' },
  IMS: { prognosegrundlage: 'WERTE', messtechnischeEinordnung: 'IMS' },
  PAUSCHAL: { prognosegrundlage: 'PROFILE', messtechnischeEinordnung: 'KEINE_MESSUNG' },
  SLP: { prognosegrundlage: 'PROFILE', prognosedetails: ['SLP_SEP'] },
  TLP_GETRENNT: { prognosegrundlage: 'PROFILE', prognosedetails: ['TLP_TEP'] },
  TLP_GEMEINSAM: { prognosegrundlage: 'PROFILE', prognosedetails: ['SLP_SEP', 'TLP_TEP'] },
};
const TITEL = { 'Dr.': 'DR', 'Prof.': 'PROF', 'Prof. Dr.': 'PROF_DR' };

/** What BO4E's own fields say of an object, in the shape of its GraphQL input. Any part may be undefined or empty. */
export const READERS: Record<Bo4eObjekttyp, (object: Part, kundeOf: KundeOf) => Fields> = {
  MARKTLOKATION: (malo, kundeOf) => ({
    netzbetreiber: malo.text('netzbetreibercodenr'),
    energierichtung: malo.ours('energierichtung', codes.ENERGIERICHTUNGEN),
    ...METHODEN[malo.text('bilanzierungsmethode') ?? ''],
    bilanzierungsgebiet: malo.text('bilanzierungsgebiet'),
    regelzone: malo.text('regelzone'),
    ...netzebene(malo),
    anschrift: standort(malo.at('lokationsadresse')),
    [`kunde${kundeOf}`]: name(malo.at('endkunde')),
    [`korrespondenzanschriftKunde${kundeOf}`]: kontakt(malo.at('endkunde')),
    haushaltskunde:
      malo
        .at('kundengruppen')
        .items()
        .some(({ value }) => value === 'HAUSHALT') || undefined,
    verbrauchsnutzungen: verbrauchsnutzungen(malo),
    obisDaten: {
      nb: malo
        .at('zaehlwerke')
        .items()
        .map((each) => ({ ...register(each), ...verwendungen(each.at('verwendungszwecke').items()) })),
    },
  }),
  MESSLOKATION: (melo) => ({
    grundzustaendigerMessstellenbetreiber: melo.text('grundzustaendigerMsbCodenr'),
    spannungsebene: melo.ours('netzebeneMessung', codes.SPANNUNGSEBENEN),
    anschrift: standort(melo.at('messadresse')),
    ...geraete(melo),
  }),
  NETZLOKATION: (nelo) => ({
    steuerkanal: nelo.flag('steuerkanal'),
    ...(nelo.text('grundzustaendigerMsbCodenr') && {
      messstellenbetreiber: nelo.text('grundzustaendigerMsbCodenr'),
      msbEigenschaft: { art: 'GRUNDZUSTAENDIG' },
    }),
    obisDaten: nelo.text('obiskennzahl') && {
      nb: [{ obisKennzahl: nelo.text('obiskennzahl'), ...verwendungen([nelo.at('verwendungszweck')]) }],
    },
    produktdaten: produktdaten(nelo),
  }),
  TECHNISCHE_RESSOURCE: (tr) => ({
    steuerbareRessource: tr.text('zugeordneteSteuerbareRessourceId'),
    nennleistungAufnahme: menge(tr.at('nennleistungaufnahme'), 'KW'),
    nennleistungAbgabe: menge(tr.at('nennleistungabgabe'), 'KW'),
    speicherkapazitaet: menge(tr.at('speicherkapazitaet'), 'KWH'),
    nutzung: {
      art: tr.ours('technischeRessourceNutzung', codes.RESSOURCENARTEN),
      verbrauchsarten: [tr.ours('technischeRessourceVerbrauchsart', codes.VERBRAUCHSARTEN)],
      waermenutzung: tr.text('waermenutzung'),
      eMobilitaet: tr.ours('emobilitaetsart', codes.E_MOBILITAET),
      erzeugungsart: tr.text('erzeugungsart'),
      speicherart: tr.ours('speicherart', codes.SPEICHERARTEN),
    },
  }),
  STEUERBARE_RESSOURCE: (sr) => ({
    steuerkanal: sr.text('steuerkanalLeistungsbeschreibung'),
    messstellenbetreiber: sr.text('zugeordneteMsbCodenummer'),
    produktdaten: produktdaten(sr),
  }),
};

/** A MaLo at an Umspannung has the lower of its two levels. */
function netzebene(malo: Part): Fields {
  const umspannung = malo.ours('netzebene', codes.UMSPANNUNGEN);
  return { umspannung, spannungsebene: umspannung?.split('_ZU_')[1] ?? malo.ours('netzebene', codes.SPANNUNGSEBENEN) };
}

function anschrift(adresse: Part): Fields | undefined {
  if (!adresse.data()) return undefined;
  const postfach = adresse.text('strasse') ? undefined : adresse.text('postfach');
  return {
    strasse: postfach ? 'Postfach' : adresse.text('strasse'),
    hausnummer: postfach ?? adresse.text('hausnummer'),
    ortsteil: adresse.text('ortsteil'),
    postleitzahl: adresse.text('postleitzahl'),
    ort: adresse.text('ort'),
    land: 'landescode' in adresse.data()! ? adresse.text('landescode') : 'DE',
  };
}

function standort(adresse: Part): Fields {
  return { ...anschrift(adresse), zusatz: adresse.text('adresszusatz') };
}

function name(kunde: Part): Fields {
  const anrede = kunde.text('individuelleAnrede');
  return {
    nachname: kunde.text('nachname'),
    vorname: kunde.text('vorname'),
    firma: kunde.text('organisationsname'),
    // Other systems keep a salutation there, which is no title.
    titel:
      anrede && !/^(?:Sehr|Liebe|Hallo|Guten|Herr|Frau|Familie|Firma)/i.test(anrede)
        ? anrede
        : kunde.ours('titel', TITEL),
  };
}

function kontakt(kunde: Part): Fields | undefined {
  const weg = (art: string): string | undefined =>
    kunde
      .at('kontaktwege')
      .items()
      .find((each) => each.text('kontaktart') === art)
      ?.text('kontaktwert');
  const found = { anschrift: anschrift(kunde.at('adresse')), telefon: weg('TELEFON'), email: weg('E_MAIL') };
  const addressee = kunde.at('adresse').text('coErgaenzung');
  return Object.values(found).some(Boolean)
    ? { name: addressee ? { firma: addressee } : name(kunde), ...found }
    : undefined;
}

function menge(given: Part, einheit: string): Fields | undefined {
  const wert = given.decimal('wert');
  if (wert === undefined) return undefined;
  if (given.text('einheit') !== einheit) throw given.at('einheit').fault(`Give this quantity in ${einheit}.`);
  return { wert, einheit };
}

function register(zaehlwerk: Part): Fields {
  return {
    obisKennzahl: zaehlwerk.text('obisKennzahl'),
    wertegranularitaet: ours(zaehlwerk.int('anzahlAblesungen'), codes.ABLESUNGEN),
    zaehlzeitdefinition: zaehlwerk.at('zaehlzeitregister').text('zaehlzeitDefinition'),
    zaehlzeitregister: zaehlwerk.at('zaehlzeitregister').text('zaehlzeitRegister'),
  };
}

function verwendungen(uses: readonly Part[]): Fields {
  const of = (rolle: string): Fields => ({
    zwecke: uses
      .find((use) => use.text('marktrolle') === rolle)
      ?.at('zwecke')
      .items()
      .map(({ value }) => ours(value, codes.ZWECKE)),
  });
  return { verwendung: of('NB'), verwendungLf: of('LF'), verwendungUenb: of('UENB') };
}

function verbrauchsnutzungen(malo: Part): Fields[] {
  const stated = malo
    .at('zaehlwerke')
    .items()
    .filter((each) => each.text('verbrauchsart'));
  return (stated.length > 0 ? stated : [malo]).map((each) => {
    const [, kraftLicht, waerme, speicher] = /^(KL)?(W)?(S)?$/.exec(each.text('verbrauchsart') ?? '') ?? [];
    return {
      obisKennzahlen: [each.text('obisKennzahl')],
      verbrauchsarten: [kraftLicht && 'KRAFT_LICHT', waerme && 'WAERME_KAELTE'],
      waermenutzung: speicher ? 'SPEICHERHEIZUNG' : each.text('waermenutzung'),
    };
  });
}

function produktdaten(object: Part): Fields {
  const produkt = (each: Part): Fields => ({
    produktcode: each.text('produktcode'),
    leistungskurvendefinition: each.text('leistungskurvendefinition'),
    schaltzeitdefinition: each.text('schaltzeitdefinition'),
    auftraggeber: {
      rolle: each.at('marktpartner').text('marktrolle'),
      marktpartner: each.at('marktpartner').text('rollencodenummer'),
    },
  });
  return { nb: object.at('konfigurationsprodukte').items().map(produkt) };
}

function geraete(melo: Part): Fields {
  const meters = melo.at('messlokationszaehler').items();
  const keyOf = (geraet: Part): string =>
    ['geraeteklasse', 'geraetetyp', 'geraetenummer'].map((field) => geraet.text(field)).join();
  const atMeters = meters.flatMap((meter) =>
    meter
      .at('geraete')
      .items()
      .map((geraet) => ({ geraet, meter })),
  );
  const served = groupBy(atMeters, ({ geraet }) => keyOf(geraet));
  const all = new Map(
    [...melo.at('geraete').items(), ...atMeters.map(({ geraet }) => geraet)].map((each) => [keyOf(each), each]),
  );
  const ofKlasse = (klasse: string) =>
    [...all]
      .filter(([, geraet]) => geraet.text('geraeteklasse') === klasse)
      .map(([key, geraet]) => ({
        geraetenummer: geraet.text('geraetenummer'),
        typ: geraet.ours('geraetetyp', codes.GERAETETYPEN),
        zaehler: served.get(key)?.map(({ meter }) => meter.text('zaehlernummer')),
      }));
  const numbers = (klasse: string): Fields[] => ofKlasse(klasse).map(({ geraetenummer }) => ({ geraetenummer }));
  const gateways = numbers('SMARTMETER_GATEWAY');
  const sets = [...groupBy(ofKlasse('WANDLER'), ({ typ, zaehler }) => `${typ} ${zaehler}`).values()];
  const registers = meters.flatMap((meter) =>
    meter
      .at('zaehlwerke')
      .items()
      .map((each) => ({ each, meter })),
  );
  return {
    zaehler: meters.map((meter) => zaehler(meter, gateways.length === 1 ? gateways[0]!.geraetenummer : undefined)),
    zaehlwerke: registers.map(({ each, meter }) => ({
      ...register(each),
      bezeichnung: each.text('bezeichnung'),
      vorkommastellen: each.int('vorkommastelle'),
      nachkommastellen: each.int('nachkommastelle'),
      schwachlastfaehig: each.flag('istSchwachlastfaehig'),
      zaehler: meter.text('zaehlernummer'),
    })),
    wandler: sets.map((set) => ({
      geraetenummern: set.map(({ geraetenummer }) => geraetenummer),
      typ: set[0]!.typ,
      zaehler: set[0]!.zaehler,
      // BO4E has only the product of several factors.
      faktor: sets.length === 1 ? registers.map(({ each }) => each.decimal('wandlerfaktor')).find(Boolean) : undefined,
    })),
    kommunikationseinrichtungen: ofKlasse('KOMMUNIKATIONSEINRICHTUNG'),
    steuereinrichtungen: ofKlasse('TECHNISCHE_STEUEREINRICHTUNG'),
    gateways,
    steuerboxen: numbers('STEUERBOX'),
  };
}

function zaehler(meter: Part, gateway: unknown): Fields {
  const isIms = meter.text('zaehlertyp') === 'INTELLIGENTES_MESSSYSTEM';
  const isRemote = meter.flag('istFernauslesbar');
  return {
    geraetenummer: meter.text('zaehlernummer'),
    gateway: isIms ? gateway : undefined,
    typ: isIms ? 'MODERNE_MESSEINRICHTUNG' : meter.ours('zaehlertyp', codes.ZAEHLERTYPEN),
    auspraegung: meter.text('zaehlertypSpezifikation'),
    richtung: meter.text('zaehlerauspraegung'),
    tarifanzahl: meter.text('registeranzahl'),
    befestigungsart: meter.ours('befestigungsart', codes.BEFESTIGUNGSARTEN),
    messwerterfassung: isRemote === undefined ? undefined : isRemote ? 'FERNAUSLESBAR' : 'MANUELL',
  };
}
