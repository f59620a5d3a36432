import type { StammdatenOf } from '../../katalog/stammdaten/index.js';
import { SPANNUNGSEBENEN, UMSPANNUNGEN } from './codes.js';
import { shape, translate, type Bo4e } from './shape.js';

export type Malo = Partial<StammdatenOf<'MARKTLOKATION'>>;
export type Melo = Partial<StammdatenOf<'MESSLOKATION'>>;
type Produkt = StammdatenOf<'STEUERBARE_RESSOURCE'>['produktdaten.nb'][number];

export function netzebene({ spannungsebene, umspannung }: Pick<Malo, 'spannungsebene' | 'umspannung'>): unknown {
  return translate(umspannung, UMSPANNUNGEN) ?? translate(spannungsebene, SPANNUNGSEBENEN);
}

export function menge(given: { wert: string; einheit: string } | undefined): Bo4e | undefined {
  return given && shape('MENGE', { wert: Number(given.wert), einheit: given.einheit });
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
