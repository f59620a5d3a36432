import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/**
 * A table of our own in the shape of the AHB's, from lines such as `SG4 {Muss}` and `STS {Muss} 9015=7 9013=E01{X [4]}`.
 * A line or code without a status has `X`. The texts are those of its conditions, by number.
 */
export function ahbTable(sketch: string, texts: Record<string, string> = {}) {
  const lines: object[] = [];
  let group = '';
  const add = (line_type: string, status: string | undefined, fields: object) => {
    const ahb_expression = status ?? 'X';
    const numbers = [...ahb_expression.matchAll(/\[(\d+P?)/g)].map(([, number]) => number!).filter((n) => n in texts);
    const conditions = numbers.map((number) => `[${number}] ${texts[number]}`).join('\n');
    lines.push({ line_type, ahb_expression, conditions, segment_group_key: group, ...fields });
  };
  for (const line of sketch.trim().split('\n')) {
    const [, head = '', status, rest = ''] = /^\s*(\w+)(?: \{([^}]*)\})?(.*)/.exec(line)!;
    if (head.startsWith('SG')) {
      group = head;
      add('segment_group', status, {});
      continue;
    }
    add('segment', status, { segment_code: head });
    for (const [, data_element, code = '', own] of rest.matchAll(/ (\d{4})(?:=([\w.]+))?(?:\{([^}]*)\})?/g)) {
      add(code ? 'code' : 'dataelement', own, { segment_code: head, data_element, value_pool_entry: code });
    }
  }
  return { meta: {}, lines };
}

/** From the UNH to the IDE. */
export const headerSketch = (version = 'S2.1', kategorie = 'E03') => `
  UNH {Muss} 0062 0065=UTILMD 0052=D 0054=11A 0051=UN 0057=${version}
  BGM {Muss} 1001=${kategorie} 1004
  DTM {Muss} 2005=137 2380{X [931] [494]} 2379=303
  SG2 {Muss}
  NAD {Muss} 3035=MS 3039 3055=9 3055=293
  SG2 {Muss}
  NAD {Muss} 3035=MR 3039 3055=9 3055=293
  SG4 {Muss}
  IDE {Muss} 7495=24 7402`;

/** The IFTSTA of MaBiS has its Vorgänge in a group that the check does not know. */
export const mabisStatusTable = () =>
  ahbTable(`UNH {Muss} 0062 0065=IFTSTA 0052=D 0054=18A 0051=UN 0057=2.1
    SG4 {Muss}
    EQD {Muss} 8053=Z01 8260`);

/** A new directory with these files. Whoever asks for it removes it. */
export function ahbDirectory(files: Record<string, object | string>) {
  const directory = mkdtempSync(join(tmpdir(), 'ahb-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return directory;
}
