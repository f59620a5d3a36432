import type { Proposal } from '../../formats/mapping/proposal.js';
import { timeless, type Change } from '../change-sets/effects.js';
import { ProblemGroups, type PlacedProblem, type ProblemGroup } from '../change-sets/problem-groups.js';
import { cutOff, postForLines, RequestError } from '../hub/client.js';
import type { DeliveryFragment } from '../hub/gql.js';
import type { Readiness } from '../hub/use-readiness.js';

/** All that decides what a load does. */
export interface Load {
  route: 'csv' | 'bo4e';
  file: File;
  /** A mapping file, or its text. */
  mapping?: Blob | string;
  /** The route's parameters. One that is empty or false is left out. */
  parameters: Readonly<Record<string, string | boolean | undefined>>;
}

export interface LoadReport {
  counts: { rows: number; applied: number; duplicate: number; rejected: number };
  problems: ProblemGroup[];
  /** The sheets of a workbook that has several with data. */
  sheets?: string[];
  changeSetId?: string;
  /** A load of all rows or none has stored none. */
  refused?: boolean;
  proposal?: Proposal;
  /** What the first rows of a preview change, and whether there is more. */
  changes?: Change[];
  moreChanges?: boolean;
  /** Who is told of `changes`, and the number of pushes of which the hub cannot say so beforehand. */
  deliveries?: DeliveryFragment[];
  unplanned?: number;
  readiness?: Readiness[];
  readinessSkipped?: string[];
}

interface Line extends Partial<Omit<LoadReport, 'problems'>> {
  done: number;
  problems: (PlacedProblem & { choices?: string[] })[];
}

export async function sendTable(
  { route, file, mapping, parameters }: Load,
  more: Load['parameters'],
  { onProgress, signal }: { onProgress?(share: number): void; signal?: AbortSignal } = {},
): Promise<LoadReport> {
  const given = Object.entries({ ...parameters, ...more, name: file.name, progress: true });
  const query = new URLSearchParams(given.flatMap(([name, value]) => (value ? [[name, String(value)]] : [])));
  const groups = new ProblemGroups();
  onProgress?.(0);
  for await (const { done, problems, counts, ...rest } of postForLines<Line>(
    `${route}?${query}`,
    mapping ? formOf(file, mapping) : file,
    signal,
  )) {
    onProgress?.(done);
    groups.add(problems);
    if (counts) return { ...rest, counts, problems: groups.all(), sheets: problems[0]?.choices };
  }
  throw cutOff();
}

/** A dry run with the changes of the first rows, or without them where a large bundle makes them too many to show. */
export function previewTable(load: Load, onProgress: (share: number) => void): Promise<LoadReport> {
  return sendTable(load, { preview: true }, { onProgress }).catch((error: unknown) => {
    if (!(error instanceof RequestError && error.code === 'DRY_RUN_TOO_LARGE')) throw error;
    return sendTable(load, { dryRun: true }, { onProgress });
  });
}

/** What a preview shows. The order of its problems depends on how fast the hub has worked. */
export function effectOf({ counts, changes, deliveries, problems }: LoadReport): string {
  const kinds = problems.map(({ count, listed }) => `${listed[0]!.code} ${count}`).sort();
  return timeless([counts, changes, deliveries, kinds]);
}

function formOf(file: File, mapping: Blob | string): FormData {
  const form = new FormData();
  form.set('mapping', new Blob([mapping]));
  form.set('file', file);
  return form;
}
