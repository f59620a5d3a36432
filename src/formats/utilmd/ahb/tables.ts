import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { addTo } from '../../../domain/groups.js';
import { BEARBEITUNGSSTAND } from '../../../katalog/clearing.js';
import { ZUORDNUNG_PIDS } from '../../../katalog/pids/zuordnung-pids.js';
import { MESSAGE_TYPES } from '../../../katalog/versions.js';
import { AhbTablesError, BrokenTable, readTableFile, type TableFile } from './table-file.js';
import { compileTable, type Table } from './table.js';

/** A table's file is named after its Prüfidentifikator, or after its type of message where that has none. */
const TABLE_NAME = /(?<!\d)(55\d{3}|21\d{3})\.json$|(APERAK|CONTRL).*\.json$/;
const MAX_DEPTH = 3;

/** A file that the check cannot read, and that the hub can do without. */
export interface PassedOver {
  readonly path: string;
  readonly fault: string;
}

const EDITIONS = new Set(
  Object.entries(MESSAGE_TYPES).flatMap(([type, { inForceFrom }]) =>
    Object.keys(inForceFrom).map((version) => `${type} ${version}`),
  ),
);

/**
 * The hub needs the tables of UTILMD, and of the few use cases of IFTSTA that it acts on, in the versions that it reads.
 * A full set of the BDEW's tables has others, such as the IFTSTA of MaBiS, with segments that the check does not know.
 */
function isNeeded(key: string, file: TableFile | undefined): boolean {
  if (file && !EDITIONS.has(`${file.type} ${file.version}`)) return false;
  return key.startsWith('55') || key === BEARBEITUNGSSTAND || ZUORDNUNG_PIDS.has(key);
}

const isFor = (table: Table | undefined, type: string, version: string): boolean =>
  table?.type === type && table.version === version;

/** The operator's directory of tables. Each is read and compiled once, when it is first needed. */
export class AhbTables {
  /** The files that were passed over, among those that have been read so far. */
  readonly passedOver: PassedOver[] = [];
  private readonly paths = new Map<string, string[]>();
  private readonly compiled = new Map<string, Table | undefined>();

  /** Throws an `AhbTablesError` unless each directory holds tables. */
  constructor(...directories: string[]) {
    for (const directory of directories) {
      for (const [key, path] of tableFilesIn(directory)) addTo(this.paths, key, path);
    }
  }

  /** The table of a Prüfidentifikator in one version. Throws if a needed table that had to be read for it is broken. */
  find(pid: string, type: string, version: string): Table | undefined {
    const paths = this.paths.get(pid) ?? [];
    const fits = (path: string): boolean => isFor(this.load(pid, path), type, version);
    // Where the folder's name gives the version away, the other versions need not be read.
    const path = paths.find((one) => basename(dirname(one)) === version && fits(one)) ?? paths.find(fits);
    return path === undefined ? undefined : this.load(pid, path);
  }

  /** All use cases of APERAK or CONTRL in one version. */
  findAll(type: string, version: string): Table[] {
    return this.loadAll(type).filter((table) => isFor(table, type, version));
  }

  /** Reads all tables. A server calls this as it starts, so that no message is the first to meet a broken table. */
  all(): Table[] {
    return [...this.paths.keys()].flatMap((key) => this.loadAll(key));
  }

  private loadAll(key: string): Table[] {
    return (this.paths.get(key) ?? []).flatMap((path) => this.load(key, path) ?? []);
  }

  private load(key: string, path: string): Table | undefined {
    if (!this.compiled.has(path)) this.compiled.set(path, this.compile(key, path));
    return this.compiled.get(path);
  }

  private compile(key: string, path: string): Table | undefined {
    let file: TableFile | undefined;
    try {
      file = readTableFile(path);
      return compileTable(file);
    } catch (error) {
      if (!(error instanceof BrokenTable) || isNeeded(key, file)) throw error;
      this.passedOver.push({ path, fault: error.fault });
      return undefined;
    }
  }
}

type KeyedPath = [key: string, path: string];

function tableFilesIn(directory: string): KeyedPath[] {
  let files: KeyedPath[];
  try {
    files = collect(directory, 1);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const fault =
      code === 'ENOENT' ? 'does not exist' : code === 'ENOTDIR' ? 'is not a directory' : `cannot be read (${message})`;
    throw unusable(directory, fault);
  }
  if (files.length === 0) throw unusable(directory, 'holds no tables');
  return files;
}

function collect(directory: string, depth: number): KeyedPath[] {
  // Names go in reverse, so that of two editions of a version, in folders named by date, the later is found first.
  const names = readdirSync(directory).sort().reverse();
  return names.flatMap((name): KeyedPath[] => {
    const path = join(directory, name);
    const match = TABLE_NAME.exec(name);
    const key = match?.[1] ?? match?.[2];
    if (name.startsWith('.')) return [];
    if (key) return [[key, path]];
    return depth < MAX_DEPTH && statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? collect(path, depth + 1)
      : [];
  });
}

function unusable(directory: string, fault: string): AhbTablesError {
  const advice =
    'Name a directory with one JSON file for each use case, such as S2.1/55001.json; see docs/ahb-check.md.';
  return new AhbTablesError('AHB_DIRECTORY_UNUSABLE', `The AHB directory ${directory} ${fault}. ${advice}`);
}
