import type { Problem } from '../../../../domain/problem.js';

/** The APERAK's error codes (ERC) for faults against the AHB. */
export type AperakCode = 'Z21' | 'Z29' | 'Z35' | 'Z38' | 'Z39' | 'Z40' | 'Z41';

export const APERAK_CODES = {
  AHB_REFERENCE: 'Z21',
  AHB_MISSING: 'Z29',
  AHB_FORMAT: 'Z35',
  AHB_PACKAGE: 'Z38',
  AHB_CODE: 'Z39',
  AHB_REPETITION: 'Z40',
  AHB_DATE: 'Z41',
  // The APERAK AHB (§2.1.2) has a recipient ignore what a use case does not ask for, so there is no code for it.
  AHB_SURPLUS: undefined,
  AHB_NO_TABLE: undefined,
} as const satisfies Record<string, AperakCode | undefined>;

export type FindingCode = keyof typeof APERAK_CODES;

export interface Finding {
  readonly code: FindingCode;
  readonly aperak: AperakCode | undefined;
  /** The faulty segment; for a missing one, the segment that opens the group which lacks it. */
  readonly segment: number;
  readonly message: string;
  /** The line's status as the table has it, such as `Muss [480]`; '' where no line is concerned. */
  readonly rule: string;
  /** The conditions that decided, with the table's text, or '' where it has none. */
  readonly conditions: readonly { readonly number: string; readonly text: string }[];
}

export interface AhbCounts {
  /** How many times a line of the table was applied and could be decided. */
  readonly checked: number;
  /** How many times an undecided condition or an unreadable line left the result open. */
  readonly unchecked: number;
}

export interface AhbResult extends AhbCounts {
  readonly findings: readonly Finding[];
}

/** `reject` makes an error of each finding that has an APERAK code. */
export type AhbMode = 'warn' | 'reject';

export function problemOf({ code, aperak, segment, message, rule, conditions }: Finding, mode: AhbMode): Problem {
  const parts = [message];
  if (rule) parts.push(`Rule: ${rule}.`);
  for (const { number, text } of conditions) if (text) parts.push(`[${number}] ${text.replace(/\.?$/, '.')}`);
  if (aperak) parts.push(`APERAK ${aperak}.`);
  return { code, severity: aperak && mode === 'reject' ? 'ERROR' : 'WARNING', message: parts.join(' '), segment };
}
