/** Where a data element sits, counted from 0. */
export interface Position {
  readonly dataElement: string;
  readonly element: number;
  readonly component: number;
}

/** The segments of the UN/EDIFACT directories, as far as the market fills them. */
const LAYOUTS: Readonly<Record<string, string>> = {
  AGR: '7431:7433',
  BGM: '1001+1004',
  CAV: '7111:1131:3055:7110:7110',
  CCI: '7059+6313+7037:1131:3055:7036+4051',
  CNI: '1490',
  COM: '3148:3155',
  CTA: '3139+3413:3412',
  DTM: '2005:2380:2379',
  ERC: '9321',
  FTX: '4451+4453+4441+4440:4440:4440:4440:4440',
  GID: '1496',
  IDE: '7495+7402',
  LOC: '3227+3225:1131:3055:3224',
  NAD: '3035+3039:1131:3055+3124:3124:3124:3124:3124+3036:3036:3036:3036:3036:3045+3042:3042:3042:3042+3164+3229+3251+3207',
  PIA: '4347+7140:7143:1131+7140:7143:1131+7140:7143:1131+7140:7143:1131+7140:7143:1131',
  QTY: '6063:6060:6411',
  RFF: '1153:1154:1156',
  SEQ: '1229+1050',
  STS: '9015+4405+9013:1131:3055:9012+9013:1131:3055:9012+9013',
  UCD: '0085+0098:0104',
  UCI: '0020+0004:0007+0010:0007+0083+0085+0013+0098:0104',
  UCM: '0062+0065:0052:0054:0051:0057+0083+0085+0013+0098:0104',
  UCS: '0096+0085',
  UNH: '0062+0065:0052:0054:0051:0057+0068+0070:0073',
};

const POSITIONS = new Map(
  Object.entries(LAYOUTS).map(([tag, layout]) => [
    tag,
    layout
      .split('+')
      .flatMap((composite, element) =>
        composite.split(':').map((dataElement, component) => ({ dataElement, element, component })),
      ),
  ]),
);

export function positionsOf(tag: string): readonly Position[] {
  return POSITIONS.get(tag) ?? [];
}

/** Names, streets and texts run on over their composite, and UCI qualifies both parties alike. A table lists each once. */
export const LISTED_ONCE: ReadonlySet<string> = new Set(['3036', '3042', '3124', '4440', '0007']);

const ERGAENZUNG = /^(ZW\d|ZX[01]|ZAP|ZZ[BC])$/;

/**
 * A table runs the codes of neighbouring data elements of one number together. This tells where the next one's begin:
 * STS+7 has a Transaktionsgrund, its Ergänzung and a third code; CAV+Z91 has the kind of MSB and the basis of its work.
 */
export function beginsNextElement(dataElement: string, previous: string, code: string): boolean {
  if (dataElement === '9013') return ERGAENZUNG.test(previous) !== ERGAENZUNG.test(code);
  return dataElement === '7110' && /^Z(39|40|41)$/.test(previous) && /^Z(19|20)$/.test(code);
}
