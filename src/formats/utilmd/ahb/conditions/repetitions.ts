import { component } from '../../../../edifact/segment.js';
import { MAX_ZEITRAEUME } from '../../../../katalog/pids/change-pids.js';
import type { Node } from '../model/message-tree.js';
import {
  value,
  type Condition,
  type Conditions,
  type Context,
  type Count,
  type Occurrence,
  type Test,
} from './condition.js';
import { gatewayOf, geraetenummerOf, zaehler } from './geraete.js';
import { marktlokationen, profil } from './marktlokation.js';
import { produktpaketIds } from './produkte.js';
import { countBy, groups, holds, inSg8, perVorgang, reference, tally } from './query.js';
import { requestZeitraumIds, validZeitraumIds, zeitraumOf } from './zeitraum.js';

type Counter = (occurrences: readonly Occurrence[], context: Context) => Count;

const repetition = (count: Counter, guard?: Test): Condition => ({ kind: 'repetition', count, guard });
const judge = (count: number, min: number, max: number): Count =>
  count < min ? 'few' : count > max ? 'many' : 'right';
const times = (min: number, max: number, guard?: Test): Condition =>
  repetition(({ length }) => judge(length, min, max), guard);

const isGroup = (occurrence: Occurrence): occurrence is Node => 'first' in occurrence;

/** Demands one occurrence, or up to `max`, for each of some keys. */
function forEach(
  keysOf: (context: Context) => Iterable<string> | undefined,
  keyOf: (occurrence: Occurrence) => string,
  max: number,
): Counter {
  return (occurrences, context) => {
    const keys = keysOf(context);
    if (!keys) return undefined;
    const counts = countBy(occurrences, keyOf);
    let result: Count = 'right';
    for (const key of keys) {
      const count = counts.get(key) ?? 0;
      if (count > max) return 'many';
      if (count === 0) result = 'few';
    }
    return result;
  };
}

/** The Zeitraum-ID of an occurrence. The only bare segment that has one is the STS that answers a Zeitraum. */
const zeitraum = (occurrence: Occurrence): string =>
  isGroup(occurrence) ? zeitraumOf(occurrence) : component(occurrence, 2, 3);

/** A request has at least one Zeitraum. Of more than an answer has room for, any eight are answered (hint 557). */
function perRequestedZeitraum(max: number): Condition {
  const count = forEach(requestZeitraumIds, zeitraum, max);
  return repetition((occurrences, context) => {
    if (occurrences.length === 0) return 'few';
    const result = count(occurrences, context);
    return result === 'few' && occurrences.length >= MAX_ZEITRAEUME ? 'right' : result;
  });
}

function perZeitraumWithProfil(code: string): Condition {
  const test = profil(code);
  return repetition(forEach((context) => marktlokationen(context).filter(test).map(zeitraumOf), zeitraum, 1));
}

function perGroup(opening: string, each: 'once' | 'at least once'): Condition {
  const others = groups(opening);
  return repetition(({ length }, context) => {
    const wanted = others(context).length;
    return judge(length, wanted, each === 'once' ? wanted : Infinity);
  });
}

/** Demands a group for each LOC of a kind. The group names its Lokation in an RFF, unless there is only one. */
function perLokation(loc: string, rff: string, each: 'once' | 'at least once'): Condition {
  const lokationen = groups(`LOC+${loc}`);
  const idOf = reference(rff);
  const named = (occurrence: Occurrence): boolean => isGroup(occurrence) && idOf(occurrence) !== '';
  const byId = forEach(
    (context) => lokationen(context).map((node) => `${component(node.first, 1)}+${zeitraumOf(node)}`),
    (occurrence) => (isGroup(occurrence) ? `${idOf(occurrence)}+${zeitraumOf(occurrence)}` : ''),
    each === 'once' ? 1 : Infinity,
  );
  return repetition((occurrences, context) => {
    if (occurrences.some(named)) return byId(occurrences, context);
    const wanted = lokationen(context).length;
    return judge(occurrences.length, wanted, each === 'once' ? wanted : Infinity);
  });
}

const deviceOf = reference('MG/Z14');
const device = (occurrence: Occurrence): string => (isGroup(occurrence) ? deviceOf(occurrence) : '');
const gateways = groups('SEQ+Z13/ZG0');

/** OBIS data name their device only once it is installed; until then they can be counted, but not told apart. */
function perDevice(numbersOf: (context: Context) => string[], guard?: Test): Condition {
  const byNumber = forEach(numbersOf, device, Infinity);
  return repetition(
    (occurrences, context) =>
      occurrences.some(device)
        ? byNumber(occurrences, context)
        : judge(occurrences.length, numbersOf(context).length, Infinity),
    guard,
  );
}

function gatewaysInUse(context: Context): string[] {
  const used = new Set(zaehler(context).map(gatewayOf));
  return gateways(context)
    .map(geraetenummerOf)
    .filter((number) => number && used.has(number));
}

const isOnFile = holds('RFF+Z47/Z54');
/** A Datenclearing states what is on file, if only that there is nothing. */
const somethingOnFile = repetition((occurrences) => (occurrences.filter(isGroup).some(isOnFile) ? 'right' : 'few'));

const kindOf = ({ first }: Node): string => `${first.tag}+${component(first, 0)}`;
const kinds = tally(({ vorgang }) => vorgang.children, kindOf);

/** Demands one occurrence in the Vorgang. Where a group repeats, what one instance lacks may stand in another. */
const oncePerVorgang = repetition(({ length }, context) => {
  let top = context.node;
  while (top !== context.vorgang && top.parent && top.parent !== context.vorgang) top = top.parent;
  const isRepeated = top !== context.vorgang && (kinds(context).get(kindOf(top)) ?? 0) > 1;
  return length === 0 && isRepeated ? undefined : judge(length, 1, 1);
});

const isInformative = holds('SEQ+Z98');
const NETZLOKATION = '9992000001256';
const once = times(1, 1);
const twice = times(2, 2);
/** Demands the IDs of two time series: two conditions stand together, and each asks for one of them. */
const twoZeitreihen = repetition((occurrences) => {
  const ids = new Set(occurrences.filter(isGroup).map(({ first }) => component(first, 1)));
  return occurrences.length > 2 ? 'many' : judge(ids.size, 2, 2);
});
const isProzessual = holds('CCI+Z01++Z82');
const prozessuale = perVorgang(({ vorgang }) => vorgang.children.filter(isProzessual).length);

export const REPETITIONS: Conditions = {
  2000: perLokation('Z16', 'Z18', 'once'),
  2001: times(2, Infinity),
  2002: repetition(forEach((context) => produktpaketIds(context).keys(), zeitraum, 1)),
  // How many ruhende Marktlokationen there are, the message does not say; where one is required, it is at least one.
  2003: repetition(({ length }) => (length === 0 ? 'few' : undefined)),
  2004: repetition(forEach(validZeitraumIds, zeitraum, 1)),
  2005: repetition(forEach(validZeitraumIds, zeitraum, Infinity)),
  2006: perZeitraumWithProfil('E02'),
  2007: perZeitraumWithProfil('E02'),
  2008: perZeitraumWithProfil('E14'),
  2009: perZeitraumWithProfil('E14'),
  2010: perZeitraumWithProfil('Z36'),
  2011: perRequestedZeitraum(1),
  2012: repetition((occurrences) => judge(occurrences.filter(isGroup).filter(isInformative).length, 1, 1)),
  2013: somethingOnFile,
  2014: somethingOnFile,
  2016: perRequestedZeitraum(Infinity),
  2017: perLokation('Z17', 'Z19', 'once'),
  2018: perZeitraumWithProfil('Z36'),
  2061: oncePerVorgang,
  2071: twoZeitreihen,
  2073: twoZeitreihen,
  2080: times(1, 2),
  2095: perGroup('LOC+Z15', 'once'),
  2096: twice,
  2119: perGroup('SEQ+Z13/ZG0', 'once'),
  2121: once,
  2140: once,
  2182: once,
  2183: twice,
  2207: once,
  // This condition stands at a code, and counts that code over the whole Vorgang.
  2236: value('AHB_REPETITION', (context) => prozessuale(context) <= 1),
  2261: perLokation('Z21', 'Z20', 'at least once'),
  2284: perLokation('Z17', 'Z19', 'once'),
  2286: perGroup('SEQ+Z18/ZF3', 'at least once'),
  2287: perDevice((context) => zaehler(context).flatMap((group) => (gatewayOf(group) ? [] : geraetenummerOf(group)))),
  2307: perLokation('Z21', 'Z20', 'once'),
  2308: perLokation('Z16', 'Z18', 'at least once'),
  2309: perLokation('Z17', 'Z19', 'at least once'),
  2310: perLokation('Z16', 'Z18', 'once'),
  2311: perLokation('Z21', 'Z20', 'at least once'),
  2312: repetition((occurrences) => {
    const ofNetzlokation = occurrences.some((rff) => !isGroup(rff) && component(rff, 0, 1) === NETZLOKATION);
    return judge(occurrences.length, 1, ofNetzlokation ? Infinity : 1);
  }),
  2313: once,
  2317: times(2, Infinity, inSg8('CCI+++Z25', 'CAV+MIW/MPW/MUW')),
  2318: times(1, 1, inSg8('CCI+++Z25', 'CAV+MBW')),
  2350: perDevice(gatewaysInUse, (context) => gateways(context).length > 0),
  2356: perLokation('Z18', 'Z32', 'once'),
  2357: perLokation('Z20', 'Z37', 'once'),
  2358: perLokation('Z19', 'Z38', 'once'),
  2359: perLokation('Z16/Z17/Z20', 'Z18/Z19/Z37', 'at least once'),
  2360: perLokation('Z18', 'Z32', 'at least once'),
  2361: perLokation('Z17/Z20/Z22', 'Z18/Z19/Z37', 'at least once'),
};
