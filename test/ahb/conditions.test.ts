// Each condition of the AHB check, asked by itself and without the BDEW's tables.
import { describe, expect, test } from 'vitest';
import { parseFragment } from '../../src/edifact/fragment.js';
import type { Condition, Context } from '../../src/formats/utilmd/ahb/conditions/condition.js';
import { IMPLEMENTED, rulebookOf } from '../../src/formats/utilmd/ahb/conditions/rulebook.js';
import type { AhbFacts } from '../../src/formats/utilmd/ahb/model/facts.js';
import { grow, openNode, type Node } from '../../src/formats/utilmd/ahb/model/message-tree.js';
import { STRUCTURES } from '../../src/formats/utilmd/ahb/model/structure.js';
import type { Marktrolle } from '../../src/katalog/market.js';
import { CASES } from './condition-cases.js';

const HEADER = {
  UNH: 'UNH+1',
  BGM: 'BGM+E01',
  'DTM+137': 'DTM+137:202606301000?+00:303',
  'NAD+MS': 'NAD+MS+9900000000001::293',
  'NAD+MR': 'NAD+MR+9900000000002::293',
};

const FACTS: AhbFacts = {
  now: Date.UTC(2026, 5, 30, 10),
  rolleOf: (mpId) => (/^\D+$/.test(mpId) ? (mpId as Marktrolle) : undefined),
  zeitraumIdsOf: ({ vorgangsnummer }) => (vorgangsnummer === 'ASKED' ? ['1', '2'] : undefined),
};

const nodesOf = (node: Node): Node[] => [node, ...node.children.flatMap(nodesOf)];

/** The message of a sample, and the groups or segments that are marked in it. */
function read(type: string, sample: string[]) {
  const bare = (token: string) => token.replace(/[*<>]/g, '');
  const given = sample.filter((token) => !token.startsWith('<'));
  const header = Object.entries(HEADER).map(([key, usual]) => given.find((one) => bare(one).startsWith(key)) ?? usual);
  const rest = given.filter((token) => !header.includes(token));
  // An IFTSTA has contacts in its header only.
  const contacts = type === 'IFTSTA' ? rest.filter((token) => /^\*?(CTA|COM)/.test(token)) : [];
  const body = rest.filter((token) => !contacts.includes(token));
  const tokens = [...header, ...contacts, type === 'IFTSTA' ? 'CNI+1' : 'IDE+24+1', ...body];
  const segments = parseFragment(tokens.map((token) => `${bare(token)}'`).join(''), "UNA:+.? '");
  const root = openNode(STRUCTURES.get(type)!.root, segments[0]!);
  expect(grow(root, segments, 1), `segments without a place in ${sample.join(' ')}`).toEqual([]);

  const placeOf = (index: number) => {
    const segment = segments[index]!;
    return { segment, node: nodesOf(root).find((node) => node.segments.includes(segment))! };
  };
  const marked = tokens.flatMap((token, index) => (/[*<]/.test(token) ? [placeOf(index)] : []));
  const context: Context = {
    root,
    vorgang: root.children.at(-1)!,
    facts: FACTS,
    decimalMark: '.',
    allowsNoData: false,
    memo: new Map(),
    value: /<(.*)>/.exec(sample.join(' '))?.[1]!.replaceAll('?', '') ?? '',
    ...(marked[0] ?? placeOf(tokens.length - Math.max(body.length, 1))),
  };
  return { context, occurrences: marked.map(({ segment, node }) => (node.first === segment ? node : segment)) };
}

function resultOf(condition: Condition, { context, occurrences }: ReturnType<typeof read>, negated: boolean) {
  if (condition.kind !== 'prerequisite' && condition.guard?.(context) === false) return 'off';
  if (condition.kind === 'repetition') return condition.count(occurrences, context) ?? 'open';
  const truth = condition.test!(context);
  return truth === undefined ? 'open' : truth === negated ? 'no' : 'yes';
}

/** One text for each of the codes in `A/B`, which are replaced alike wherever they stand. */
function variantsOf(text: string): string[] {
  const [codes] = /\w+(\/\w+)+/.exec(text) ?? [];
  return codes ? codes.split('/').flatMap((code) => variantsOf(text.replaceAll(codes, code))) : [text];
}

const entries = Object.entries(CASES).flatMap(([edition, text]) =>
  text
    .trim()
    .split(/\n(?! )/)
    .flatMap((entry) => {
      const [numbers, ...samples] = entry.split(/\s+(?=(?:yes|no|open|off|right|few|many)\b)/);
      return numbers!.split(' ').map((given) => {
        const number = given.replace('!', '');
        const condition = IMPLEMENTED[edition]![number]!;
        return { edition, number, condition, negated: given !== number, samples: samples.flatMap(variantsOf) };
      });
    }),
);

describe.each(Object.keys(CASES))('%s', (name) => {
  test.each(entries.filter(({ edition }) => edition === name))(
    'condition $number',
    ({ condition, negated, samples }) => {
      const wanted = samples.map((sample) => sample.match(/\S+/g)!);
      const found = wanted.map(([, ...sample]) => [
        resultOf(condition, read(name.split(' ')[0]!, sample), negated),
        ...sample,
      ]);
      expect(found.map((one) => one.join(' '))).toEqual(wanted.map((one) => one.join(' ')));
      expect(new Set(wanted.map(([result]) => result)).size, 'different results').toBeGreaterThan(1);
    },
  );
});

test('every condition that the check decides has its cases, and is in the rulebook of some version', () => {
  const tested = new Set(entries.map(({ condition }) => condition));
  const untested = Object.entries(IMPLEMENTED).flatMap(([edition, conditions]) =>
    Object.entries(conditions)
      .filter(([, condition]) => condition.kind !== 'value' || condition.test)
      .filter(([number, condition]) => !entries.some((one) => one.number === number && one.condition === condition))
      .map(([number]) => `${edition} [${number}]`),
  );
  expect(untested).toEqual([]);

  const bound = Object.keys(IMPLEMENTED).flatMap((edition) => [
    ...rulebookOf(...(edition.split(' ') as [string, string])).values(),
  ]);
  for (const { condition } of bound) tested.delete(condition);
  expect(entries.filter(({ condition }) => tested.has(condition)).map(({ number }) => number)).toEqual([]);
});
