import type { Condition } from './conditions/condition.js';
import { fingerprint, type Rulebook } from './conditions/rulebook.js';
import { parseClauses, parseExpression, type Expression, type Modal, type Connective } from './expression.js';
import type { Line } from './table-file.js';

export interface ConditionTerm {
  readonly op: 'condition';
  readonly number: string;
  readonly text: string;
  /** The kind of our implementation, or else the kind that the number's range stands for. */
  readonly kind: Condition['kind'];
  readonly condition: Condition | undefined;
  /** Set if the table has another text for the number than the one we implemented. */
  readonly changed?: true;
}

export interface PackageTerm {
  readonly op: 'package';
  readonly number: string;
  readonly text: string;
  readonly min: number;
  readonly max: number;
  readonly defined: boolean;
  /** When the package applies; the standard package always does. */
  readonly precondition: Term | undefined;
  readonly definition: Term | undefined;
  readonly hasRepetitions: boolean;
}

export type Term = ConditionTerm | PackageTerm | { readonly op: Connective; readonly operands: readonly Term[] };

export interface RuleClause {
  readonly modal: Modal;
  /** The clause's expression, without its hints. */
  readonly term: Term | undefined;
  /** The part that says when the clause applies; without one it always does. */
  readonly precondition: Term | undefined;
  readonly hasValues: boolean;
  readonly hasRepetitions: boolean;
}

/** The status of one line of a table, with its conditions bound to our implementations. */
export interface Rule {
  readonly text: string;
  /** The clauses of the status; none where it is empty or unreadable. */
  readonly clauses: readonly RuleClause[];
  readonly packages: readonly PackageTerm[];
  readonly hasValues: boolean;
  readonly hasRepetitions: boolean;
  /** Whether the status is a bare Muss or X, as in most lines. */
  readonly plain: boolean;
}

const STANDARD_PACKAGE = '1P';

export function leavesOf(term: Term | undefined): (ConditionTerm | PackageTerm)[] {
  if (!term) return [];
  return term.op === 'condition' || term.op === 'package' ? [term] : term.operands.flatMap(leavesOf);
}

function has(term: Term | undefined, kind: Condition['kind']): boolean {
  return leavesOf(term).some((leaf) => leaf.op === 'condition' && leaf.kind === kind);
}

export class RuleCompiler {
  private readonly rules = new Map<string, Rule>();
  /** The texts of each condition, longest first. A table read from PDF may have several, some of them cut short. */
  private readonly texts = new Map<string, string[]>();

  constructor(
    lines: readonly Line[],
    private readonly rulebook: Rulebook,
  ) {
    for (const conditions of new Set(lines.map((line) => line.conditions))) {
      for (const entry of conditions.split(/\n+(?=\[\w+\](?:\s|$))/)) {
        const [, number, text] = /^\[(\w+)\]\s*(\S[^]*)/.exec(entry) ?? [];
        if (!number || !text) continue;
        const texts = [...(this.texts.get(number) ?? []), text.replace(/\s+/g, ' ').trim()];
        this.texts.set(
          number,
          texts.sort((a, b) => b.length - a.length),
        );
      }
    }
  }

  compile(status: string): Rule {
    let rule = this.rules.get(status);
    if (!rule) this.rules.set(status, (rule = this.make(status.replace(/\s+/g, ' '))));
    return rule;
  }

  private make(text: string): Rule {
    const clauses = (parseClauses(text) ?? []).map(({ modal, expression }): RuleClause => {
      const term = expression && this.bind(expression, true);
      return {
        modal,
        term,
        precondition: term && preconditionOf(term),
        hasValues: has(term, 'value'),
        hasRepetitions: has(term, 'repetition'),
      };
    });
    const packages = clauses.flatMap(({ term }) => leavesOf(term)).filter((leaf) => leaf.op === 'package');
    return {
      text,
      clauses,
      packages,
      hasValues: clauses.some(({ hasValues }) => hasValues),
      hasRepetitions: clauses.some(({ hasRepetitions }) => hasRepetitions),
      plain: clauses.some(({ modal, term }) => modal === 'MUSS' && !term),
    };
  }

  private bind(expression: Expression, mayHoldPackages: boolean): Term | undefined {
    if (expression.op === 'condition') return this.bindCondition(expression.number);
    if (expression.op !== 'package')
      return join(
        expression.op,
        expression.operands.map((operand) => this.bind(operand, mayHoldPackages)),
      );
    const standard = expression.number === STANDARD_PACKAGE;
    const text = standard ? '' : (this.texts.get(expression.number)?.[0] ?? '');
    const parsed = mayHoldPackages ? parseExpression(text) : undefined;
    const definition = parsed && this.bind(parsed, false);
    return {
      ...expression,
      text,
      defined: standard || !!parsed,
      definition,
      precondition: definition && preconditionOf(definition),
      hasRepetitions: has(definition, 'repetition'),
    };
  }

  private bindCondition(number: string): ConditionTerm | undefined {
    const range = Number(number);
    if (range >= 500 && range < 900) return undefined;
    const texts = this.texts.get(number) ?? [];
    const [text = ''] = texts;
    const entry = this.rulebook.get(number);
    const known = texts.find((one) => entry?.fingerprints.includes(fingerprint(one)));
    if (entry && (known || !text)) {
      return { op: 'condition', number, text: known ?? '', kind: entry.condition.kind, condition: entry.condition };
    }
    const kind = range < 500 ? 'prerequisite' : range >= 2000 ? 'repetition' : 'value';
    return { op: 'condition', number, text, kind, condition: undefined, ...(entry && { changed: true }) };
  }
}

/** An operand that is left out asks nothing: "and" goes on without it, and a choice that offers it is always met. */
function join(op: Connective, given: readonly (Term | undefined)[]): Term | undefined {
  const operands = given.filter((operand) => operand !== undefined);
  if (op !== 'and' && operands.length < given.length) return undefined;
  return operands.length > 1 ? { op, operands } : operands[0];
}

function preconditionOf(term: Term): Term | undefined {
  if (term.op === 'condition') return term.kind === 'prerequisite' ? term : undefined;
  if (term.op === 'package') return term.defined && !term.precondition ? undefined : term;
  return join(term.op, term.operands.map(preconditionOf));
}
