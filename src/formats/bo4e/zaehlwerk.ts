import { zweckeOf, type Verwendung } from '../../katalog/verwendung.js';
import { ABLESUNGEN, ZWECKE } from './codes.js';
import type { Malo, Melo } from './components.js';
import { shape, translate, type Bo4e } from './shape.js';

type Zaehlwerk = NonNullable<Melo['zaehlwerke']>[number];
type Nutzung = NonNullable<Malo['verbrauchsnutzungen']>[number];
type Uses = Partial<Record<'verwendung' | 'verwendungNb' | 'verwendungLf' | 'verwendungUenb', Verwendung>>;
type ObisList = `obisDaten.${'nb' | 'lf' | 'weitererMsb' | 'uenb'}`;

/** The lists of OBIS data in the order of preference, each with the field that its items' `verwendung` fills. */
const OBIS_LISTS = [
  ['obisDaten.nb', 'verwendungNb'],
  ['obisDaten.lf', 'verwendungLf'],
  ['obisDaten.weitererMsb', undefined],
  ['obisDaten.uenb', 'verwendungUenb'],
] as const;
const ROLLEN = { verwendungNb: 'NB', verwendungLf: 'LF', verwendungUenb: 'UENB' } as const;

export function zaehlwerk(given: Zaehlwerk, more: Record<string, unknown>): Bo4e {
  const { zaehlzeitdefinition, zaehlzeitregister, wertegranularitaet } = given;
  return shape('ZAEHLWERK', {
    obisKennzahl: given.obisKennzahl,
    bezeichnung: given.bezeichnung,
    vorkommastelle: given.vorkommastellen,
    nachkommastelle: given.nachkommastellen,
    istSchwachlastfaehig: given.schwachlastfaehig,
    anzahlAblesungen: wertegranularitaet && ABLESUNGEN[wertegranularitaet],
    zaehlzeitregister:
      (zaehlzeitdefinition ?? zaehlzeitregister) &&
      shape('ZAEHLZEITREGISTER', { zaehlzeitDefinition: zaehlzeitdefinition, zaehlzeitRegister: zaehlzeitregister }),
    ...more,
  });
}

/** The OBIS data of the NB where the reader sees them, and else its own, with each use under its role's name. */
export function obisDatenOf(values: Partial<Record<ObisList, readonly object[]>>): (Zaehlwerk & Uses)[] {
  const [path, own] = OBIS_LISTS.find(([list]) => values[list]) ?? [];
  const items = (path ? values[path] : []) as (Zaehlwerk & Uses)[];
  return own ? items.map((item) => Object.assign({}, item, { [own]: item.verwendung })) : items;
}

export function zaehlwerkeOf(malo: Malo): Bo4e[] {
  return obisDatenOf(malo).map((item) => {
    const nutzungen = malo.verbrauchsnutzungen?.filter(({ obisKennzahlen }) =>
      obisKennzahlen?.includes(item.obisKennzahl),
    );
    return zaehlwerk(item, {
      verwendungszwecke: verwendungszwecke(item),
      verbrauchsart: verbrauchsart(nutzungen),
      waermenutzung: nutzungen?.length === 1 ? waermenutzung(nutzungen[0]) : undefined,
    });
  });
}

export function verwendungszwecke(uses: Uses): Bo4e[] {
  return Object.entries(ROLLEN).flatMap(([field, marktrolle]) => {
    const zwecke = zweckeOf(uses[field as keyof Uses] ?? {})?.flatMap((zweck) => translate(zweck, ZWECKE) ?? []);
    return zwecke?.length ? [shape('VERWENDUNGSZWECKPROMARKTROLLE', { marktrolle, zwecke })] : [];
  });
}

/** BO4E names mixtures of Kraft/Licht, Wärme and Speicherheizung, and nothing that has another kind in it. */
export function verbrauchsart(nutzungen: readonly Nutzung[] = []): string | undefined {
  const arten = new Set(nutzungen.flatMap(({ verbrauchsarten = [] }) => verbrauchsarten));
  const [kraftLicht, waerme] = [arten.delete('KRAFT_LICHT'), arten.delete('WAERME_KAELTE')];
  const speicher = waerme && nutzungen.some((each) => each.waermenutzung === 'SPEICHERHEIZUNG');
  return (arten.size === 0 && `${kraftLicht ? 'KL' : ''}${waerme ? 'W' : ''}${speicher ? 'S' : ''}`) || undefined;
}

export function waermenutzung(nutzung: Pick<Nutzung, 'waermenutzung'> | undefined): string | undefined {
  return nutzung?.waermenutzung?.replace(/^WAERMEPUMPE_.*/, 'WAERMEPUMPE');
}
