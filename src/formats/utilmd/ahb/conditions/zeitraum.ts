import { addDays } from '../../../../domain/time.js';
import { component } from '../../../../edifact/segment.js';
import { instantOf } from '../model/element-format.js';
import type { Node } from '../model/message-tree.js';
import { prerequisites, value, type Condition, type Conditions, type Context, type Test } from './condition.js';
import { nachrichtendatum } from './general.js';
import { groups, ofGroup, partyOf, pattern, perVorgang, pick, reference, tally } from './query.js';

const ownId = ({ first }: Node): string => component(first, 0, 2);
const fromOf = pick('DTM+Z25', 0, 1);
const untilOf = pick('DTM+Z26', 0, 1);
const referenceToZeitraum = reference('Z46/Z50');

/** The Zeitraum that a group refers to, wherever its kind keeps the ID. */
export function zeitraumOf(node: Node): string {
  if (node.first.tag === 'SEQ') return component(node.first, 1);
  return node.first.tag === 'LOC' ? component(node.first, 1, 3) : referenceToZeitraum(node);
}

const valid = groups('RFF+Z49');
export const validZeitraumIds: (context: Context) => string[] = perVorgang((context) => valid(context).map(ownId));

const withData = groups('RFF+Z47/Z48/Z49');
const withoutData = groups('RFF+Z53');

/** Whether a Vorgang has only "Keine Daten", as at a Zuordnung's end. By [22], no group can refer to a Zeitraum. */
export const hasNoData = (context: Context): boolean =>
  context.allowsNoData && withData(context).length === 0 && withoutData(context).length > 0;

const idsWithData = tally(withData, ownId);
const startsWithData = perVorgang((context) => new Map(withData(context).map((node) => [ownId(node), fromOf(node)])));

const requests = groups('RFF+TN');

export function requestZeitraumIds(context: Context): readonly string[] | undefined {
  const [request] = requests(context);
  const [asker, answerer] = [partyOf(context, 'MR'), partyOf(context, 'MS')];
  if (!request || !asker || !answerer) return undefined;
  const vorgangsnummer = component(request.first, 0, 1);
  return context.facts.zeitraumIdsOf?.({
    sender: component(asker, 1),
    recipient: component(answerer, 1),
    vorgangsnummer,
  });
}

/** The Zeiträume of one quality are numbered from 1, and each begins where the one before it ends. */
function series(qualifiers: string): { numbered: Condition; adjoining: Condition; notLast: Test } {
  const members = groups(`RFF+${qualifiers}`);
  const matches = pattern(`RFF+${qualifiers}`);
  const index = perVorgang((context) => ({
    ordinals: new Map(members(context).map((node, place) => [node, String(place + 1)])),
    byId: new Map(members(context).map((node) => [Number(ownId(node)), node])),
    highest: members(context).reduce((highest, node) => Math.max(highest, Number(ownId(node)) || 0), 0),
  }));
  const isMember: Test = ({ node }) => matches(node.first);
  return {
    numbered: value(
      'AHB_REFERENCE',
      (context) => context.value === index(context).ordinals.get(context.node),
      isMember,
    ),
    adjoining: value(
      'AHB_DATE',
      (context) => {
        const before = index(context).byId.get(Number(ownId(context.node)) - 1);
        return before && untilOf(before) ? untilOf(before) === fromOf(context.node) : undefined;
      },
      (context) => isMember(context) && ownId(context.node) !== '1',
    ),
    notLast: (context) => isMember(context) && Number(ownId(context.node)) < index(context).highest,
  };
}

function firstBegins(test: (from: number, nextMidnight: number) => boolean): Condition {
  return value(
    'AHB_DATE',
    (context) => {
      const [from, written] = [instantOf(fromOf(context.node)), nachrichtendatum(context)];
      return from === undefined || written === undefined ? undefined : test(from, addDays(written, 1));
    },
    ({ node }) => ownId(node) === '1',
  );
}

const gueltig = series('Z49/Z53');
const erwartet = series('Z48/Z55');
const imSystem = series('Z47/Z54');
const YEAR_2023 = Date.UTC(2022, 11, 31, 23);

/** Conditions on the Verwendungszeiträume (UTILMD AHB Strom 2.1, §5.4.3). */
export const ZEITRAUM: Conditions = {
  22: value('AHB_REFERENCE', (context) => idsWithData(context).has(context.value)),
  44: value('AHB_REFERENCE', (context) => requestZeitraumIds(context)?.includes(context.value)),
  126: gueltig.numbered,
  127: erwartet.numbered,
  128: imSystem.numbered,
  131: firstBegins((from, nextMidnight) => from <= nextMidnight),
  132: firstBegins((from, nextMidnight) => from === nextMidnight),
  134: erwartet.adjoining,
  135: imSystem.adjoining,
  401: gueltig.adjoining,
  ...prerequisites({
    217: (context) => valid(context).length > 0,
    327: ofGroup('SG8', (group, context) => {
      const from = instantOf(startsWithData(context).get(zeitraumOf(group)) ?? '');
      return from === undefined ? undefined : from >= YEAR_2023;
    }),
    471: gueltig.notLast,
    472: erwartet.notLast,
    473: imSystem.notLast,
    489: ofGroup('SG6', (group, context) => zeitraumOf(group) === validZeitraumIds(context)[0]),
  }),
};
