export type Modal = 'MUSS' | 'SOLL' | 'KANN';
export type Connective = 'and' | 'or' | 'xor';

export type Expression =
  | { readonly op: Connective; readonly operands: readonly Expression[] }
  /** `[480]` or `[UB1]`. */
  | { readonly op: 'condition'; readonly number: string }
  /** `[1P0..n]`: where the package applies, its code stands from `min` to `max` times. */
  | { readonly op: 'package'; readonly number: string; readonly min: number; readonly max: number };

/** `Muss [96] Soll [46]` has two clauses. */
export interface Clause {
  readonly modal: Modal;
  readonly expression?: Expression;
}

const MODALS = new Map<string, Modal>([
  ['muss', 'MUSS'],
  ['m', 'MUSS'],
  ['x', 'MUSS'],
  ['soll', 'SOLL'],
  ['s', 'SOLL'],
  ['kann', 'KANN'],
  ['k', 'KANN'],
]);

/** The operators, from the loosest to the tightest. Operands side by side (`[931] [494]`) are joined by "and". */
const LEVELS: readonly (readonly [sign: string, op: Connective])[] = [
  ['∨', 'or'],
  ['⊻', 'xor'],
  ['∧', 'and'],
];

const MAX_TOKENS = 500;

/** The status column of one line of a table; undefined where it is empty or cannot be read. */
export function parseClauses(text: string): Clause[] | undefined {
  const tokens = tokenise(text);
  const clauses: Clause[] = [];
  while (tokens.length > 0) {
    const modal = MODALS.get(tokens.shift()?.toLowerCase() ?? '');
    if (!modal) return undefined;
    if (!beginsOperand(tokens[0])) {
      clauses.push({ modal });
      continue;
    }
    const expression = readLevel(tokens, 0);
    if (!expression) return undefined;
    clauses.push({ modal, expression });
  }
  return clauses.length > 0 ? clauses : undefined;
}

/** An expression with no modal before it, as in the definition of a package. */
export function parseExpression(text: string): Expression | undefined {
  const tokens = tokenise(text);
  const expression = readLevel(tokens, 0);
  return tokens.length === 0 ? expression : undefined;
}

function tokenise(text: string): string[] {
  const tokens = text.match(/\[[^[\]]*\]|[A-Za-z]+|\S/g) ?? [];
  return tokens.length > MAX_TOKENS ? [] : tokens;
}

function beginsOperand(token: string | undefined): boolean {
  return token === '(' || token?.[0] === '[';
}

function readLevel(tokens: string[], depth: number): Expression | undefined {
  const level = LEVELS[depth];
  if (!level) return readOperand(tokens);
  const [sign, op] = level;
  const operands: Expression[] = [];
  for (;;) {
    const operand = readLevel(tokens, depth + 1);
    if (!operand) return undefined;
    operands.push(operand);
    if (tokens[0] === sign) tokens.shift();
    else if (op !== 'and' || !beginsOperand(tokens[0])) return operands.length === 1 ? operand : { op, operands };
  }
}

function readOperand(tokens: string[]): Expression | undefined {
  const token = tokens.shift()?.replace(/\s/g, '') ?? '';
  if (token === '(') {
    const inner = readLevel(tokens, 0);
    return tokens.shift() === ')' ? inner : undefined;
  }
  const condition = /^\[(\d+|UB\d)\]$/.exec(token)?.[1];
  if (condition) return { op: 'condition', number: condition };
  const [, number, min = '0', max = 'n'] = /^\[(\d+P)(?:(\d+)\.\.(\d+|n))?\]$/.exec(token) ?? [];
  return number ? { op: 'package', number, min: Number(min), max: max === 'n' ? Infinity : Number(max) } : undefined;
}
