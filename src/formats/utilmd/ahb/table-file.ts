import { readFileSync } from 'node:fs';

/** The directory of tables, or one table in it, is of no use. The operator can mend that. */
export class AhbTablesError extends Error {
  constructor(
    readonly code: 'AHB_DIRECTORY_UNUSABLE' | 'AHB_TABLE_BROKEN',
    message: string,
  ) {
    super(message);
  }
}

const LINE_TYPES = ['segment_group', 'segment', 'dataelement', 'code'] as const;

export interface Line {
  readonly type: (typeof LINE_TYPES)[number];
  readonly group: string;
  readonly tag: string;
  readonly dataElement: string;
  readonly code: string;
  readonly name: string;
  readonly expression: string;
  readonly conditions: string;
}

export interface TableFile {
  readonly path: string;
  /** The type of message and its version, as the table's own UNH has them. */
  readonly type: string;
  readonly version: string;
  readonly lines: readonly Line[];
}

export class BrokenTable extends AhbTablesError {
  constructor(
    path: string,
    readonly fault: string,
  ) {
    super('AHB_TABLE_BROKEN', `The AHB table ${path} ${fault}. Replace the file, or remove it.`);
  }
}

export function readTableFile(path: string): TableFile {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
  } catch (cause) {
    throw new BrokenTable(
      path,
      `${cause instanceof SyntaxError ? 'is not JSON' : 'cannot be read'} (${(cause as Error).message})`,
    );
  }
  return toTableFile(path, content);
}

export function toTableFile(path: string, content: unknown): TableFile {
  const given = (content as { lines?: unknown } | null)?.lines;
  if (!Array.isArray(given)) throw new BrokenTable(path, 'has no list "lines"');
  const lines = given.map((line: Record<string, unknown> | null, index): Line => {
    const text = (field: string): string => {
      const value = line?.[field] ?? '';
      if (typeof value !== 'string')
        throw new BrokenTable(path, `has no text as "${field}" in entry ${index + 1} of "lines"`);
      return value.trim();
    };
    const type = LINE_TYPES.find((known) => known === text('line_type'));
    if (!type)
      throw new BrokenTable(
        path,
        `has an unknown "line_type" in entry ${index + 1} of "lines": it must be one of ${LINE_TYPES.join(', ')}`,
      );
    return {
      type,
      group: text('segment_group_key'),
      tag: text('segment_code'),
      dataElement: text('data_element'),
      code: text('value_pool_entry'),
      name: text(type === 'segment' || type === 'segment_group' ? 'section_name' : 'name'),
      expression: text('ahb_expression'),
      conditions: text('conditions'),
    };
  });
  const inUnh = (dataElement: string): string => {
    const code = lines.find((line) => line.tag === 'UNH' && line.dataElement === dataElement)?.code;
    if (!code)
      throw new BrokenTable(path, `gives no code for UNH DE${dataElement}, so it is unknown which messages it is for`);
    return code;
  };
  return { path, type: inUnh('0065'), version: inUnh('0057'), lines };
}
