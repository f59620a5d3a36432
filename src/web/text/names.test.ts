import { expect, test } from 'vitest';
import { labelOf } from './names.js';

test.each([
  ['kundeDesLieferanten', 'Kunde des Lieferanten'],
  ['uebertragungsnetzbetreiber', 'Übertragungsnetzbetreiber'],
  ['steuerbareRessource', 'Steuerbare Ressource'],
  ['tagesparameterQuelle', 'Tagesparameter Quelle'],
  ['tranchengroesse', 'Tranchengröße'],
  ['veraeusserungsform', 'Veräußerungsform'],
  ['obisDaten.uenb', 'OBIS-Daten · ÜNB'],
  ['paketId', 'Paket-ID'],
  ['einordnungParagraf14a', 'Einordnung Paragraf 14a'],
  ['HOECHST_ZU_HOCHSPANNUNG', 'Höchst zu Hochspannung'],
  ['NICHT_ERFUELLT', 'Nicht erfüllt'],
  ['MANUELL', 'Manuell'],
  ['KWH', 'kWh'],
  ['EDL40', 'EDL40'],
])('%s is labelled %j', (name, label) => expect(labelOf(name)).toBe(label));
