import { CODE_SPELLING, codeOf, ZWECKE_BY_CODE, zweckeOf, type Verwendung } from '../verwendung.js';
import { before } from '../versions.js';
import {
  all,
  consuming,
  fields,
  generating,
  has,
  is,
  itemsOf,
  like,
  listOf,
  MAY,
  may,
  mayIf,
  mussIf,
  not,
  oneOf,
  type Rule,
  type Rules,
  type Test,
} from './rule.js';

const obis =
  (form: RegExp): Test =>
  ({ obisKennzahl }) =>
    form.test(String(obisKennzahl));
const zaehlerstand = obis(/^1-\d+:[1-8]\.8\.\d+$/);
const lastgang = obis(/^1-\d+:[12]\.29\.\d+$/);
const wirkarbeitsstand = obis(/^1-\d+:[12]\.8\.\d+$/);

/** From S2.2 on, one code stands for the purposes, and an SR may say that it has no product. */
const untilS21: Test = (_, { version }) => before('S2.2').includes(version);

const withLeistungskurve = is('produktcode', '9991000000721');
const BALANCING = 'BILANZKREISABRECHNUNG';
const BLINDARBEIT = 'BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG';

const DIN_NUMBER = like(/^[\dA-F][A-Z]{3}[\dA-F]{2}\d{8}$/, 'a number by DIN 43863-5, such as EABC0012345678');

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

/** In S2.1, what a role must and may name as its use of a series, where that does not depend on the code list. */
function zwecke(rolle: 'nb' | 'lf' | 'uenb', ofTranche: boolean): Rule {
  const [needed, allowed]: string[][] = {
    nb: ofTranche ? [['HERKUNFTSNACHWEISREGISTER'], [BALANCING]] : [[BLINDARBEIT], []],
    lf: [['ENDKUNDENABRECHNUNG', ofTranche ? BALANCING : BLINDARBEIT], []],
    uenb: [['AUSGEGLICHENHEIT_VON_BILANZKREISEN'], [BALANCING]],
  }[rolle];
  return {
    fault(value, own, setting) {
      const given = (zweckeOf(value as Verwendung) ?? []) as readonly string[];
      const fits =
        needed!.every((one) => given.includes(one)) && given.every((one) => [...needed!, ...allowed!].includes(one));
      return fits || !untilS21(own, setting)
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
      const menge = obis(/^1-\d+:[12]\.9\.\d+$/)(own, setting);
      const allowed = [
        ...(consuming(own, setting) ? ['NETZNUTZUNGSABRECHNUNG'] : []),
        ...(lastgang(own, setting) ? [BALANCING] : []),
        ...(menge ? ['MEHRMINDERMENGENABRECHNUNG'] : []),
        ...(rolle === 'lf'
          ? ['ENDKUNDENABRECHNUNG']
          : lastgang(own, setting) && generating(own, setting)
            ? ['HERKUNFTSNACHWEISREGISTER']
            : []),
        'KEINER',
      ];
      return oneOf(() => untilS21(own, setting) && allowed)!(zweckeOf(value as Verwendung) ?? [], own, setting);
    },
  };
}

/** OBIS data and products, the devices that yield them, and ordered data. */
export const MESSWERTE: Rules = {
  ...fields(
    ['NETZLOKATION obisDaten', 'NETZLOKATION produktdaten', 'MARKTLOKATION produktdaten'],
    may('nb', 'lf', 'weitererMsb'),
  ),
  ...fields(
    ['STEUERBARE_RESSOURCE produktdaten'],
    Object.fromEntries(['nb', 'lf', 'weitererMsb'].map((role) => [role, mussIf(untilS21)])),
  ),
  ...fields(['ObisRegister', 'ObisRegisterAllerRollen'], {
    wertegranularitaet: { when: obis(/^1-\d+:[12]\.9\.\d+$/) },
    zaehlzeitdefinition: { when: withTarif(9, 'obisDaten') },
    zaehlzeitregister: { when: withTarif(9, 'obisDaten') },
  }),
  'Verwendung.zwecke': { otherwise: zweckeOf },
  'Verwendung.code': {
    otherwise: codeOf,
    fault: (code) => (ZWECKE_BY_CODE.has(code as string) ? undefined : CODE_SPELLING.form),
  },
  'ObisRegisterAllerRollen.verwendungNb': zweckeAtMalo('nb'),
  'ObisRegisterAllerRollen.verwendungLf': zweckeAtMalo('lf'),
  ...fields(['ObisKennzahl', 'ObisRegister'], {
    verwendung: {
      fault: (value, own, setting) => ZWECKE_BY_PID[setting.pid]?.fault?.(value, own, setting),
    },
  }),
  'ObisKennzahlNbUndLf.verwendungNb': zwecke('nb', false),
  'ObisKennzahlNbUndLf.verwendungLf': zwecke('lf', false),
  'ObisKennzahlAllerRollen.verwendungNb': zwecke('nb', true),
  'ObisKennzahlAllerRollen.verwendungLf': zwecke('lf', true),
  'ObisKennzahlAllerRollen.verwendungUenb': zwecke('uenb', true),
  'ObisRegisterAllerRollen.verwendungUenb': {
    ...zwecke('uenb', false),
    when: (own, setting) => !untilS21(own, setting) || lastgang(own, setting),
    // S2.1 gives the ÜNB a use of a Lastgang only, and S2.2 has a code for its getting no values.
    otherwise: (own, setting) => (lastgang(own, setting) ? undefined : { zwecke: ['KEINE_DATENLIEFERUNG'] }),
  },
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
  'Zaehlwerk.gateway': mussIf(all(has('konfigurationsId'), not(has('zaehler')))),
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
    zaehlzeitdefinition: mussIf(has('zaehlzeitregister')),
    zaehlzeitregister: { when: has('zaehlzeitdefinition') },
  }),
  ...fields(['Uebertragung'], {
    ...may('absenderIp', 'clsIp'),
    // What is optional by itself is Muss beside a value that has no place without it.
    zieladresse: mussIf((own) => Boolean(own.zertifikatsaussteller ?? own.zertifikatsnutzer)),
    absenderIpVon: { when: not(has('absenderIp')), optional: not(has('absenderIpBis')) },
    absenderIpBis: { when: all(has('absenderIpVon'), not(has('absenderIp'))) },
    zertifikatsaussteller: { when: has('zieladresse') },
    zertifikatsnutzer: { when: has('zieladresse') },
  }),
};
