import {
  declare,
  EVERY_MSB,
  inGroup,
  LF,
  LF_VERBRAUCHEND,
  MSB,
  NB,
  rights,
  sinceS22,
  WEITERER_MSB,
} from '../declare-stammdaten.js';
import { codes, list, optional, record, required, text, yesNo } from '../declare.js';
import type { GroupKey } from '../groups.js';
import { consuming, has, is, like, not } from '../muss-conditions.js';
import { MAY, mayOnlyIf, MUSS, mussIf, mussOnlyIf } from '../muss-rule.js';
import { EMAIL, LAND, POSTLEITZAHL, TELEFON } from '../spelled-texts.js';

const NAME = record('Name', 'A person, or a firm.', {
  nachname: optional(
    ['Nachname', 'Last name', 'Name', 'Familienname', 'Zuname', 'Kundenname'],
    text(70),
    mussIf(not(has('firma'))),
  ),
  vorname: optional(['Vorname', 'First name'], text(70), MAY),
  titel: optional(['Titel', 'Title', 'Akademischer Titel'], text(70), MAY),
  firma: optional(['Firma', 'Company', 'Firmenname', 'Unternehmen'], text(140), MAY),
  zusatz1: optional(
    ['Namenszusatz 1', 'Name addition 1', 'Namenszusatz'],
    text(70),
    MAY,
    'A further part of the name, or a note that tells its bearer from others.',
  ),
  zusatz2: optional(['Namenszusatz 2', 'Name addition 2'], text(70), MAY),
});

const POSTAL_FIELDS = {
  strasse: optional(['Straße', 'Street', 'Str.', 'Straßenname'], text(70), MUSS),
  hausnummer: optional(['Hausnummer', 'House number', 'Hausnr.', 'Hnr.'], text(35), MAY),
  ortsteil: optional(['Ortsteil', 'District', 'Stadtteil', 'OT'], text(35), MAY),
  postleitzahl: optional(['PLZ', 'Postcode', 'Postleitzahl'], POSTLEITZAHL, MUSS, 'In Germany, five digits.'),
  ort: optional(['Ort', 'Town', 'Stadt', 'Wohnort', 'Ortsname'], text(35), MUSS),
  land: optional(['Land', 'Country', 'Ländercode', 'Länderkennzeichen', 'LKZ'], LAND, MUSS, 'ISO 3166-1 alpha-2.'),
};

const ANSCHRIFT = record('Anschrift', 'Where an object is.', {
  ...POSTAL_FIELDS,
  strasse: { ...POSTAL_FIELDS.strasse, muss: mussIf(not(has('zusatz'))) },
  zusatz: optional(
    ['Adresszusatz', 'Address addition', 'Lage', 'Lagezusatz', 'Lagebeschreibung'],
    text(175),
    MAY,
    'How to find it there.',
  ),
});

const POSTANSCHRIFT = record('Postanschrift', 'A street address or, in `strasse`, a Postfach.', {
  ...POSTAL_FIELDS,
  postleitzahl: { ...POSTAL_FIELDS.postleitzahl, muss: mussIf(is('land', 'DE')) },
});

const ADDRESSEE_FIELDS = {
  name: optional(['Name', 'Name'], NAME, MUSS),
  anschrift: optional(['Anschrift', 'Address', 'Adresse'], POSTANSCHRIFT, MUSS),
};
const ADRESSAT = record('Adressat', 'A name with a postal address.', ADDRESSEE_FIELDS);
const KONTAKT = record('Kontakt', 'How to reach a customer. Telephone and e-mail travel in UTILMD from S2.2 on.', {
  ...ADDRESSEE_FIELDS,
  telefon: optional(
    ['Telefon', 'Telephone', 'Tel.', 'Telefonnummer'],
    TELEFON,
    { ...MAY, fault: like(/^\+\d+$/, 'a + and digits only') },
    'A plus and digits.',
  ),
  email: optional(['E-Mail', 'E-mail', 'E-Mail-Adresse', 'Mail'], EMAIL, {
    ...MAY,
    fault: like(/^(?=.*@).*\./, 'an address with @ and a dot'),
  }),
});

const nested = (field: string, template: string): string => template.replaceAll('{', `{${field}.`);

const NAME_PLACES = [
  'NAD++++{firma}:{firma}:{zusatz1}:{zusatz2}:{titel}:Z02',
  'NAD++++{nachname}:{vorname}:{zusatz1}:{zusatz2}:{titel}:Z01',
];
const POSTAL_PLACE = 'NAD+++++{strasse}:{strasse}:{hausnummer}:{ortsteil}+{ort}++{postleitzahl}+{land}';
const ADDRESSEE_PLACES = [...NAME_PLACES.map((place) => nested('name', place)), nested('anschrift', POSTAL_PLACE)];

const name = (group: GroupKey) => ({
  type: NAME,
  personal: true,
  freeText: 'name' as const,
  searchBy: ['kunde'] as const,
  utilmd: inGroup(group, ...NAME_PLACES),
});
const adressat = (group: GroupKey) => ({ type: ADRESSAT, personal: true, utilmd: inGroup(group, ...ADDRESSEE_PLACES) });
const kontakt = (group: GroupKey) => ({
  type: KONTAKT,
  personal: true,
  utilmd: inGroup(
    group,
    ...ADDRESSEE_PLACES,
    sinceS22('CTA+IC > COM+{telefon}:TE'),
    sinceS22('CTA+IC > COM+{email}:EM'),
  ),
});
const anschrift = (group: GroupKey) => ({
  type: ANSCHRIFT,
  personal: true,
  freeText: 'address' as const,
  searchBy: ['postleitzahl', 'strasse', 'hausnummer', 'ort'] as const,
  utilmd: inGroup(group, 'NAD+++{zusatz}:{zusatz}:{zusatz}:{zusatz}:{zusatz}', POSTAL_PLACE),
});

const UMLAGENVERRINGERUNG = record('Umlagenverringerung', 'Whether, and why, the levies under the EnFG are reduced.', {
  voraussetzung: required(
    ['Voraussetzung', 'Precondition'],
    codes('EnfgVoraussetzung', {
      ERFUELLT: 'ZF9',
      NICHT_ERFUELLT: 'ZG0',
      KEINE_ANGABE: ['ZG1', 'The Marktlokation itself does not qualify.'],
    }),
  ),
  gruende: optional(
    ['Gründe', 'Grounds', 'Grund'],
    list(
      codes('EnfgGrund', {
        STROMSPEICHER_UND_VERLUSTENERGIE: ['ZU5', '§ 21 EnFG'],
        WAERMEPUMPE: ['ZU6', '§ 22 EnFG'],
        KUPPELGASE: ['ZU7', '§ 23 EnFG'],
        GRUENER_WASSERSTOFF: ['ZU8', '§ 24 EnFG'],
        STROMKOSTENINTENSIVES_UNTERNEHMEN: ['ZU9', '§§ 30 to 35 EnFG'],
        WASSERSTOFF_IN_STROMKOSTENINTENSIVEM_UNTERNEHMEN: ['ZV0', '§ 36 EnFG'],
        SCHIENENBAHN: ['ZV1', '§ 37 EnFG'],
        ELEKTROBUS: ['ZV2', '§ 38 EnFG'],
        LANDSTROMANLAGE: ['ZV3', '§ 39 EnFG'],
      }),
    ),
    mussOnlyIf(is('voraussetzung', 'ERFUELLT')),
  ),
});

const LF_TO_NB = { ...rights(LF_VERBRAUCHEND, NB), pids: ['55109'], perSupply: true };
const LF_TO_NB_AND_MSB = { ...rights(LF_VERBRAUCHEND, NB, EVERY_MSB), pids: ['55109', '55110'], perSupply: true };
const VOLUNTARY = {
  ...rights(NB, LF_VERBRAUCHEND, EVERY_MSB),
  pids: ['55616', '55628'],
  onlyOnChange: true,
  muss: mayOnlyIf(consuming),
};
const MSB_TO_NB = { ...rights(MSB, NB, WEITERER_MSB), pids: ['55643', '55663'] };

/** Customers and addresses. */
export const PERSONEN = [
  ...declare('MARKTLOKATION', {
    haushaltskunde: {
      names: ['Haushaltskunde', 'Household customer', 'Haushaltskunde nach EnWG', 'HH-Kunde'],
      description: 'Whether the customer is a Haushaltskunde under the EnWG.',
      type: yesNo('Z15', 'Z18'),
      ...LF_TO_NB,
      muss: mussOnlyIf(consuming),
      utilmd: inGroup('SEQ+Z01', 'CCI+++{}'),
    },
    umlagenverringerung: {
      names: ['Umlagenverringerung', 'Levy reduction', 'EnFG'],
      description: "The customer's claim to reduced levies.",
      type: UMLAGENVERRINGERUNG,
      ...LF_TO_NB,
      muss: mussOnlyIf(consuming),
      utilmd: inGroup('SEQ+Z75', 'CCI+Z61++{voraussetzung}', 'CCI+Z61 > CAV+{gruende}'),
    },
    kundeDesLieferanten: {
      names: ['Kunde des Lieferanten', "Supplier's customer", 'Kunde', 'Kunden', 'Letztverbraucher'],
      plainFields: true,
      description: "The supplier's customer.",
      ...LF_TO_NB_AND_MSB,
      ...name('NAD+Z09'),
      muss: mussOnlyIf(consuming),
    },
    kundennummer: {
      names: ['Kundennummer', 'Customer number', 'Kundennr.', 'Kd.-Nr.', 'Kunden-ID', 'Kundennummer beim Lieferanten'],
      description: "The customer's number with the supplier.",
      type: text(70),
      ...LF_TO_NB,
      onlyOnChange: true,
      personal: true,
      freeText: 'number',
      searchBy: ['kundennummer'],
      muss: mayOnlyIf(consuming),
      utilmd: inGroup('NAD+Z09', 'RFF+AVC:{}'),
    },
    korrespondenzanschriftKundeDesLieferanten: {
      names: [
        'Korrespondenz Kunde des Lieferanten',
        "Postal contact of the supplier's customer",
        'Korrespondenzanschrift',
        'Korrespondenz',
        'Postanschrift',
        'Rechnungsanschrift',
        'Rechnungsadresse',
      ],
      description: "Where the supplier's customer gets post.",
      ...LF_TO_NB_AND_MSB,
      ...kontakt('NAD+Z04'),
      muss: mussOnlyIf(consuming),
    },
    kundeDesNetzbetreibers: {
      names: ['Kunde des Netzbetreibers', "Grid operator's customer", 'Anschlussnutzer', 'Netzkunde'],
      description: "The grid operator's customer.",
      ...VOLUNTARY,
      ...name('NAD+Z25'),
      ofTenant: true,
    },
    korrespondenzanschriftKundeDesNetzbetreibers: {
      names: [
        'Korrespondenz Kunde des Netzbetreibers',
        "Postal contact of the grid operator's customer",
        'Korrespondenz Anschlussnutzer',
      ],
      description: "Where the grid operator's customer gets post.",
      ...VOLUNTARY,
      ...kontakt('NAD+Z26'),
      ofTenant: true,
    },
    anschlussnehmer: {
      names: ['Anschlussnehmer', 'Connection owner', 'Eigentümer'],
      description: 'The owner of the grid connection.',
      ...VOLUNTARY,
      ...adressat('NAD+EO'),
    },
    hausverwalter: {
      names: ['Hausverwalter', 'Property manager', 'Hausverwaltung', 'Verwalter'],
      description: 'The manager of the building.',
      ...VOLUNTARY,
      ...adressat('NAD+DDO'),
    },
    anschrift: {
      names: [
        'Anschrift',
        'Address',
        'Adresse',
        'Lieferstelle',
        'Lieferadresse',
        'Lieferanschrift',
        'Verbrauchsstelle',
        'Entnahmestelle',
      ],
      plainFields: true,
      description: 'Where the Marktlokation is.',
      ...rights(NB, LF),
      pids: ['55616'],
      ...anschrift('NAD+DP'),
      muss: MUSS,
    },
  }),
  ...declare('MESSLOKATION', {
    kundeDesMessstellenbetreibers: {
      names: ['Kunde des Messstellenbetreibers', "Meter operator's customer", 'Kunde', 'Kunde des MSB', 'MSB-Kunde'],
      plainFields: true,
      description: "The meter operator's customer.",
      ...MSB_TO_NB,
      ...name('NAD+Z07'),
      muss: MUSS,
    },
    korrespondenzanschriftKundeDesMessstellenbetreibers: {
      names: [
        'Korrespondenz Kunde des Messstellenbetreibers',
        "Postal contact of the meter operator's customer",
        'Korrespondenz MSB-Kunde',
      ],
      description: "Where the meter operator's customer gets post.",
      ...MSB_TO_NB,
      ...kontakt('NAD+Z08'),
      muss: MUSS,
    },
    anschrift: {
      names: ['Anschrift', 'Address', 'Adresse', 'Messstelle', 'Zählerstandort'],
      plainFields: true,
      description: 'Where the Messlokation is.',
      ...MSB_TO_NB,
      ...anschrift('NAD+Z03'),
      muss: MUSS,
    },
    ablesekarte: {
      names: ['Ablesekarte', 'Reading card recipient', 'Ablesekartenempfänger'],
      description: 'Who gets the card for reading the meter.',
      // The V/B table leaves out the supplier of a generating MaLo, but the 55653 that it gets must have it.
      ...rights(MSB, NB, LF, WEITERER_MSB),
      pids: ['55643', '55653', '55663'],
      ...adressat('NAD+Z05'),
      ofTenant: true,
      muss: MUSS,
    },
  }),
];
