import { component } from '../../../../edifact/segment.js';
import { enclosing, type Node } from '../model/message-tree.js';
import { prerequisites, type Conditions, type Context, type Test } from './condition.js';
import {
  groups,
  holds,
  inSegment,
  inSg8,
  inVorgang,
  not,
  ofGroup,
  perVorgang,
  pick,
  reference,
  tally,
} from './query.js';
import { zeitraumOf } from './zeitraum.js';

const PAUSCHAL = '9992000000018';

const strukturen = groups('SEQ+Z78/ZC7/ZC8/ZD5');
const positionen = groups('SEQ+Z58/ZC9/ZD0/ZD6');
const ruhende = tally(groups('LOC+Z22'), zeitraumOf);
const quality = ({ first }: Node): string => component(first, 0);
const strukturcode = reference('Z31');
const objektcode = reference('Z33');
const nummer = pick('RFF+Z33', 0, 2);
const isNonStandard = holds('RFF+Z39');

/** Tests whether another of some groups agrees with the present SG8 in all of `parts`. */
function shared(among: (context: Context) => Node[], ...parts: ((node: Node) => string)[]): Test {
  const keyOf = (node: Node): string => parts.map((part) => part(node)).join('+');
  const counts = tally(among, keyOf);
  return ofGroup('SG8', (group, context) => (counts(context).get(keyOf(group)) ?? 0) > 1);
}

/**
 * Whether a Struktur of the group's Zeitraum passes the test. Asked whether a group must be there at all, there is no
 * Zeitraum to go by, and the answer is known only if it is the same for all.
 */
function strukturOfZeitraum(key: string, test: (struktur: Node) => boolean): Test {
  const passing = tally(strukturen, (struktur) => (test(struktur) ? zeitraumOf(struktur) : undefined));
  const all = perVorgang((context) => strukturen(context).every(test));
  return (context) => {
    const group = enclosing(context.node, key);
    if (group) return passing(context).has(zeitraumOf(group));
    return passing(context).size === 0 ? false : all(context) || undefined;
  };
}

const ruhendInZeitraum: Test = (context) => {
  if (ruhende(context).size === 0) return false;
  const group = enclosing(context.node, 'SG8');
  return group && ruhende(context).has(zeitraumOf(group));
};

/** What is expected and what is on file are numbered apart, so a position belongs to the Strukturen of its quality. */
const STRUKTUR_OF: Readonly<Record<string, string>> = { Z58: 'Z78', ZC9: 'ZC7', ZD0: 'ZC8', ZD6: 'ZD5' };
const peersOf = (group: Node): string => `${zeitraumOf(group)}+${STRUKTUR_OF[quality(group)] ?? quality(group)}`;
const strukturenAlike = tally(strukturen, peersOf);

const sharedInZeitraum = shared(positionen, objektcode, zeitraumOf, quality);
const isNumbered = ofGroup('SG8', (group) => nummer(group) !== '');

/** Conditions on the Lokationsbündel (UTILMD AHB Strom 2.1, §7). */
export const BUENDEL: Conditions = prerequisites({
  32: (context) => strukturen(context).length > 1,
  160: sharedInZeitraum,
  173: not(isNumbered),
  174: isNumbered,
  175: shared(positionen, objektcode, nummer),
  176: inSegment('RFF+Z34'),
  177: inSegment('RFF+Z35'),
  179: shared(positionen, objektcode, quality),
  196: shared(positionen, objektcode, nummer, zeitraumOf, quality),
  202: strukturOfZeitraum('SG5', isNonStandard),
  229: sharedInZeitraum,
  242: ofGroup('SG8', (group, context) => (strukturenAlike(context).get(peersOf(group)) ?? 0) > 1),
  291: inSg8('RFF+Z37'),
  306: ruhendInZeitraum,
  307: not(ruhendInZeitraum),
  333: inSegment('RFF+Z31'),
  335: strukturOfZeitraum('SG8', (struktur) => strukturcode(struktur) !== ''),
  350: inVorgang('SEQ+Z78/ZD5', 'RFF+Z31'),
  399: strukturOfZeitraum('SG5', (struktur) => !['', PAUSCHAL].includes(strukturcode(struktur))),
  440: inSegment('RFF+Z35'),
  442: inSegment('RFF+Z34'),
  450: inSegment('RFF+Z32'),
  451: inSegment('RFF+Z18'),
  452: inSegment('RFF+Z19'),
  456: inSegment('RFF+Z37'),
});
