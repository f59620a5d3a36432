import type { Change } from './changes.js';
import { eachValid, sts, verwendungszeitraeume, vorgang } from './vorgang.js';

/** Codes of the Codeliste der Lokationsbündelstrukturen. */
export const STRUKTUR = {
  standard: '9992000000026',
  getrennteErzeugung: '9992000000133',
  hinterschaltung: '9992000000068',
  hinterschaltungMitErzeugung: '9992000000076',
  erzeugung: '9992000000034',
};

/** Object codes; a 2 marks the second level, behind a MeLo of its own. */
export const OBJEKT = {
  nelo: '9992000001256',
  meloVerbrauch: '9992000001032',
  meloBeides: '9992000001214',
  meloVerbrauch2: '9992000001082',
  meloErzeugung2: '9992000001090',
  maloVerbrauch: '9992000001016',
  maloErzeugung: '9992000001066',
  maloVerbrauch2: '9992000001107',
  maloErzeugung2: '9992000001115',
  trVerbrauch: '9992000001024',
  trErzeugung: '9992000001058',
  trVerbrauch2: '9992000001149',
};

export interface Position {
  id: string;
  objektcode: string;
  /** The MeLo before it, where its code occurs more than once. */
  vorgelagert?: string;
}

export interface Buendel {
  strukturen: readonly { code: string; positionen: readonly Position[] }[];
  /** They have no position. */
  steuerbareRessourcen?: readonly string[];
  /** It has no position either, and makes every MaLo that has one ruhend. */
  kundenanlage?: string;
}

const KINDS = [
  { form: /^E/, loc: 'Z18', rff: 'Z32' },
  { form: /^\d/, loc: 'Z16', rff: 'Z18' },
  { form: /^D.{10}$/, loc: 'Z20', rff: 'Z37' },
  { form: /^C/, loc: 'Z19', rff: undefined },
  { form: /^DE.{31}$/, loc: 'Z17', rff: 'Z19' },
];
const LOC_ORDER = ['Z18', 'Z16', 'Z22', 'Z20', 'Z19', 'Z17'];
const kindOf = (id: string) => KINDS.find(({ form }) => form.test(id))!;

function members({ strukturen, steuerbareRessourcen = [], kundenanlage }: Buendel) {
  const ids = new Set([
    ...strukturen.flatMap(({ positionen }) => positionen.map(({ id }) => id)),
    ...steuerbareRessourcen,
  ]);
  const all = [...ids].map((id) => ({ id, loc: kundenanlage && kindOf(id).loc === 'Z16' ? 'Z22' : kindOf(id).loc }));
  return kundenanlage ? [{ id: kundenanlage, loc: 'Z16' }, ...all] : all;
}

function buendel(pid: string, of: Omit<Change<Buendel>, 'id'>) {
  const ordinal = ({ strukturen }: Buendel, i: number) => (strukturen.length > 1 ? `:${i + 1}` : '');
  return vorgang(pid, 'E03', of, [
    sts('ZY2'),
    LOC_ORDER.map((qualifier) =>
      eachValid(of.timeline, (data, z) =>
        members(data).map(({ id, loc }) => loc === qualifier && `LOC+${loc}+${id}:::${z}`),
      ),
    ),
    `RFF+Z13:${pid}`,
    verwendungszeitraeume(of.timeline),
    eachValid(of.timeline, (data, z) =>
      data.strukturen.map(({ code }, i) => [`SEQ+Z78+${z}`, `RFF+Z31:${code}${ordinal(data, i)}`]),
    ),
    eachValid(of.timeline, (data, z) =>
      data.strukturen.map(({ positionen }, i) =>
        positionen.map(({ id, objektcode, vorgelagert }) => [
          [`SEQ+Z58+${z}`, `RFF+${kindOf(id).rff}:${id}`, `RFF+Z33:${objektcode}${ordinal(data, i)}`],
          vorgelagert && `RFF+Z34:${vorgelagert}`,
        ]),
      ),
    ),
  ]);
}

/** 55173: the whole bundle, to an MSB. */
export const buendelAnMsb = (of: Omit<Change<Buendel>, 'id'>) => buendel('55173', of);

/** 55175: what lies around one MaLo, to its supplier. */
export const buendelAnLf = (of: Omit<Change<Buendel>, 'id'>) => buendel('55175', of);

/** One MaLo behind one MeLo, and behind a NeLo if one is given. */
export const standardStruktur = ({ malo, melo, nelo }: { malo: string; melo: string; nelo?: string }) => ({
  code: STRUKTUR.standard,
  positionen: [
    ...(nelo ? [{ id: nelo, objektcode: OBJEKT.nelo }] : []),
    { id: melo, objektcode: OBJEKT.meloVerbrauch },
    { id: malo, objektcode: OBJEKT.maloVerbrauch },
  ],
});
