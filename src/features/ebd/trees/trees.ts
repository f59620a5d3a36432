import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { OWN_TREES } from './own-trees.js';
import { EBD_CODE, readTree, type Step, type Tree } from './tree.js';

/** The fingerprints of steps, by the code of the tree and the number of the step. */
export type Fingerprints = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** The hub's own trees, and over them those of the operator's directory. */
export interface EbdTrees {
  readonly byCode: ReadonlyMap<string, Tree>;
  /** The changed steps that the operator has compared with the hub's rules, and found to mean the same. */
  readonly accepted: Fingerprints;
}

export function treesWith(supplied: readonly Tree[], accepted: Fingerprints = {}): EbdTrees {
  const byCode = new Map(OWN_TREES);
  for (const tree of supplied) {
    const steps = [...tree.steps].map(([number, step]) => {
      const own = ownStepFor(accepted, tree.ebd, step);
      return [number, own ? withWordsOf(own, step) : step] as const;
    });
    byCode.set(tree.ebd, { ...tree, title: OWN_TREES.get(tree.ebd)?.title, steps: new Map(steps) });
  }
  return { byCode, accepted };
}

/** The hub's own step of that number, unless this one has changed. Only then do our words and our rule fit it. */
export function ownStepFor(accepted: Fingerprints, ebd: string, { number, fingerprint }: Step): Step | undefined {
  const own = OWN_TREES.get(ebd)?.steps.get(number);
  return [own?.fingerprint, accepted[ebd]?.[number]].includes(fingerprint) ? own : undefined;
}

function withWordsOf(own: Step, step: Step): Step {
  const branches = step.branches.map((branch) => ({
    ...branch,
    meaning: own.branches.find(({ code }) => code === branch.code)?.meaning,
  }));
  return { ...step, text: own.text, branches };
}

const ACCEPTED_FILE = 'accepted.json';
const TREE_FILE = /^E_\d{4}\.json$/;
const ACCEPTED = z.record(z.string().regex(EBD_CODE), z.record(z.string(), z.string()));

/** Reads all trees at once, so that no request is the first to meet a broken one. Throws, naming file and fault. */
export function readTrees(directory: string): EbdTrees {
  const names = namesIn(directory);
  const supplied: Tree[] = [];
  for (const name of names.filter((each) => TREE_FILE.test(each))) {
    const tree = readJson(join(directory, name), (json) => {
      const read = readTree(json);
      if (`${read.ebd}.json` !== name) throw new Error(`holds the tree ${read.ebd}`);
      return read;
    });
    // The BDEW keeps a number for each decision that needs no tree.
    if (tree.steps.size > 0) supplied.push(tree);
  }
  if (supplied.length === 0) throw unusable(directory, 'holds no trees');
  const accepted = names.includes(ACCEPTED_FILE) ? readJson(join(directory, ACCEPTED_FILE), readAccepted) : {};
  return treesWith(supplied, accepted);
}

function readAccepted(json: unknown): Fingerprints {
  const parsed = ACCEPTED.safeParse(json);
  if (!parsed.success) throw new Error('is not of the form {"E_0622": {"15": "<fingerprint>"}}');
  return parsed.data;
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory).sort();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const faults: Record<string, string> = { ENOENT: 'does not exist', ENOTDIR: 'is not a directory' };
    throw unusable(directory, faults[code ?? ''] ?? `cannot be read (${message})`);
  }
}

function readJson<T>(path: string, read: (json: unknown) => T): T {
  try {
    return read(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')));
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const fault =
      cause instanceof SyntaxError ? `is no JSON (${message})` : code ? `cannot be read (${code})` : message;
    throw new Error(`The file ${path} ${fault}. Mend or remove it; see docs/ebd.md.`);
  }
}

function unusable(directory: string, fault: string): Error {
  const advice = 'Name a directory with one JSON file for each tree, such as E_0622.json; see docs/ebd.md.';
  return new Error(`The EBD directory ${directory} ${fault}. ${advice}`);
}
