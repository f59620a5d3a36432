// What the commands share that send one file as one change set.
import { nameOfFile } from '../../hub/change-sets/change-set.js';
import { withParameters } from './download.js';
import { note } from './output.js';

interface Outcome {
  dryRun?: boolean;
  refused?: boolean;
  changeSetId?: string | null;
  json?: boolean;
}

/** A route with its parameters. The change set is named after the file, unless a parameter names it. */
export function routeForFile(route: string, path: string, parameters: Readonly<Record<string, unknown>>): string {
  return withParameters(route, { name: path === '-' ? undefined : nameOfFile(path), ...parameters });
}

/** Tells whether anything was stored. `remedy` says what to do after a refusal. */
export function noteOutcome({ dryRun, refused, changeSetId, json }: Outcome, remedy: string): void {
  if (dryRun) note('This was a dry run: nothing was stored.');
  else if (refused) note(`Nothing was stored. ${remedy}`);
  else if (changeSetId && !json) note(`Change set ${changeSetId}`);
}
