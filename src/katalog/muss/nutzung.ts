import {
  all,
  consuming,
  fields,
  has,
  is,
  may,
  mayIf,
  mussIf,
  not,
  oneOf,
  type Fields,
  type Rules,
  type Test,
} from './rule.js';

const nutzung =
  (test: Test): Test =>
  (_, setting) =>
    test((setting.values.nutzung ?? {}) as Fields, setting);
const under14a = nutzung(all(not(is('art', 'ERZEUGUNG')), is('unterParagraf14a', true)));

/** What the energy is used for, or made by. */
export const NUTZUNG: Rules = {
  verbrauchsnutzungen: mayIf(consuming),
  technischeEinrichtungen: { when: consuming },
  ...fields(['Verbrauchsnutzung', 'Ressourcennutzung'], {
    waermenutzung: { when: all(not(is('art', 'ERZEUGUNG', 'SPEICHER')), is('verbrauchsarten', 'WAERME_KAELTE')) },
    eMobilitaet: { when: all(not(is('art', 'ERZEUGUNG', 'SPEICHER')), is('verbrauchsarten', 'E_MOBILITAET')) },
  }),
  // The AHB knows no other use of such equipment (55616, CCI+Z69), and so none of its details.
  'TechnischeEinrichtungen.verbrauchsarten': { when: is('vorhanden', true), fault: oneOf(() => ['KRAFT_LICHT']) },
  ...fields(['TechnischeEinrichtungen'], { waermenutzung: { when: () => false }, eMobilitaet: { when: () => false } }),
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
};
