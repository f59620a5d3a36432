import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { AhbTablesError, readTableFile } from './table-file.js';
import { compileTable, type Table } from './table.js';

/** A table's file is named after its Prüfidentifikator, or after its type of message where that has none. */
const TABLE_NAME = /(?<!\d)(55\d{3}|21\d{3})\.json$|(APERAK|CONTRL).*\.json$/;
const MAX_DEPTH = 3;

const isFor = (table: Table, type: string, version: string): boolean =>
  table.type === type && table.version === version;

/** The operator's directory of tables. Each is read and compiled once, when it is first needed. */
export class AhbTables {
  private readonly paths = new Map<string, string[]>();
  private readonly compiled = new Map<string, Table>();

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

  /** The table of a Prüfidentifikator in one version. Throws if it, or one that had to be read first, is broken. */
  find(pid: string, type: string, version: string): Table | undefined {
    const paths = this.paths.get(pid) ?? [];
    const fits = (path: string): boolean => isFor(this.load(path), type, version);
    // Where the folder's name gives the version away, the other versions need not be read.
    const path = paths.find((one) => basename(dirname(one)) === version && fits(one)) ?? paths.find(fits);
    return path === undefined ? undefined : this.load(path);
  }

  /** All use cases of APERAK or CONTRL in one version. */
  findAll(type: string, version: string): Table[] {
    return this.loadAll(this.paths.get(type) ?? []).filter((table) => isFor(table, type, version));
  }

  /** A server calls this as it starts, so that no message is the first to meet a broken table. */
  all(): Table[] {
    return this.loadAll([...this.paths.values()].flat());
  }

  private loadAll(paths: readonly string[]): Table[] {
    return paths.map((path) => this.load(path));
  }

  private load(path: string): Table {
    let table = this.compiled.get(path);
    if (!table) this.compiled.set(path, (table = compileTable(readTableFile(path))));
    return table;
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
