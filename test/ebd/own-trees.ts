// Small trees of our own, in the shape of the operator's files.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readTree } from '../../src/features/ebd/trees/tree.js';
import { treesWith } from '../../src/features/ebd/trees/trees.js';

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

/** Their steps have the numbers of the hub's rules. */
const OWN_FILES = [
  treeFile(
    'E_0622',
    [15, 'Kam die Anmeldung früh genug?', '60', 'A07-'],
    [60, 'Passt ein Produktpaket?', '70', 'A05-'],
    [70, 'Wartet eine ältere Anmeldung?', 'A06-', ''],
  ),
  treeFile(
    'E_0623',
    [20, 'Wurde jemand gefragt?', '30', '60'],
    [30, 'Kam seine Antwort früh genug?', '40', '60'],
    [40, 'Sagt er nein?', 'A50-', '60'],
    [60, 'Ist sonst etwas falsch?', 'A99-', 'A51+'],
  ),
  treeFile(
    'E_0624',
    [20, 'Läuft die Belieferung dann noch?', '90', 'A30-'],
    [90, 'Bindet der Vertrag?', 'A35-', 'A36+'],
  ),
  treeFile(
    'E_0607',
    [50, 'Kam die Abmeldung früh genug?', '140', 'A02-'],
    [140, 'Ist sonst etwas falsch?', 'A99-', 'A11+'],
  ),
  treeFile('E_0611', [10, 'Gibt es etwas anzumerken?', 'A02 30', 'A01 30'], [30, 'Folgt ein Zeitraum?', '10', '']),
  treeFile('E_9001', [1, 'Nächste Position.', '2'], [2, 'Stimmt sie?', '3', 'A01 3'], [3, 'Folgt eine?', '1', 'A**']),
];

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

type TreeFile = ReturnType<typeof treeFile>;

/** With each step accepted, as an operator would after comparing it. `changed` replaces files. */
export function ownTrees(...changed: TreeFile[]) {
  const compared = OWN_FILES.map(readTree);
  const accepted = compared.map(({ ebd, steps }) => [
    ebd,
    Object.fromEntries([...steps.values()].map(({ number, fingerprint }) => [number, fingerprint])),
  ]);
  return treesWith([...compared, ...changed.map(readTree)], Object.fromEntries(accepted));
}
