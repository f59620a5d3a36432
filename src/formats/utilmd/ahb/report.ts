import type { Compliance } from './evaluate.js';
import { APERAK_CODES, type AhbResult, type Finding, type FindingCode } from './model/finding.js';
import { leavesOf, type ConditionTerm, type PackageTerm, type Rule } from './rule.js';
import type { Row, Slot } from './table.js';

/** The most findings of each kind. One fault brings others in its wake, and only the first ones help. */
const MAX_FINDINGS = 50;

export class AhbReport implements AhbResult {
  readonly findings: Finding[] = [];
  checked = 0;
  unchecked = 0;
  private surplus = 0;

  count(compliance: Compliance | false): void {
    if (compliance === undefined) this.unchecked++;
    else this.checked++;
  }

  add(
    code: FindingCode,
    segment: number,
    message: string,
    rule?: Rule,
    blamed?: readonly (ConditionTerm | PackageTerm)[],
  ): void {
    // The two kinds are limited apart, so that surplus segments never crowd out a fault that rejects.
    const aperak = APERAK_CODES[code];
    if ((aperak ? this.findings.length - this.surplus : this.surplus) >= MAX_FINDINGS) return;
    if (!aperak) this.surplus++;
    const terms = blamed ?? rule?.clauses.flatMap(({ precondition }) => leavesOf(precondition)) ?? [];
    const conditions = [...new Map(terms.map(({ number, text }) => [number, { number, text }])).values()];
    this.findings.push({ code, aperak, segment, message, rule: rule?.text ?? '', conditions });
  }
}

/** A row as a message names it, such as `SG8 SEQ+Z01 "Daten der Marktlokation"`. */
export function describeRow({ tag, key, name, qualifier }: Row): string {
  const separators = qualifier
    ? '+'.repeat(qualifier.position.element + 1) + ':'.repeat(qualifier.position.component)
    : '';
  const codes = [...(qualifier?.codes?.keys() ?? [])].join('/');
  return `${key && key !== tag ? `${key} ` : ''}${tag}${separators}${codes}${name && ` "${name}"`}`;
}

export function describeSlot(row: Row, { position, name }: Slot): string {
  return `DE${position.dataElement}${name && ` "${name}"`} of ${describeRow(row)}`;
}
