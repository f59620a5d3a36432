import type { Objekttyp } from '../../katalog/market.js';
import { t } from './language.js';
import { labelOf } from './names.js';

/** The fragment `Nutzung` reads it. */
interface Nutzung {
  art: string;
  verbrauchsarten?: readonly string[] | null;
  waermenutzung?: string | null;
  eMobilitaet?: string | null;
  erzeugungsart?: string | null;
  speicherart?: string | null;
}

/** What an object is, in a word or two: a TR is a "Wärmepumpe" or a "PV-Anlage", and any other object is its type. */
export function describeObject({ objekttyp, nutzung }: { objekttyp: Objekttyp; nutzung?: Nutzung | null }): string {
  if (!nutzung) return labelOf(objekttyp);
  const { art, verbrauchsarten, waermenutzung, eMobilitaet, erzeugungsart, speicherart } = nutzung;
  const names: Readonly<Record<string, string>> = {
    SOLAR: t('PV-Anlage', 'PV plant'),
    WIND: t('Windenergieanlage', 'Wind turbine'),
    GAS: t('Gaskraftanlage', 'Gas plant'),
    WASSER: t('Wasserkraftanlage', 'Hydro plant'),
    ERZEUGUNG: t('Erzeugungsanlage', 'Generating plant'),
    BATTERIE: t('Batteriespeicher', 'Battery storage'),
    WASSERSTOFF: t('Wasserstoffspeicher', 'Hydrogen storage'),
    PUMPSPEICHER: t('Pumpspeicher', 'Pumped storage'),
    SPEICHER: t('Speicher', 'Storage'),
    WAERMEPUMPE: t('Wärmepumpe', 'Heat pump'),
    SPEICHERHEIZUNG: t('Speicherheizung', 'Storage heating'),
    DIREKTHEIZUNG: t('Direktheizung', 'Direct heating'),
    LADESAEULE: t('Ladesäule', 'Charging point'),
    LADEPARK: t('Ladepark', 'Charging park'),
    VERBRAUCH: t('Verbrauchseinrichtung', 'Consuming device'),
  };
  if (art !== 'VERBRAUCH') return names[(art === 'ERZEUGUNG' ? erzeugungsart : speicherart) ?? art] ?? names[art]!;
  const details = [waermenutzung?.split('_')[0], eMobilitaet].flatMap((detail) => detail ?? []);
  const kinds = details.length > 0 ? details : (verbrauchsarten ?? [art]);
  return kinds.map((kind) => names[kind] ?? labelOf(kind)).join(', ');
}
