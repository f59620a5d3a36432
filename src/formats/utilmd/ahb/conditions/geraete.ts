import { component } from '../../../../edifact/segment.js';
import { enclosing, type Node } from '../model/message-tree.js';
import { prerequisites, type Conditions, type Test } from './condition.js';
import { groups, holds, inSg10, inSg8, inVorgang, not, ofGroup, pick, reference, tally } from './query.js';
import { zeitraumOf } from './zeitraum.js';

export const zaehler = groups('SEQ+Z03/ZA3/ZA4/ZF5');
export const gatewayOf = reference('Z14');
const numberIn = pick('CAV+Z30', 0, 3);
export const geraetenummerOf = (group: Node): string => group.children.map(numberIn).find(Boolean) ?? '';

const hasGateway = inSg8('RFF+Z14');
const zaehlertyp = (code: string): Test => inSg8('CCI+++E13', `CAV+${code}`);

/** The Zähler whose number this RFF names hangs on no gateway. Undecided if the Vorgang has no such Zähler. */
function standsAlone(scopeOf: (group: Node) => string): Test {
  const keyOf = (group: Node): string => `${scopeOf(group)}+${geraetenummerOf(group)}`;
  const alone = tally(zaehler, (group) => (gatewayOf(group) ? undefined : keyOf(group)));
  const all = tally(zaehler, keyOf);
  return ofGroup('SG8', (group, context) => {
    const key = `${scopeOf(group)}+${component(context.segment ?? group.first, 0, 1)}`;
    return alone(context).has(key) || (all(context).has(key) ? false : undefined);
  });
}

const zaehlerOf = reference('MG');

function sharesZaehler(scopeOf: (group: Node) => string): Test {
  const keyOf = (group: Node): string | undefined =>
    zaehlerOf(group) ? `${scopeOf(group)}+${zaehlerOf(group)}` : undefined;
  const counts = tally(groups('SEQ+Z20'), keyOf);
  // The AHB's text speaks of Zähler only, and leaves open what holds for the registers of a gateway.
  return ofGroup('SG8', (group, context) =>
    gatewayOf(group) ? undefined : (counts(context).get(keyOf(group) ?? '') ?? 0) > 1,
  );
}

const withoutGateway = tally(zaehler, (group) => (gatewayOf(group) ? undefined : ''));
const isZaehler = holds('SEQ+Z03/ZF5');

/** Conditions on Messlokationen, their devices, and Technische Ressourcen. */
export const GERAETE: Conditions = prerequisites({
  45: inSg8('CCI+Z01++Z82'),
  77: not(inVorgang('SEQ+Z03', 'CAV+Z30')),
  82: inSg8('CCI+Z63', 'CAV+ZH7'),
  95: inSg10('CCI+Z17', 'CAV+ZE5'),
  121: (context) => {
    const group = enclosing(context.node, 'SG8');
    return group && isZaehler(group) ? !gatewayOf(group) : withoutGateway(context).size > 0;
  },
  123: sharesZaehler(() => ''),
  124: sharesZaehler(zeitraumOf),
  136: zaehlertyp('EHZ'),
  139: not(inSg8('CAV+IVA')),
  141: inSg10('CAV+MIW/MPW/MBW'),
  184: inSg8('CCI+Z01++Z82'),
  204: standsAlone(zeitraumOf),
  215: zaehlertyp('MME'),
  239: inSg10('CCI+Z17', 'CAV+Z65'),
  316: not(hasGateway),
  346: zaehlertyp('MME'),
  420: hasGateway,
  441: standsAlone(() => ''),
  446: inSg8('CCI+Z17'),
  447: inSg8('CCI+Z50'),
  448: inSg8('CCI+Z56'),
  461: inSg10('CAV+ZG8'),
  462: inSg10('CCI+Z17', 'CAV+ZH1'),
  465: inSg8('RFF+Z38'),
  466: inSg8('RFF+Z32'),
  467: inSg8('CAV+ZG8'),
  468: inSg8('CAV+ZH0'),
  469: inSg8('CAV+ZH1'),
  470: inSg8('CAV+ZH5'),
});
