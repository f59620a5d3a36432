import { nest } from '../../domain/nest.js';
import type { Period } from '../../domain/period.js';
import type { Buendel, Position } from '../../domain/state.js';
import type { Objekttyp } from '../../katalog/market.js';
import type { StammdatenOf } from '../../katalog/stammdaten/index.js';
import type { Value } from '../../katalog/value-type.js';
import { ENERGIERICHTUNGEN, E_MOBILITAET, RESSOURCENARTEN, SPEICHERARTEN, VERBRAUCHSARTEN } from './codes.js';
import { konfigurationsprodukt, menge, netzebene, type Malo } from './components.js';
import { adresse, kunde } from './kunde.js';
import { shape, translate, type Bo4e } from './shape.js';
import { geraeteOf, zaehlerOf } from './zaehler.js';
import { obisDatenOf, verbrauchsart, verwendungszwecke, waermenutzung, zaehlwerkeOf } from './zaehlwerk.js';
import { zeitraum } from './zeitraum.js';

/** BO4E has no Tranche. */
export type Bo4eObjekttyp = Exclude<Objekttyp, 'TRANCHE'>;

/** An object at one instant, cut to what its reader may see. */
export interface Snapshot extends Period {
  lokationId: string;
  objekttyp: Bo4eObjekttyp;
  values: Readonly<Record<string, Value>>;
  /** `input` is the bundle as a push gives it, where that tells more than its members and their codes. */
  buendel?: Buendel & Period & { input?: object };
}

interface Kind<O extends Bo4eObjekttyp> {
  typ: string;
  idField: string;
  /** The field of a Lokationszuordnung that lists objects of this kind. */
  listField: string;
  fields(values: Partial<StammdatenOf<O>>, neighbours: Neighbours): Record<string, unknown>;
}

interface Neighbours {
  marktlokationen: readonly string[];
  vorgelagert?: Position;
}

export const KINDS: { [O in Bo4eObjekttyp]: Kind<O> } = {
  MARKTLOKATION: {
    typ: 'MARKTLOKATION',
    idField: 'marktlokationsId',
    listField: 'marktlokationen',
    fields: (malo) => ({
      sparte: 'STROM',
      netzbetreibercodenr: malo.netzbetreiber,
      energierichtung: translate(malo.energierichtung, ENERGIERICHTUNGEN),
      bilanzierungsmethode: bilanzierungsmethode(malo),
      bilanzierungsgebiet: malo.bilanzierungsgebiet,
      regelzone: malo.regelzone,
      netzebene: netzebene(malo),
      lokationsadresse: adresse(malo.anschrift),
      endkunde:
        kunde(malo.kundeDesLieferanten, malo.korrespondenzanschriftKundeDesLieferanten) ??
        kunde(malo.kundeDesNetzbetreibers, malo.korrespondenzanschriftKundeDesNetzbetreibers),
      kundengruppen: malo.haushaltskunde ? ['HAUSHALT'] : undefined,
      verbrauchsart: verbrauchsart(malo.verbrauchsnutzungen),
      zaehlwerke: zaehlwerkeOf(malo),
    }),
  },
  MESSLOKATION: {
    typ: 'MESSLOKATION',
    idField: 'messlokationsId',
    listField: 'messlokationen',
    fields: (melo) => ({
      sparte: 'STROM',
      grundzustaendigerMsbCodenr: melo.grundzustaendigerMessstellenbetreiber,
      netzebeneMessung: netzebene(melo),
      messadresse: adresse(melo.anschrift),
      messlokationszaehler: zaehlerOf(melo),
      geraete: geraeteOf(melo),
    }),
  },
  NETZLOKATION: {
    typ: 'NETZLOKATION',
    idField: 'netzlokationsId',
    listField: 'netzlokationen',
    fields: (nelo) => ({
      sparte: 'STROM',
      steuerkanal: nelo.steuerkanal,
      grundzustaendigerMsbCodenr:
        nelo.msbEigenschaft?.art === 'GRUNDZUSTAENDIG' ? nelo.messstellenbetreiber : undefined,
      obiskennzahl: sole(obisDatenOf(nelo))?.obisKennzahl,
      verwendungszweck: sole(verwendungszwecke(sole(obisDatenOf(nelo)) ?? {})),
      konfigurationsprodukte: produkteOf(nelo),
    }),
  },
  TECHNISCHE_RESSOURCE: {
    typ: 'TECHNISCHERESSOURCE',
    idField: 'technischeRessourceId',
    listField: 'technischeRessourcen',
    fields: ({ nutzung, ...tr }, { marktlokationen, vorgelagert }) => ({
      zugeordneteMarktlokationId: sole(marktlokationen),
      zugeordneteSteuerbareRessourceId: tr.steuerbareRessource,
      vorgelagerteMesslokationId: vorgelagert?.objekttyp === 'MESSLOKATION' ? vorgelagert.id : undefined,
      nennleistungaufnahme: menge(tr.nennleistungAufnahme),
      nennleistungabgabe: menge(tr.nennleistungAbgabe),
      speicherkapazitaet: menge(tr.speicherkapazitaet),
      technischeRessourceNutzung: translate(nutzung?.art, RESSOURCENARTEN),
      technischeRessourceVerbrauchsart: translate(sole(nutzung?.verbrauchsarten), VERBRAUCHSARTEN),
      waermenutzung: waermenutzung(nutzung),
      emobilitaetsart: translate(nutzung?.eMobilitaet, E_MOBILITAET),
      erzeugungsart: nutzung?.erzeugungsart,
      speicherart: translate(nutzung?.speicherart, SPEICHERARTEN),
    }),
  },
  STEUERBARE_RESSOURCE: {
    typ: 'STEUERBARERESSOURCE',
    idField: 'steuerbareRessourceId',
    listField: 'steuerbareRessourcen',
    fields: (sr) => ({
      steuerkanalLeistungsbeschreibung: sr.steuerkanal,
      zugeordneteMsbCodenummer: sr.messstellenbetreiber,
      konfigurationsprodukte: produkteOf(sr),
    }),
  },
};

export const BO4E_OBJEKTTYPEN = Object.keys(KINDS) as readonly Bo4eObjekttyp[];

/** BO4E has no field for most Stammdaten, nor for an object's period or the wiring of its bundle, so these go into `zusatzAttribute`. */
export function toBo4e({ lokationId, objekttyp, values, buendel, from, until }: Snapshot): Bo4e {
  const { typ, idField, fields } = KINDS[objekttyp] as Kind<Bo4eObjekttyp>;
  const positionen = buendel?.strukturen.flatMap((struktur) => struktur.positionen) ?? [];
  const own = positionen.filter(({ id }) => id === lokationId);
  const neighbours = {
    marktlokationen: (values.marktlokationen ?? []) as readonly string[],
    vorgelagert: positionen.find(({ id }) => id === own[0]?.vorgelagert),
  };
  return shape(typ, {
    [idField]: lokationId,
    ...fields(values as never, neighbours),
    lokationsbuendelObjektcode: sole([...new Set(own.map(({ objektcode }) => objektcode))]),
    lokationszuordnungen: buendel && lokationszuordnungen(buendel),
    zusatzAttribute: [
      { name: 'gueltigkeit', wert: zeitraum({ from, until }) },
      {
        name: 'stammdaten',
        wert: { ...nest(objekttyp, values), ...(buendel?.input && { lokationsbuendel: buendel.input }) },
      },
    ],
  });
}

/** A Lokationszuordnung for each structure. Members carry only IDs and codes, as each would hold the whole again. */
function lokationszuordnungen(buendel: Buendel & Period): Bo4e[] {
  return buendel.strukturen.map(({ code, positionen }) => {
    const lists = Object.entries(KINDS).map(([objekttyp, { typ, idField, listField }]) => [
      listField,
      positionen
        .filter((position) => position.objekttyp === objekttyp)
        .map(({ id, objektcode }) => shape(typ, { [idField]: id, lokationsbuendelObjektcode: objektcode })),
    ]);
    const fields = { lokationsbuendelcode: code, gueltigkeit: zeitraum(buendel), ...Object.fromEntries(lists) };
    return shape('LOKATIONSZUORDNUNG', fields);
  });
}

function bilanzierungsmethode({ prognosegrundlage, prognosedetails = [], messtechnischeEinordnung }: Malo): unknown {
  if (!prognosegrundlage) return undefined;
  if (prognosegrundlage === 'WERTE') return messtechnischeEinordnung === 'IMS' ? 'IMS' : 'RLM';
  if (messtechnischeEinordnung === 'KEINE_MESSUNG') return 'PAUSCHAL';
  if (prognosedetails.every((detail) => detail === 'SLP_SEP')) return 'SLP';
  return prognosedetails.includes('SLP_SEP') ? 'TLP_GEMEINSAM' : 'TLP_GETRENNT';
}

type Produktdaten = Partial<Pick<StammdatenOf<'STEUERBARE_RESSOURCE'>, `produktdaten.${'nb' | 'lf' | 'weitererMsb'}`>>;

/** The products from the NB's list where the reader sees that, and else from the reader's own list. */
function produkteOf(values: Produktdaten): Bo4e[] | undefined {
  const produkte = values['produktdaten.nb'] ?? values['produktdaten.lf'] ?? values['produktdaten.weitererMsb'];
  return produkte?.map(konfigurationsprodukt);
}

function sole<T>(items: readonly T[] | undefined): T | undefined {
  return items?.length === 1 ? items[0] : undefined;
}
