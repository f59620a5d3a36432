import type { Context, Occurrence } from './conditions/condition.js';
import { every, exactlyOne, some, type TruthValue } from './model/truth.js';
import type { ConditionTerm, Rule, RuleClause, Term } from './rule.js';

/** Whether the prerequisites that make up a precondition are met. A missing precondition always is. */
export function isMet(precondition: Term | undefined, context: Context): TruthValue {
  if (!precondition) return true;
  if (precondition.op === 'condition')
    return precondition.condition?.kind === 'prerequisite' ? precondition.condition.test(context) : undefined;
  if (precondition.op === 'package')
    return precondition.defined ? isMet(precondition.precondition, context) : undefined;
  const combine = precondition.op === 'and' ? every : precondition.op === 'or' ? some : exactlyOne;
  return combine(precondition.operands, isMet, context);
}

const applies = ({ precondition }: RuleClause, context: Context): TruthValue => isMet(precondition, context);
const requires = ({ modal, precondition }: RuleClause, context: Context): TruthValue =>
  modal === 'MUSS' && isMet(precondition, context);

export function isAllowed(rule: Rule, context: Context): TruthValue {
  if (rule.plain) return true;
  return rule.clauses.length === 0 ? undefined : some(rule.clauses, applies, context);
}

/** A Soll depends on what its sender knows, so only a Muss can be missed (APERAK AHB, §2.1.2). */
export function isRequired(rule: Rule, context: Context): TruthValue {
  if (rule.plain) return true;
  if (rule.clauses.length === 0) return undefined;
  return some(rule.clauses, requires, context);
}

/** What a term is asked: whether the value is right, or whether there are enough, or not too many, occurrences. */
export type Question = 'value' | { readonly fault: 'few' | 'many'; readonly occurrences: readonly Occurrence[] };

/** True where a term is met, undefined where that is open, or else the broken conditions: none if it does not apply. */
export type Compliance = true | undefined | readonly ConditionTerm[];

const NOT_APPLICABLE: Compliance = [];

/** Judges a term. Of alternatives one must be met; that they exclude each other is up to their prerequisites. */
export function judge(term: Term | undefined, question: Question, context: Context): Compliance {
  if (!term) return true;
  if (term.op === 'condition') return judgeCondition(term, question, context);
  if (term.op === 'package') return complianceOf(isMet(term, context));
  let open = false;
  let broken: readonly ConditionTerm[] | undefined;
  for (const operand of term.operands) {
    const compliance = judge(operand, question, context);
    if (compliance === undefined) open = true;
    else if (compliance === true) {
      if (term.op !== 'and') return true;
    } else if (compliance.length === 0 && term.op === 'and') return compliance;
    else broken = [...(broken ?? []), ...compliance];
  }
  if (term.op === 'and') return broken ?? (open ? undefined : true);
  return open ? undefined : broken;
}

/** Judges what is there by a line's clauses. It is right if any clause that may apply accepts it. */
export function judgeClauses(clauses: readonly RuleClause[], question: Question, context: Context): Compliance {
  let result = NOT_APPLICABLE;
  for (const clause of clauses) {
    const asks = question === 'value' ? clause.hasValues : clause.hasRepetitions;
    const compliance = asks
      ? judge(clause.term, question, context)
      : isMet(clause.precondition, context) !== false || NOT_APPLICABLE;
    if (compliance === true) return true;
    if (compliance === undefined || result === undefined) result = undefined;
    else if (compliance.length > 0) result = compliance;
  }
  return result;
}

function complianceOf(truth: TruthValue): Compliance {
  return truth === false ? NOT_APPLICABLE : truth;
}

function judgeCondition(term: ConditionTerm, question: Question, context: Context): Compliance {
  if (term.kind === 'prerequisite') return complianceOf(isMet(term, context));
  if ((term.kind === 'value') !== (question === 'value')) return true;
  const { condition } = term;
  if (!condition || condition.kind === 'prerequisite') return undefined;
  const chosen = condition.guard ? condition.guard(context) : true;
  if (!chosen) return complianceOf(chosen);
  if (condition.kind === 'value') {
    const truth = condition.test?.(context);
    return truth === false ? [term] : truth;
  }
  if (question === 'value') return true;
  const count = condition.count(question.occurrences, context);
  return count && (count !== question.fault || [term]);
}
