import { checkLokationId } from '../../../../domain/ids.js';
import { HOUR, isGermanMidnight } from '../../../../domain/time.js';
import { component } from '../../../../edifact/segment.js';
import type { Objekttyp } from '../../../../katalog/market.js';
import { instantOf, numberOf } from '../model/element-format.js';
import { prerequisites, value, type Condition, type Conditions, type Context } from './condition.js';
import { isStrom, partyOf, pick } from './query.js';

/** Our allowance for a sender's clock that runs ahead, in milliseconds. */
const CLOCK_SKEW = 5 * 60_000;

const matching = (form: RegExp): Condition => value('AHB_FORMAT', (context) => form.test(context.value));

const numeric = (test: (number: number) => boolean): Condition =>
  value('AHB_FORMAT', (context) => test(numberOf(context.value, context.decimalMark)));

const decimals = (most: number): Condition =>
  value('AHB_FORMAT', ({ value, decimalMark }) => {
    const mark = value.indexOf(decimalMark);
    return !Number.isNaN(numberOf(value, decimalMark)) && (mark < 0 || value.length - mark - 1 <= most);
  });

const id = (objekttyp: Objekttyp): Condition =>
  value(
    'AHB_FORMAT',
    ({ value, facts }) => checkLokationId(value, objekttyp, facts.idCheck ?? 'strict')?.severity !== 'ERROR',
  );

/** A time in UTC at which a day of the market begins. A value in another format has no time of day to judge. */
const startOfDay = (test: (instant: number, context: Context) => boolean): Condition =>
  value('AHB_FORMAT', (context) => {
    if (context.segment && component(context.segment, 0, 2) !== '303') return undefined;
    const instant = instantOf(context.value);
    return instant !== undefined && context.value.endsWith('+00') && test(instant, context);
  });

const writtenAt = pick('DTM+137', 0, 1);

export function nachrichtendatum({ root }: Context): number | undefined {
  return instantOf(writtenAt(root));
}

/** The conditions whose numbers mean the same in all of EDI@Energy's handbooks. */
export const GENERAL: Conditions = {
  UB1: startOfDay(isGermanMidnight),
  UB3: startOfDay((instant, context) => {
    const strom = isStrom(partyOf(context, 'MR'));
    return (strom !== false && isGermanMidnight(instant)) || (strom !== true && isGermanMidnight(instant - 6 * HOUR));
  }),
  ...prerequisites({
    492: (context) => isStrom(partyOf(context, 'MR')),
    493: (context) => {
      const strom = isStrom(partyOf(context, 'MR'));
      return strom === undefined ? undefined : !strom;
    },
  }),
  494: value('AHB_DATE', ({ value, facts: { now } }) => {
    const instant = instantOf(value);
    return instant === undefined || now === undefined ? undefined : instant <= now + CLOCK_SKEW;
  }),
  496: value('AHB_DATE', (context) => {
    const [instant, written] = [instantOf(context.value), nachrichtendatum(context)];
    return instant === undefined || written === undefined ? undefined : instant > written;
  }),
  902: numeric((number) => number >= 0),
  903: numeric((number) => number === 1),
  910: numeric(Number.isFinite),
  911: value('AHB_FORMAT', ({ value, node }) => {
    const siblings = node.parent?.children.filter(({ structure }) => structure === node.structure) ?? [];
    // A Vorgang that is checked by itself does not know its place.
    return siblings.includes(node)
      ? value === String(siblings.indexOf(node) + 1)
      : /^[1-9]\d*$/.test(value) && undefined;
  }),
  914: numeric((number) => number > 0),
  922: id('TECHNISCHE_RESSOURCE'),
  926: numeric((number) => number === 0),
  930: decimals(2),
  931: matching(/\+00$/),
  937: decimals(0),
  938: numeric((number) => number <= 10),
  939: value('AHB_FORMAT', ({ value }) => value.includes('@') && value.includes('.')),
  940: matching(/^\+\d+$/),
  942: matching(/^\d-\d\d-\d-\d{3}$/),
  943: matching(/^\d-\d\d-\d$/),
  946: decimals(11),
  948: matching(/^\d-\d\d-\d-\d{8}-\d\d$/),
  950: id('MARKTLOKATION'),
  951: id('MESSLOKATION'),
  // Sparte, maker, production block and serial number.
  952: matching(/^[\dA-F][A-Z]{3}[\dA-F]{2}\d{8}$/),
  955: numeric((number) => number < 100),
  957: matching(/^\d-\d\d-\d-\d{8}$/),
  960: id('NETZLOKATION'),
  961: id('STEUERBARE_RESSOURCE'),
};
