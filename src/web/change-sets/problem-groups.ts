/** A problem of a row of a table, of an object of a mass change, or of the whole. */
export interface PlacedProblem {
  code: string;
  severity: 'ERROR' | 'WARNING';
  message: string;
  row?: number | null;
  column?: string | null;
  lokationId?: string | null;
}

export interface ProblemGroup {
  count: number;
  /** The first of its problems. */
  listed: PlacedProblem[];
}

const [MAX_GROUPS, MAX_LISTED] = [100, 200];

/** What differs between problems that are alike: the values that they quote, and IDs, dates and numbers. */
const PARTICULARS = /"(?:[^"\\]|\\.)*"|\w*\d[\w.:+-]*/g;

/** Counts problems that are alike as they come, so that a million wrong rows take no more room than a few. */
export class ProblemGroups {
  private readonly groups = new Map<string, ProblemGroup>();

  add(problems: readonly PlacedProblem[]): this {
    for (const problem of problems) {
      const { severity, code, column, message } = problem;
      const kind = `${severity} ${code}`;
      const exact = `${kind} ${column} ${message.replace(PARTICULARS, '')}`;
      const key = this.groups.has(exact) || this.groups.size < MAX_GROUPS ? exact : kind;
      const group = this.groups.get(key) ?? { count: 0, listed: [] };
      this.groups.set(key, group);
      if (++group.count <= MAX_LISTED) group.listed.push(problem);
    }
    return this;
  }

  /** The errors first, and then by row. */
  all(): ProblemGroup[] {
    const rank = ({ listed }: ProblemGroup): number => Number(listed[0]!.severity === 'WARNING');
    return [...this.groups.values()]
      .map(({ count, listed }) => ({ count, listed: listed.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)) }))
      .sort((a, b) => rank(a) - rank(b) || (a.listed[0]!.row ?? 0) - (b.listed[0]!.row ?? 0));
  }
}
