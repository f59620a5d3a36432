import { germanDay, isGermanMidnight } from '../../../../domain/time.js';
import { component } from '../../../../edifact/segment.js';
import { instantOf } from '../model/element-format.js';
import { not as negate } from '../model/truth.js';
import { FROM_CODE_LIST, prerequisites, value, type Condition, type Conditions, type Test } from './condition.js';
import { nachrichtendatum } from './general.js';
import {
  groups,
  hasRolle,
  inHeader,
  inSegment,
  inVorgang,
  isStrom,
  not,
  pattern,
  perLargeGroup,
  perVorgang,
  pick,
} from './query.js';

/** Tests the segments of SG4 itself, and not a DTM of one of its groups. */
function stated(text: string): Test {
  const matches = pattern(text);
  const test = perLargeGroup((node) => node.segments.some(matches));
  return ({ vorgang }) => test(vorgang);
}

const grund = (codes: string): Test => stated(`STS+7++${codes}`);
const ergaenzung = (codes: string): Test => stated(`STS+7+++${codes}`);
const antwort = (codes: string): Test => stated(`STS+E01++${codes}`);
const lokation = (qualifier: string): Test => inVorgang(`LOC+${qualifier}`);

/** Answer codes that mean something only in their own EBD. */
function antwortIn(...codes: string[]): Test {
  const tests = codes.map(antwort);
  return (context) => tests.some((test) => test(context));
}

const kuendigungsfrist = pick('DTM+Z01', 0, 1);
const fristEndsWith =
  (letters: RegExp): Test =>
  ({ vorgang }) =>
    letters.test(kuendigungsfrist(vorgang).charAt(3));

const APRIL_2026 = Date.UTC(2026, 2, 31, 22);
const sinceApril2026: Test = (context) => {
  const written = nachrichtendatum(context);
  return written === undefined ? undefined : written >= APRIL_2026;
};

function sameAs(dtm: string): Condition {
  const other = pick(dtm, 0, 1);
  return value('AHB_DATE', ({ value, vorgang }) =>
    other(vorgang) && instantOf(value) ? value === other(vorgang) : undefined,
  );
}

const befristet = stated('STS+7++++E01/E03');
const hasEnde = stated('DTM+93');
const isAntwort = pattern('STS+E01');
const firstEbd = perVorgang(({ vorgang }) => pick('STS+E01', 2, 1)(vorgang));
const marktlokationen = groups('LOC+Z16');
const splitReference = pick('UNH', 2);
const splitNumber = pick('UNH', 3);
const hasFormat303 = inSegment('DTM+::303');

/** Conditions on the header, on the segments of SG4, on the Lokationen and on names and addresses. */
export const VORGANG: Conditions = {
  ...prerequisites({
    2: ({ root }) => splitNumber(root) === '1',
    4: hasRolle('MR', 'LF'),
    5: hasRolle('MS', 'LF'),
    6: hasRolle('MR', 'UENB'),
    7: grund('ZG9/ZH1/ZH2'),
    9: hasRolle('MS', 'MSB'),
    // The text in S2.1 names an STS+Z17, which its own MIG has made the third code of STS+7. S2.2 says so.
    10: befristet,
    11: not(grund('ZG9/ZH1/ZH2')),
    12: not(stated('DTM+471')),
    13: not(antwort('Z01')),
    16: antwort('Z12'),
    18: not(hasEnde),
    23: antwort('A05/A99'),
    24: antwort('A25/A99'),
    27: fristEndsWith(/[TR]/),
    28: not(antwortIn('A04:E_0017', 'A03:E_0052')),
    29: not(antwortIn('A06:E_0017', 'A05:E_0052')),
    35: fristEndsWith(/T/),
    37: (context) => hasEnde(context) || befristet(context),
    43: antwort('A12/A13'),
    48: antwort('A99'),
    49: antwort('E14'),
    55: antwort('A06/A99'),
    60: inHeader('BGM+Z90'),
    61: inHeader('BGM+Z89'),
    63: antwort('A15/A99'),
    78: not(grund('E02')),
    79: grund('Z33'),
    83: antwort('A08/A16/A99'),
    84: antwort('A57'),
    85: fristEndsWith(/[MQHJ]/),
    96: ergaenzung('ZAP'),
    98: hasRolle('MS', 'NB'),
    99: hasRolle('MS', 'UENB'),
    137: not(grund('E02')),
    143: grund('ZX3'),
    144: grund('ZAN'),
    145: grund('ZX2'),
    // The AHB's text has a zero for the letter O of the code.
    146: grund('ZAO'),
    152: not(stated('FTX+Z28')),
    153: not(stated('FTX+Z27')),
    156: stated('FTX+Z17'),
    157: not(stated('STS+7++Z33+ZZB')),
    161: stated('STS+7++E03+ZW8'),
    162: stated('STS+7++E03+ZW9'),
    163: stated('STS+7++E03+ZX0'),
    164: stated('STS+7++E03+ZX1'),
    167: lokation('Z21'),
    178: lokation('Z18'),
    192: ergaenzung('ZW4/ZAP'),
    198: grund('E03'),
    203: grund('E06/Z39/ZC6/ZC7/ZT6/ZT7'),
    205: lokation('Z19'),
    206: not(grund('ZG5')),
    // This condition only narrows the formats beside it to 303, and does not forbid a date in another.
    209: (context) => hasFormat303(context) || undefined,
    212: inSegment((nad) => !nad.elements[2]?.some(Boolean)),
    213: inVorgang('NAD+Z09'),
    219: inVorgang('NAD+Z65'),
    233: hasRolle('MR', 'NB'),
    241: hasRolle('MR', 'MSB'),
    251: hasRolle('MS', 'BIKO'),
    252: ({ root }) => splitReference(root) !== '',
    253: not(antwort('ZC9')),
    // Of the list of countries that have postcodes we know only this entry.
    268: ({ segment }) => (segment && component(segment, 8) === 'DE') || undefined,
    279: ergaenzung('ZW4/ZAP'),
    293: lokation('Z22'),
    294: lokation('Z18'),
    295: not(lokation('Z15')),
    296: lokation('Z20'),
    298: not(lokation('Z20')),
    301: inHeader('BGM+E03'),
    309: not(lokation('Z22')),
    312: not(sinceApril2026),
    313: sinceApril2026,
    315: inHeader('BGM+Z88'),
    321: inSegment('COM+:EM'),
    322: inSegment('COM+:TE/FX/AJ/AL'),
    329: not(antwortIn('A03:E_0096', 'A04:E_0097')),
    345: lokation('Z17'),
    347: not(lokation('Z16')),
    348: not(lokation('Z21')),
    349: not(lokation('Z17')),
    351: antwort('A04/A05/A13/A14'),
    352: antwort('A05/A06/A14/A15'),
    355: antwort('A45'),
    356: antwort('A50'),
    357: antwort('A03/A09/A12/A17'),
    358: antwort('A06'),
    363: antwort('A50'),
    365: not(antwortIn('A04:E_0047/E_0014', 'A03:E_0049/E_0004')),
    367: antwort('A05/A14'),
    437: antwort('A04/A23'),
    474: grund('ZC8'),
    475: grund('ZH1'),
    476: ergaenzung('ZW0'),
    477: ergaenzung('ZW1'),
    478: ergaenzung('ZW2'),
    479: ergaenzung('ZW3'),
    480: ergaenzung('ZW4'),
    481: ergaenzung('ZW5'),
    483: ergaenzung('ZW7'),
    484: ergaenzung('ZW8'),
    487: ergaenzung('ZX1'),
  }),
  87: value('AHB_DATE', ({ segment }) => {
    const instant = segment && instantOf(component(segment, 0, 1));
    if (instant === undefined) return undefined;
    return isGermanMidnight(instant) && new Date(germanDay(instant) * 86_400_000).getUTCDate() === 1;
  }),
  88: sameAs('DTM+157'),
  129: value('AHB_REFERENCE', (context) => {
    const [first] = marktlokationen(context);
    return first && context.value === component(first.first, 1);
  }),
  249: value('AHB_CODE', (context) => {
    const { segment } = context;
    return segment && isAntwort(segment) ? component(segment, 2, 1) === firstEbd(context) : undefined;
  }),
  280: value('AHB_CODE', ({ segment }) => isStrom(segment)),
  317: sameAs('DTM+92'),
  318: sameAs('DTM+93'),
  334: value('AHB_CODE', ({ segment }) => negate(isStrom(segment))),
  359: FROM_CODE_LIST,
  360: FROM_CODE_LIST,
  // Which other codes belong to the cluster, only the EBD says.
  366: value('AHB_CODE', ({ value }) => (value === 'A30' ? false : undefined)),
  368: value('AHB_CODE', ({ value }) => (value === 'A41' ? false : undefined)),
};

export const VORGANG_S2_2: Conditions = prerequisites({
  23: antwort('A05'),
  24: antwort('A25'),
  63: antwort('A15'),
  203: grund('E06/Z39/ZC6/ZC7/ZT6/ZT7/Z02/ZZD'),
});
