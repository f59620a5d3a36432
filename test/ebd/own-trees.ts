// Invented trees, in the shape of the operator's files.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A step's number, a code with `+` or `-` for its cluster, both with a blank between, or '' for the end. */
type Way = string;
export type Row = [step: number, question: string, yes: Way, no?: Way];

export function treeFile(ebd: string, ...rows: Row[]) {
  const branch = (result: boolean | null, way: Way) => {
    const [, code, sign, next] = /^(?:(A[\d*]+)([+-]?) ?)?(\d*)$/.exec(way)!;
    const note = sign ? `Cluster: ${sign === '+' ? 'Zustimmung' : 'Ablehnung'}\nBeispieltext` : null;
    return { check_result: { result, subsequent_step_number: next || null }, result_code: code ?? null, note };
  };
  return {
    metadata: { ebd_code: ebd, ebd_name: `${ebd}_Beispiel`, role: 'NB' },
    rows: rows.map(([step, description, yes, no]) => ({
      step_number: String(step),
      description,
      sub_rows: no === undefined ? [branch(null, yes)] : [branch(true, yes), branch(false, no)],
    })),
  };
}

export function withDirectory<T>(files: Record<string, unknown>, use: (directory: string) => T): T {
  const directory = mkdtempSync(join(tmpdir(), 'ebd-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(join(directory, name), typeof content === 'string' ? content : JSON.stringify(content));
    }
    return use(directory);
  } finally {
    rmSync(directory, { recursive: true });
  }
}
