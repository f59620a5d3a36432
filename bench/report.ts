/** A line of the table of targets. */
export interface Comparison {
  work: string;
  measured: string;
  beside: string;
  ratio?: number;
  target?: { atLeast: number } | { atMost: number };
  /** For a target that is no ratio. */
  met?: boolean;
}

export interface Findings {
  comparisons?: Comparison[];
  /** Each with its header first. */
  tables?: string[][][];
}

export function progress(text: string): void {
  console.error(`[${String(Math.round(process.uptime())).padStart(4)} s] ${text}`);
}

export const whole = (value: number): string => Math.round(value).toLocaleString('en');
export const figure = (value: number): string => (value >= 100 ? whole(value) : value.toPrecision(value < 1 ? 2 : 3));

export function percentile(values: readonly number[], share: number): number {
  if (values.length === 0) throw new Error('Nothing was measured.');
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))]!;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

/** Measures each side in turn, round after round, so that a slow minute of the machine hits all. It gives medians. */
export async function inTurn<Side extends string>(
  rounds: number,
  sides: Record<Side, (round: number) => Promise<number>>,
): Promise<Record<Side, number>> {
  const names = Object.keys(sides) as Side[];
  const values = names.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, name] of names.entries()) values[index]!.push(await sides[name](round));
    progress(names.map((name, index) => `${name} ${figure(values[index]!.at(-1)!)}`).join(', '));
  }
  return Object.fromEntries(names.map((name, index) => [name, median(values[index]!)])) as Record<Side, number>;
}

export function markdownTable([header, ...rows]: string[][]): string {
  return [header!, header!.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function comparisonTable(comparisons: readonly Comparison[]): string[][] {
  const rows = comparisons.map(({ work, measured, beside, ratio, target, met }) => {
    const [bound, reached] = !target
      ? ['', met]
      : 'atLeast' in target
        ? [`≥ ${target.atLeast}`, ratio! >= target.atLeast]
        : [`≤ ${target.atMost}`, ratio! <= target.atMost];
    const verdict = reached === undefined ? '' : reached ? 'met' : '**missed**';
    return [work, measured, beside, ratio === undefined ? '' : figure(ratio), bound, verdict];
  });
  return [['Work', 'Hub', 'Beside', 'Ratio', 'Target', 'Result'], ...rows];
}
