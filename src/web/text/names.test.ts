import { expect, test } from 'vitest';
import { describeObject } from './describe-object.js';
import { labelOf } from './names.js';

test.each([
  ['kundeDesLieferanten', 'Kunde des Lieferanten'],
  ['uebertragungsnetzbetreiber', 'Übertragungsnetzbetreiber'],
  ['STEUERBARE_RESSOURCE', 'Steuerbare Ressource'],
  ['tagesparameterQuelle', 'Tagesparameter-Quelle'],
  ['tranchengroesse', 'Tranchengröße'],
  ['veraeusserungsform', 'Veräußerungsform'],
  ['obisDaten.uenb', 'OBIS-Daten ÜNB'],
  ['paketId', 'Paket-ID'],
  ['einordnungParagraf14a', 'Einordnung nach § 14a EnWG'],
  ['HOECHST_ZU_HOCHSPANNUNG', 'Höchst zu Hochspannung'],
  ['NICHT_ERFUELLT', 'Nicht erfüllt'],
  ['MANUELL', 'Manuell'],
  ['KRAFT_LICHT', 'Kraft/Licht'],
  ['KME_MME', 'kME/mME'],
  ['KWH', 'kWh'],
  ['EDL40', 'EDL40'],
])('%s is labelled %j', (name, label) => expect(labelOf(name)).toBe(label));

test.each([
  [{ art: 'VERBRAUCH', verbrauchsarten: ['WAERME_KAELTE'], waermenutzung: 'WAERMEPUMPE_WAERME' }, 'Wärmepumpe'],
  [{ art: 'VERBRAUCH', verbrauchsarten: ['E_MOBILITAET'], eMobilitaet: 'WALLBOX' }, 'Wallbox'],
  [{ art: 'ERZEUGUNG', erzeugungsart: 'SOLAR' }, 'PV-Anlage'],
  [{ art: 'SPEICHER', speicherart: 'SONSTIGE' }, 'Speicher'],
  [null, 'Technische Ressource'],
])('a TR with %j is a %s', (nutzung, name) => {
  expect(describeObject({ objekttyp: 'TECHNISCHE_RESSOURCE', nutzung })).toBe(name);
});
