import type { StammdatenOf } from '../katalog/stammdaten.js';
import { shape, translate, type Bo4e } from './shape.js';

export type Malo = Partial<StammdatenOf<'MARKTLOKATION'>>;
export type Melo = Partial<StammdatenOf<'MESSLOKATION'>>;
type Zaehlwerk = NonNullable<Melo['zaehlwerke']>[number];
type Produkt = StammdatenOf<'STEUERBARE_RESSOURCE'>['produktdaten.nb'][number];

const regionNames = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
/** Regions that have a name in Unicode, but are no country of today's ISO 3166. */
const NO_COUNTRY = /A[CN]|BU|C[PQS]|D[DGY]|E[AUZ]|FX|HV|IC|NH|QO|RH|SU|T[AP]|U[KN]|VD|X[AB]|Y[DU]|Z[RZ]/;
const TITEL: Readonly<Record<string, string>> = { 'Dr.': 'DR', 'Prof.': 'PROF', 'Prof. Dr.': 'PROF_DR' };

export function netzebene({ spannungsebene, umspannung }: Pick<Malo, 'spannungsebene' | 'umspannung'>): unknown {
  return (
    translate(umspannung, {
      HOECHST_ZU_HOCHSPANNUNG: 'HSS_HSP_UMSP',
      HOCH_ZU_MITTELSPANNUNG: 'HSP_MSP_UMSP',
      MITTEL_ZU_NIEDERSPANNUNG: 'MSP_NSP_UMSP',
    }) ??
    translate(spannungsebene, {
      HOECHSTSPANNUNG: 'HSS',
      HOCHSPANNUNG: 'HSP',
      MITTELSPANNUNG: 'MSP',
      NIEDERSPANNUNG: 'NSP',
    })
  );
}

export function adresse(anschrift: Malo['anschrift']): Bo4e | undefined {
  if (!anschrift) return undefined;
  const { strasse, hausnummer, ortsteil, postleitzahl, ort, land, zusatz } = anschrift;
  const address = shape('ADRESSE', { strasse, hausnummer, ortsteil, postleitzahl, ort, adresszusatz: zusatz });
  const isCountry = land !== undefined && /^[A-Z]{2}$/.test(land) && regionNames.of(land) && !NO_COUNTRY.test(land);
  // Left out, it would read as DE.
  return { ...address, landescode: isCountry ? land : null };
}

export function menge(given: { wert: string; einheit: string } | undefined): Bo4e | undefined {
  return given && shape('MENGE', { wert: Number(given.wert), einheit: given.einheit });
}

export function kunde(
  name: Malo['kundeDesLieferanten'],
  kontakt: Malo['korrespondenzanschriftKundeDesLieferanten'],
): unknown {
  if (!name) return undefined;
  const kontaktweg = (kontaktart: string, kontaktwert?: string): Bo4e[] =>
    kontaktwert ? [shape('KONTAKTWEG', { kontaktart, kontaktwert })] : [];
  return shape('GESCHAEFTSPARTNER', {
    geschaeftspartnerrollen: ['KUNDE'],
    organisationsname: name.firma,
    titel: name.titel !== undefined && Object.hasOwn(TITEL, name.titel) ? TITEL[name.titel] : undefined,
    vorname: name.vorname,
    nachname: name.nachname,
    adresse: adresse(kontakt?.anschrift),
    kontaktwege: [...kontaktweg('TELEFON', kontakt?.telefon), ...kontaktweg('E_MAIL', kontakt?.email)],
  });
}

export function zaehlwerk(given: Omit<Zaehlwerk, 'wertegranularitaet'>): Bo4e {
  const { zaehlzeitdefinition, zaehlzeitregister } = given;
  return shape('ZAEHLWERK', {
    obisKennzahl: given.obisKennzahl,
    bezeichnung: given.bezeichnung,
    vorkommastelle: given.vorkommastellen,
    nachkommastelle: given.nachkommastellen,
    istSchwachlastfaehig: given.schwachlastfaehig,
    zaehlzeitregister:
      (zaehlzeitdefinition ?? zaehlzeitregister) &&
      shape('ZAEHLZEITREGISTER', { zaehlzeitDefinition: zaehlzeitdefinition, zaehlzeitRegister: zaehlzeitregister }),
  });
}

export function zaehlerOf(melo: Melo): Bo4e[] | undefined {
  return melo.zaehler?.map(({ geraetenummer, gateway, typ, tarifanzahl, richtung }) => {
    // A detail inside the list is kept by the meter's number.
    const detail = <Path extends keyof Melo>(path: Path): Melo[Path] =>
      (melo[path] as unknown as Record<string, Melo[Path]> | undefined)?.[geraetenummer];
    const erfassung = detail('zaehler.messwerterfassung');
    return shape('ZAEHLER', {
      sparte: 'STROM',
      zaehlernummer: geraetenummer,
      zaehlertyp: translate(typ, {
        DREHSTROMZAEHLER: 'DREHSTROMZAEHLER',
        WECHSELSTROMZAEHLER: 'WECHSELSTROMZAEHLER',
        LASTGANGZAEHLER: 'LEISTUNGSZAEHLER',
        MAXIMUMZAEHLER: 'MAXIMUMZAEHLER',
        MODERNE_MESSEINRICHTUNG: gateway ? 'INTELLIGENTES_MESSSYSTEM' : 'MODERNE_MESSEINRICHTUNG',
        ELEKTRONISCHER_HAUSHALTSZAEHLER: 'ELEKTRONISCHER_ZAEHLER',
      }),
      zaehlerauspraegung: richtung,
      registeranzahl: tarifanzahl,
      befestigungsart: translate(detail('zaehler.befestigungsart'), {
        STECKTECHNIK: 'STECKTECHNIK',
        DREIPUNKTAUFHAENGUNG: 'DREIPUNKT',
        HUTSCHIENE: 'HUTSCHIENE',
      }),
      istFernauslesbar: erfassung && erfassung === 'FERNAUSLESBAR',
      zaehlwerke: melo.zaehlwerke
        ?.filter((each) => (each.zaehler ? each.zaehler === geraetenummer : gateway && each.gateway === gateway))
        .map(zaehlwerk),
    });
  });
}

export function geraeteOf(melo: Melo): Bo4e[] {
  const geraete = (geraeteklasse: string, list: readonly { geraetenummer?: string }[] = []): Bo4e[] =>
    list.map(({ geraetenummer }) => shape('GERAET', { geraeteklasse, geraetenummer }));
  const wandler = melo.wandler?.flatMap(({ geraetenummern = [undefined] }) =>
    geraetenummern.map((geraetenummer) => ({ geraetenummer })),
  );
  return [
    ...geraete('WANDLER', wandler),
    ...geraete('KOMMUNIKATIONSEINRICHTUNG', melo.kommunikationseinrichtungen),
    ...geraete('TECHNISCHE_STEUEREINRICHTUNG', melo.steuereinrichtungen),
    ...geraete('SMARTMETER_GATEWAY', melo.gateways),
    ...geraete('STEUERBOX', melo.steuerboxen),
  ];
}

export function konfigurationsprodukt(produkt: Produkt): Bo4e {
  const { produktcode, leistungskurvendefinition, schaltzeitdefinition, auftraggeber } = produkt;
  return shape('KONFIGURATIONSPRODUKT', {
    produktcode,
    leistungskurvendefinition,
    schaltzeitdefinition,
    marktpartner:
      auftraggeber &&
      shape('MARKTTEILNEHMER', { marktrolle: auftraggeber.rolle, rollencodenummer: auftraggeber.marktpartner }),
  });
}
