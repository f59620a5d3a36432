import { component } from '../../../../edifact/segment.js';
import { enclosing, type Node } from '../model/message-tree.js';
import { prerequisites, type Conditions, type Context, type Test } from './condition.js';
import {
  groups,
  holds,
  inSegment,
  inSg10,
  inSg8,
  inVorgang,
  not,
  ofGroup,
  partyOf,
  perVorgang,
  reference,
  tally,
  type NodeTest,
} from './query.js';
import { zeitraumOf } from './zeitraum.js';

const PROFILE_SUM = 'CAV+SLS/SES/BIP/GEP/GAP/SOP/WNP/WFP/WAP';
const [profileSumHere, profileSumAnywhere] = [inSg8(PROFILE_SUM), inVorgang(PROFILE_SUM)];
const isProfildaten = ofGroup('SG8', ({ first }) => component(first, 0) === 'Z21');

/** A MaBiS-Zählpunkt stands for one of two kinds of time series, so it needs the one where it lacks the other. */
function zaehlpunktWithout(other: string): Test {
  const [hasZaehlpunkt, hasOther] = [inVorgang('LOC+Z15'), inVorgang(other)];
  return (context) => hasZaehlpunkt(context) && !hasOther(context);
}

/** The data of a Marktlokation: valid, expected, on file, informative. */
const MALO = 'SEQ+Z01/Z80/Z81/Z98';
export const marktlokationen = groups(MALO);
const marktlokationOf = reference('Z18');

export const profil = (codes: string): NodeTest => holds('CCI+++ZA6', `CAV+${codes}`);
const [slp, tlp] = [profil('E02'), profil('E14')];
const bothProfiles = ofGroup('SG8', (group) => slp(group) && tlp(group));
const onProfiles = inSg8('CCI+++ZA6');
const erzeugend = holds('CCI+Z30++Z06');
const aggregatedByUenb = holds('CCI+6++ZA9');

/**
 * Whether the data of the Marktlokation that this group points to pass the test. Asked whether a group must be there at
 * all, any Marktlokation counts.
 */
function linked(by: (node: Node) => string, test: NodeTest, from = by): Test {
  const passing = tally(marktlokationen, (node) => (test(node) ? by(node) : undefined));
  return (context) => {
    const group = enclosing(context.node, 'SG8') ?? enclosing(context.node, 'SG6');
    const keys = passing(context);
    // Where the use case has one Marktlokation only, one side or the other goes without a reference.
    return group && from(group) && !keys.has('') ? keys.has(from(group)) : keys.size > 0;
  };
}

function withoutTranche(qualifier: string, keyOf: (node: Node) => string): Test {
  const tranchen = tally(groups(`SEQ+${qualifier}`), keyOf);
  return ofGroup('SG8', (group, context) => {
    if (tranchen(context).size === 0) return true;
    return marktlokationOf(group) && !tranchen(context).has('') ? !tranchen(context).has(keyOf(group)) : undefined;
  });
}

const trancheOf = reference('Z16/Z18');

function isNotMsb(qualifier: 'MS' | 'MR'): Test {
  return perVorgang((context: Context) => {
    const party = partyOf(context, qualifier);
    return party && !marktlokationen(context).some(holds((cav) => isMsb(cav.elements[0], component(party, 1))));
  });
}

const isMsb = (cav: readonly string[] | undefined, mpId: string): boolean => cav?.[0] === 'Z91' && cav[1] === mpId;

const spannung = (of: string, code: string): Test => inSg8(`CCI+++${of}`, `CAV+${code}`);
const summenzeitreihe = (codes: string): Test => inVorgang('CCI+++ZB4', `CAV+${codes}`);
const ueberfuehrung = (codes: string): Test => inVorgang('CCI+15++Z21', `CAV+${codes}`);
const TAGESPARAMETER = 'TES/BIT/GET/GAT/SOT/WNT/WFT/WAT';

/** Conditions on the data of Marktlokationen and Tranchen, and on the time series of MaBiS. */
export const MARKTLOKATION: Conditions = prerequisites({
  15: inSg8('SEQ+Z98'),
  17: inSg8('SEQ+Z01/Z80/Z81'),
  19: inVorgang(MALO, 'CCI+++ZC0'),
  20: inVorgang(MALO, 'CCI+Z30++Z07'),
  21: onProfiles,
  47: ueberfuehrung(
    'DBA/VZR/EGS/LGS/SLS/SES/TLS/TES/BIL/BIP/BIT/GAL/GAP/GAT/GEL/GEP/GET/SOL/SOP/SOT/WFL/WFP/WFT/WNL/WNP/WNT',
  ),
  50: withoutTranche('ZE7', trancheOf),
  52: inVorgang('CCI+Z07++Z55/Z56'),
  54: inVorgang(MALO, 'CCI+Z30++Z06'),
  57: inSg8('CCI+Z45++ZD9'),
  58: inSegment('CCI+++::293'),
  86: linked(marktlokationOf, holds('CCI+++ZA6'), reference('Z50')),
  89: linked(zeitraumOf, tlp),
  90: bothProfiles,
  91: not(bothProfiles),
  100: inVorgang(`CAV+TLS/${TAGESPARAMETER}`),
  101: ofGroup('SG8', profil('E14/Z36')),
  102: ofGroup('SG8', profil('Z36')),
  103: inSg8('QTY+265'),
  104: inSg8('QTY+Z08'),
  105: inSg8('QTY+Z10'),
  106: ofGroup('SG8', slp),
  // The Profildaten hold no Zeitreihentyp, so for that group it is the one in the data of the MaLo.
  107: (context) => (isProfildaten(context) === false ? profileSumHere(context) : profileSumAnywhere(context)),
  110: inVorgang('CAV+LGS/EGS/BIL/GEL/GAL/SOL/WNL/WFL/WAL'),
  114: spannung('E03', 'E06'),
  115: spannung('E03', 'E05'),
  116: spannung('E03', 'E04'),
  117: linked(marktlokationOf, tlp),
  118: ofGroup('SG8', slp),
  119: inVorgang(MALO, 'CCI+++ZA6', 'CAV+E02'),
  122: spannung('E03', 'E06'),
  142: inVorgang('PIA+Z01+:Z04/Z05'),
  193: spannung('ZB5', 'E06'),
  194: spannung('ZB5', 'E05'),
  195: spannung('ZB5', 'E04'),
  197: linked(marktlokationOf, slp),
  199: linked(zeitraumOf, slp),
  210: onProfiles,
  216: inSg10('CCI+++Z88', 'CAV+Z74:::Z08'),
  220: ofGroup('SG8', erzeugend),
  221: withoutTranche('Z15', trancheOf),
  223: linked(marktlokationOf, erzeugend),
  224: withoutTranche('ZE7', trancheOf),
  227: inVorgang(MALO, 'CCI+++ZA6', 'CAV+E14'),
  232: inVorgang('CCI+++Z83', 'CAV+Z52'),
  234: inVorgang('CCI+++Z83', 'CAV+Z53'),
  240: inVorgang(MALO, 'CCI+Z22++Z91'),
  243: inSg8('CCI+6++ZA8'),
  244: inSg8('CCI+6++ZA9'),
  258: inSg8('CCI+Z30++Z07'),
  263: inVorgang(MALO, 'CCI+Z30++Z07'),
  265: inVorgang(MALO, 'CCI+++ZA6', 'CAV+Z36'),
  266: linked(zeitraumOf, profil('Z36')),
  267: not(inVorgang('SEQ+Z38')),
  300: not(inVorgang('SEQ+Z15/ZE7')),
  302: not(inVorgang('SEQ+Z08')),
  303: not(inVorgang('SEQ+Z21')),
  304: inVorgang('SEQ+Z22'),
  305: inVorgang('SEQ+Z24'),
  332: linked(zeitraumOf, (node) => !aggregatedByUenb(node)),
  337: summenzeitreihe('Z95/Z96'),
  338: summenzeitreihe('Z95/Z96/Z97/Z99/ZA1/ZA3/ZA4/ZG7'),
  339: summenzeitreihe('Z97/Z98/Z99/ZA0/ZA1/ZA2/ZA3/ZA6/ZG7'),
  340: summenzeitreihe('Z95/Z97/Z98/Z99/ZA1/ZA2/ZA3/ZA4/ZA5/ZA6'),
  341: summenzeitreihe('Z96/ZA0/ZG7'),
  344: inSg8('CCI+++ZB4', 'CAV+ZF1'),
  370: inVorgang(`CAV+TLS/${TAGESPARAMETER}`),
  371: not(inVorgang('SEQ+Z38')),
  372: inVorgang(`CAV+${TAGESPARAMETER}`),
  375: zaehlpunktWithout('SEQ+Z24'),
  376: zaehlpunktWithout('SEQ+Z22'),
  377: ueberfuehrung('AUS'),
  378: not(ueberfuehrung('AUS')),
  380: ueberfuehrung('AUS/AU1'),
  384: inSg8('CCI+Z37++ZD1'),
  403: isNotMsb('MS'),
  404: isNotMsb('MR'),
  449: inSg8('CCI+6++ZA9', 'CAV+ZG3'),
  463: inSg10('CCI+Z61++ZF9'),
});
