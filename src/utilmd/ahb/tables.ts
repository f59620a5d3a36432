import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { STRUCTURES } from './structure.js';
import { AhbTablesError, readTableFile } from './table-file.js';
import { compileTable, type Table } from './table.js';

/** A table's file is named after its Prüfidentifikator, or after its type of message where that has none. */
const TABLE_NAME = /(?<!\d)(55\d{3}|21\d{3})\.json$|(APERAK|CONTRL).*\.json$/;
const MAX_DEPTH = 3;

/** The operator's directory of tables. Each is read and compiled once, when it is first needed. */
export class AhbTables {
  private readonly paths = new Map<string, string[]>();
  private readonly compiled = new Map<string, readonly Table[]>();

  /** Throws an `AhbTablesError` unless the directory holds tables. */
  constructor(readonly directory: string) {
    try {
      this.collect(directory, 1);
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      const fault =
        code === 'ENOENT'
          ? 'does not exist'
          : code === 'ENOTDIR'
            ? 'is not a directory'
            : `cannot be read (${message})`;
      throw this.unusable(fault);
    }
    if (this.paths.size === 0) throw this.unusable('holds no tables');
  }

  /** The tables of a Prüfidentifikator, or of APERAK or CONTRL, in all versions. Throws if one is broken. */
  named(name: string): readonly Table[] {
    const paths = this.paths.get(name);
    if (!paths) return [];
    let tables = this.compiled.get(name);
    if (!tables) {
      const files = paths.map(readTableFile).filter(({ type }) => STRUCTURES.has(type));
      this.compiled.set(name, (tables = files.map((file) => compileTable(file))));
    }
    return tables;
  }

  /** A server calls this as it starts, so that no message is the first to meet a broken table. */
  all(): Table[] {
    return [...this.paths.keys()].flatMap((name) => this.named(name));
  }

  private collect(directory: string, depth: number): void {
    // In reverse, so that of two editions of one version, in folders named by their dates, the later is found first.
    for (const name of readdirSync(directory).sort().reverse()) {
      const path = join(directory, name);
      const match = TABLE_NAME.exec(name);
      const key = match?.[1] ?? match?.[2];
      if (name.startsWith('.')) continue;
      if (key) this.paths.set(key, [...(this.paths.get(key) ?? []), path]);
      else if (depth < MAX_DEPTH && statSync(path, { throwIfNoEntry: false })?.isDirectory())
        this.collect(path, depth + 1);
    }
  }

  private unusable(fault: string): AhbTablesError {
    const advice =
      'Name a directory with one JSON file for each use case, such as S2.1/55001.json; see docs/ahb-check.md.';
    return new AhbTablesError('AHB_DIRECTORY_UNUSABLE', `The AHB directory ${this.directory} ${fault}. ${advice}`);
  }
}
