import { createHash } from 'node:crypto';
import { z } from 'zod';

/** Our own words for something. */
export interface Text {
  de: string;
  en: string;
}

/** One way out of a step. */
export interface Branch {
  /** The answer that takes this branch. Null where the step asks nothing. */
  answer: boolean | null;
  /** The number of the next step. Unset where the tree ends. */
  next?: string;
  code?: string;
  /** The cluster of the answer code, such as Zustimmung or Ablehnung. */
  cluster?: string;
  note?: string;
  /** What the code means. Unset where the step has no `text`. */
  meaning?: Text;
}

export interface Step {
  number: string;
  /** The official wording in a supplied tree, and otherwise our German one. */
  question: string;
  /** Unset where the hub does not know the step, or it has changed. */
  text?: Text;
  branches: readonly Branch[];
  /** A hash of the step's official question, its branches and the ways that lead to it, as all three make its meaning. */
  fingerprint: string;
}

/** An Entscheidungsbaumdiagramm. It begins at its first step. */
export interface Tree {
  ebd: string;
  name: string;
  title?: Text;
  /** Whether it is from the operator's directory. */
  supplied: boolean;
  rolle?: string;
  edition?: string;
  steps: ReadonlyMap<string, Step>;
}

/** The branches that give an answer code, one for each code. */
export function codesIn({ steps }: Tree): (Branch & { code: string })[] {
  const branches = [...steps.values()].flatMap((step) => step.branches).filter(hasCode);
  return [...new Map(branches.map((branch) => [branch.code, branch])).values()];
}

/** "A**" stands for the codes given before it, and is none itself. */
export const hasCode = <T extends { code?: string }>(way: T): way is T & { code: string } =>
  !!way.code && !way.code.includes('*');

export const EBD_CODE = /^E_\d{4}$/;
const END = 'Ende';

const SUB_ROW = z.object({
  check_result: z.object({ result: z.boolean().nullable(), subsequent_step_number: z.string().nullish() }),
  result_code: z.string().nullish(),
  note: z.string().nullish(),
});

const FILE = z.object({
  metadata: z.object({
    ebd_code: z.string().regex(EBD_CODE),
    ebd_name: z.string().nullish(),
    role: z.string().nullish(),
    release_information: z.object({ version: z.string().nullish() }).nullish(),
  }),
  rows: z.array(z.object({ step_number: z.string().min(1), description: z.string(), sub_rows: z.array(SUB_ROW) })),
});

/** Reads a tree from its file's JSON. The message of an error that it throws completes "The file". */
export function readTree(json: unknown): Tree {
  const parsed = FILE.safeParse(json);
  if (!parsed.success) {
    const { path, message } = parsed.error.issues[0]!;
    throw new Error(`is no decision tree: at ${path.join('.') || 'its top'}, ${message}`);
  }
  const { metadata, rows } = parsed.data;
  const drafts = rows.map((row) => ({
    number: row.step_number,
    question: row.description.trim(),
    branches: row.sub_rows.map(branchOf),
  }));
  return {
    ebd: metadata.ebd_code,
    name: (metadata.ebd_name ?? '').replace(/^E_\d{4}[_\s]*/, '').trim(),
    rolle: metadata.role ?? undefined,
    edition: metadata.release_information?.version ?? undefined,
    supplied: true,
    steps: stepsOf(drafts),
  };
}

/** Checks that the steps make a tree, and gives each its fingerprint. */
export function stepsOf(drafts: readonly Draft[]): Map<string, Step> {
  const steps = new Map<string, Step>();
  for (const draft of drafts) {
    if (steps.has(draft.number)) throw new Error(`has step ${draft.number} twice`);
    steps.set(draft.number, { ...draft, fingerprint: fingerprintOf(draft, drafts) });
  }
  for (const { number, branches } of drafts) {
    const answers = branches.map(({ answer }) => String(answer)).sort();
    if (!['false,true', 'null'].includes(answers.join())) throw new Error(`lacks a yes or a no in step ${number}`);
    const astray = branches.find(({ next }) => next !== undefined && !steps.has(next));
    if (astray) throw new Error(`leads from step ${number} to a step ${astray.next} that it does not have`);
  }
  return steps;
}

function branchOf({ check_result: check, result_code: code, note }: z.output<typeof SUB_ROW>): Branch {
  const next = check.subsequent_step_number;
  return {
    answer: check.result,
    next: next && next !== END ? next : undefined,
    code: code || undefined,
    cluster: /^\s*Cluster:[ \t]*(.+)/.exec(note ?? '')?.[1]?.trim(),
    note: note?.trim() || undefined,
  };
}

type Draft = Omit<Step, 'fingerprint'>;

function fingerprintOf(step: Draft, all: readonly Draft[]): string {
  // The files are read from a Word document, so line breaks and hyphens move without a change of meaning.
  const essence = (text = ''): string => text.toLowerCase().replace(/[\s\u00ad-]/g, '');
  const waysIn = all.flatMap(({ number, branches }) =>
    branches.filter(({ next }) => next === step.number).map(({ answer }) => `${number} ${answer}`),
  );
  const waysOut = step.branches.map(({ answer, next, code, note }) => `${answer} ${next} ${code} ${essence(note)}`);
  const meaning = [essence(step.question), waysOut.sort(), waysIn.sort(), step === all[0]];
  return createHash('sha256').update(JSON.stringify(meaning)).digest('hex').slice(0, 8);
}
