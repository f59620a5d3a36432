import type { Segment } from '../../../../edifact/segment.js';
import type { AhbFacts } from '../model/facts.js';
import type { FindingCode } from '../model/finding.js';
import type { Node } from '../model/message-tree.js';
import type { TruthValue } from '../model/truth.js';

/** Where in a message a condition is asked. */
export interface Context {
  readonly root: Node;
  /** The Vorgang in question; the root while the header is checked, and in a message without Vorgänge. */
  readonly vorgang: Node;
  readonly facts: AhbFacts;
  readonly decimalMark: string;
  /** Whether the use case has a Zeitraum with "Keine Daten". */
  readonly allowsNoData: boolean;
  /** What `perVorgang` has worked out. */
  readonly memo: Map<unknown, unknown>;
  /** The group in question, or the one around it while the question is whether it must be there. */
  node: Node;
  /** The segment in question. Unset while the question is whether it must be there. */
  segment: Segment | undefined;
  value: string;
}

export type Test = (context: Context) => TruthValue;

/** A group that matches a line of the table, or a segment that does. */
export type Occurrence = Node | Segment;

export type Count = 'right' | 'few' | 'many' | undefined;

export type Condition =
  /** Whether the line applies. */
  | { readonly kind: 'prerequisite'; readonly test: Test }
  /** What a value must be like. Without `test` it takes a code list that we do not have. */
  | { readonly kind: 'value'; readonly code: FindingCode; readonly test?: Test; readonly guard?: Test }
  /** How often a group or segment must be there. */
  | {
      readonly kind: 'repetition';
      readonly count: (occurrences: readonly Occurrence[], context: Context) => Count;
      readonly guard?: Test;
    };

export type Conditions = Readonly<Record<string, Condition>>;

export function prerequisites(tests: Readonly<Record<string, Test>>): Conditions {
  return Object.fromEntries(Object.entries(tests).map(([number, test]) => [number, { kind: 'prerequisite', test }]));
}

/** A condition on a value. A `guard` picks one alternative, as "the first Zeitraum" does in `[131] ⊻ [401]`. */
export function value(code: FindingCode, test: Test, guard?: Test): Condition {
  return { kind: 'value', code, test, guard };
}

export const FROM_CODE_LIST: Condition = { kind: 'value', code: 'AHB_CODE' };
