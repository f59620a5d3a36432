import { groupBy } from '../../domain/groups.js';
import { BEFESTIGUNGSARTEN, GERAETETYPEN, ZAEHLERTYPEN } from './codes.js';
import type { Melo } from './components.js';
import { shape, translate, type Bo4e } from './shape.js';
import { zaehlwerk } from './zaehlwerk.js';

interface Geraet {
  geraetenummer?: string;
  zaehler?: readonly string[];
  typ?: string;
}

export function zaehlerOf(melo: Melo): Bo4e[] | undefined {
  return melo.zaehler?.map(({ geraetenummer, gateway, typ, auspraegung, tarifanzahl, richtung }) => {
    // A detail inside the list is kept by the meter's number.
    const detail = <Path extends keyof Melo>(path: Path): Melo[Path] =>
      (melo[path] as unknown as Record<string, Melo[Path]> | undefined)?.[geraetenummer];
    const erfassung = detail('zaehler.messwerterfassung');
    // A Wandler or Zählwerk that names no meter belongs to the only one.
    const isOwn = (named: readonly string[] | undefined): boolean =>
      named?.includes(geraetenummer) ?? melo.zaehler!.length === 1;
    const more = { wandlerfaktor: wandlerfaktor(melo.wandler?.filter((each) => isOwn(each.zaehler))) };
    return shape('ZAEHLER', {
      sparte: 'STROM',
      zaehlernummer: geraetenummer,
      zaehlertyp:
        typ === 'MODERNE_MESSEINRICHTUNG' && gateway ? 'INTELLIGENTES_MESSSYSTEM' : translate(typ, ZAEHLERTYPEN),
      zaehlertypSpezifikation: auspraegung,
      zaehlerauspraegung: richtung,
      registeranzahl: tarifanzahl,
      befestigungsart: translate(detail('zaehler.befestigungsart'), BEFESTIGUNGSARTEN),
      istFernauslesbar: erfassung && erfassung === 'FERNAUSLESBAR',
      zaehlwerke: melo.zaehlwerke
        ?.filter((each) =>
          each.zaehler ? isOwn([each.zaehler]) : each.gateway && gateway ? each.gateway === gateway : isOwn(undefined),
        )
        .map((each) => zaehlwerk(each, more)),
      geraete: geraeteOf(melo, geraetenummer),
    });
  });
}

/**
 * The factors of a current and a voltage transformer multiply, and those of one for each phase do not. Undefined where
 * a factor is missing or the entries leave that open, since a wrong one would be billed.
 */
function wandlerfaktor(wandler: Melo['wandler'] = []): number | undefined {
  const kinds = groupBy(wandler, ({ typ }) => (typ === 'BLOCKSTROMWANDLER' ? 'STROMWANDLER' : typ));
  const factors = [...kinds.values()].map((same) =>
    same.every(({ faktor }) => faktor === same[0]!.faktor) ? Number(same[0]!.faktor) : NaN,
  );
  const isClear = kinds.size === 1 || (kinds.size === 2 && kinds.has('STROMWANDLER') && kinds.has('SPANNUNGSWANDLER'));
  const product = factors.reduce((a, b) => a * b, 1);
  return isClear && !Number.isNaN(product) ? Number(product.toPrecision(15)) : undefined;
}

/** All devices of a MeLo, or the devices that name one meter. */
export function geraeteOf(melo: Melo, meter?: string): Bo4e[] {
  const geraete = (geraeteklasse: string, list: readonly Geraet[] = []): Bo4e[] =>
    list
      .filter(({ zaehler }) => meter === undefined || zaehler?.includes(meter))
      .map(({ geraetenummer, typ }) =>
        shape('GERAET', { geraeteklasse, geraetetyp: translate(typ, GERAETETYPEN), geraetenummer }),
      );
  const wandler = melo.wandler?.flatMap(({ geraetenummern = [undefined], ...rest }) =>
    geraetenummern.map((geraetenummer) => ({ ...rest, geraetenummer })),
  );
  return [
    ...geraete('WANDLER', wandler),
    ...geraete('KOMMUNIKATIONSEINRICHTUNG', melo.kommunikationseinrichtungen),
    ...geraete('TECHNISCHE_STEUEREINRICHTUNG', melo.steuereinrichtungen),
    ...geraete('SMARTMETER_GATEWAY', melo.gateways),
    ...geraete('STEUERBOX', melo.steuerboxen),
  ];
}
