import { component } from '../../../../edifact/segment.js';
import type { Node } from '../model/message-tree.js';
import { FROM_CODE_LIST, prerequisites, value, type Conditions, type Test } from './condition.js';
import { groups, inSegment, inSg8, inVorgang, not, ofGroup, pick, reference, tally } from './query.js';
import { zeitraumOf } from './zeitraum.js';

const codeOf = pick('PIA', 1);
const piaIs = (form: RegExp): Test => inSegment((pia) => form.test(component(pia, 1)));
const sg8Has = (form: RegExp): Test => ofGroup('SG8', (group) => form.test(codeOf(group)));

/** Tests the number of groups whose PIA has a code of some form, and that share the present SG8's scope. */
function alike(
  opening: string,
  form: RegExp,
  scopeOf: (group: Node) => string,
  test: (count: number) => boolean,
): Test {
  const counts = tally(groups(opening), (group) => (form.test(codeOf(group)) ? scopeOf(group) : undefined));
  return ofGroup('SG8', (group, context) => test(counts(context).get(scopeOf(group)) ?? 0));
}

const anywhere = (): string => '';
const several = (count: number): boolean => count > 1;
const any = (count: number): boolean => count > 0;
const marktlokationOf = reference('Z18');

function bothArtikel(one: RegExp, other: RegExp): Test {
  const [hasOne, hasOther] = [alike('SEQ+Z45', one, zeitraumOf, any), alike('SEQ+Z45', other, zeitraumOf, any)];
  return (context) => hasOne(context) && hasOther(context);
}

const KONZESSIONSABGABE = /^1-08-[1-5]/;

// An OBIS code is medium-channel:quantity.kind.tariff. Quantities 1 and 2 are active energy, and 3 to 8 reactive.
const WIRKARBEIT_MENGE = /^1-\d+:[12]\.9\.\d+$/;
const WIRKARBEIT_LASTGANG = /^1-\d+:[12]\.29\.\d+$/;
const ENERGIEMENGE = /^1-\d+:[1-8]\.9\.\d+$/;
const ZAEHLERSTAND = /^1-\d+:[1-8]\.8\.\d+$/;
const withTarif = (kind: number): RegExp => new RegExp(`^1-\\d+:[1-8]\\.${kind}\\.([1-9]|[1-5]\\d|6[0-2])$`);
const OBIS_OF_MALO = 'SEQ+Z02/ZA1/ZA2/ZE3';
const lastgangOfMalo = alike(OBIS_OF_MALO, WIRKARBEIT_LASTGANG, marktlokationOf, any);
const mengeOfMalo = alike(OBIS_OF_MALO, WIRKARBEIT_MENGE, marktlokationOf, any);
const zeitraumAndQuality = (group: Node): string => `${zeitraumOf(group)}+${component(group.first, 0)}`;

export const produktpaketIds = tally(groups('SEQ+Z79'), ({ first }) => component(first, 1));
const priorities = groups('SEQ+ZH0');
const morePrioritiesThan =
  (count: number): Test =>
  (context) =>
    priorities(context).length > count;

const hasPia = inSg8('PIA+5');
const hasDetails = inSg8('CCI+11');

const NEEDS_CODE_LIST = [38, 40, 93, 269, 284, 287, 292, 314, 323, 412, 425, 426, 427];

/** Conditions on what a PIA names: Produktpakete, Artikel-IDs, OBIS codes and Konfigurationen. */
export const PRODUKTE: Conditions = {
  ...Object.fromEntries(NEEDS_CODE_LIST.map((number) => [number, FROM_CODE_LIST])),
  41: value('AHB_REFERENCE', (context) => produktpaketIds(context).has(context.value)),
  254: value('AHB_CODE', ({ value }) => value === 'AUA'),
  ...prerequisites({
    42: morePrioritiesThan(1),
    62: alike('SEQ+Z45', KONZESSIONSABGABE, zeitraumOf, several),
    64: alike('SEQ+ZE1', KONZESSIONSABGABE, anywhere, several),
    65: sg8Has(KONZESSIONSABGABE),
    66: morePrioritiesThan(1),
    67: not(inVorgang('SEQ+Z79', 'CCI+Z66', 'CAV+ZH9:::9991000002933')),
    68: morePrioritiesThan(2),
    69: morePrioritiesThan(3),
    70: morePrioritiesThan(4),
    74: hasPia,
    75: inSg8('PIA+5+9991000000721'),
    80: not(hasPia),
    81: not(hasDetails),
    97: inVorgang('CAV+ZH9:::9991000002420'),
    108: sg8Has(KONZESSIONSABGABE),
    111: not(hasPia),
    112: not(hasDetails),
    125: inSg8('PIA+Z02'),
    138: inSegment('QTY+Z35'),
    140: inSegment('QTY+Z34/Z35'),
    148: sg8Has(/^1-02-0-01[78]$/),
    149: bothArtikel(/^1-02-0-017$/, /^1-02-0-018$/),
    150: sg8Has(/^1-02-0-002$/),
    158: not(hasPia),
    159: not(hasDetails),
    168: sg8Has(/^1-02-0-00[234]$/),
    169: bothArtikel(/^1-02-0-002$/, /^1-02-0-00[34]$/),
    172: inSegment('QTY+Z37'),
    180: inSegment('QTY+Z46'),
    190: inSg8('PIA+5+9991000000721:Z12'),
    237: sg8Has(/^1-06/),
    256: sg8Has(/^1-\d+:[12]\.8\.\d+$/),
    257: sg8Has(/^1-\d+:1\.9\.\d+$/),
    259: piaIs(/^1-0[135]/),
    261: piaIs(/^1-(07-[12]|10-[124-9]|11-1)/),
    270: piaIs(/^1-0[2469]/),
    273: sg8Has(ZAEHLERSTAND),
    282: piaIs(/^1-(01-6-005|01-9-00[12]|07-3-001|08-[13]-001|08-4-00[1-4]|10-3-001)$/),
    285: piaIs(/^1-08-3-\d{8}$/),
    286: piaIs(/^1-08-[1245]-\d{8}-\d\d$/),
    288: sg8Has(/^1-\d+:2\.9\.\d+$/),
    297: alike(OBIS_OF_MALO, ENERGIEMENGE, zeitraumAndQuality, several),
    386: alike(OBIS_OF_MALO, ENERGIEMENGE, anywhere, several),
    387: sg8Has(withTarif(9)),
    391: sg8Has(withTarif(8)),
    392: piaIs(/^\d-\d\d-\d$/),
    393: piaIs(/^\d-\d\d-\d-\d{3}$/),
    394: piaIs(/^\d-\d\d-\d-\d{8}-\d\d$/),
    395: piaIs(/^\d-\d\d-\d-\d{8}$/),
    396: sg8Has(WIRKARBEIT_LASTGANG),
    397: piaIs(/^1-08-[14]/),
    398: piaIs(/^1-08-[25]/),
    402: sg8Has(ZAEHLERSTAND),
    405: sg8Has(WIRKARBEIT_MENGE),
    406: sg8Has(/^1-\d+:[12]\.6\.\d+$/),
    407: sg8Has(/^1-\d+:[3-8]\.(9|29)\.\d+$/),
    408: mengeOfMalo,
    409: not(mengeOfMalo),
    410: lastgangOfMalo,
    411: not(lastgangOfMalo),
    421: inSg8('CCI+Z39'),
    432: inSg8('PIA+5+9991000000078:Z11'),
    436: inSg8('PIA+5+9991000000086:Z11'),
    438: inSegment('CCI+Z39'),
    444: not(hasPia),
    445: not(hasDetails),
  }),
};
