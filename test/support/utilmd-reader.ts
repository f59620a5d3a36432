import { checkDigit } from '../../src/domain/ids.js';
import type { EdifactInput } from '../../src/edifact/source.js';
import { readFile, type ReadOptions } from '../../src/formats/utilmd/read/read-file.js';

/** Messages written segment by segment, for tests of the reader that need to break them. */
export const NB = '9900000000001';
export const LF = '9900000000002';
export const MSB = '9900000000003';
export const UENB = '9900000000004';
export const OTHER = '9900000000005';

const checked = (ten: string) => ten + checkDigit(ten);
export const maloId = (n: number) => checked(String(7_000_000_000 + n));
export const meloId = (n: number) => `DE${String(n).padStart(31, '0')}`;
export const neloId = (n: number) => checked(`E${String(n).padStart(9, '0')}`);
export const trId = (n: number) => checked(`D${String(n).padStart(9, '0')}`);
export const srId = (n: number) => checked(`C${String(n).padStart(9, '0')}`);

/** German midnight of three days in 2026, as UTILMD writes it and as an instant. */
export const JAN = { text: '202512312300?+00:303', at: Date.parse('2026-01-01T00:00:00+01:00') };
export const JUL = { text: '202606302200?+00:303', at: Date.parse('2026-07-01T00:00:00+02:00') };
export const SEP = { text: '202608312200?+00:303', at: Date.parse('2026-09-01T00:00:00+02:00') };
export const NOW = Date.parse('2026-12-01T12:00:00Z');

export interface Envelope {
  from?: string;
  to?: string;
  bgm?: string;
  type?: string;
  date?: string;
}

/** UNH to UNT. The body begins in segment 7 of an interchange that opens with this message. */
export function message(
  body: string[],
  { from = NB, to = LF, bgm = 'E03', type = 'UTILMD:D:11A:UN:S2.1', date }: Envelope = {},
) {
  // A day on which its version is in force.
  date ??= `2026${/:(S2\.2|2\.[12])$/.test(type) ? 10 : '06'}010800?+00:303`;
  const segments = [
    `UNH+M+${type}`,
    `BGM+${bgm}+DOC1`,
    `DTM+137:${date}`,
    `NAD+MS+${from}::293`,
    `NAD+MR+${to}::293`,
    ...body,
  ];
  return [...segments, `UNT+${segments.length + 1}+M`];
}

/** Its UNB names the parties of its first message. */
export function interchange(...messages: string[][]) {
  const named = (qualifier: string) =>
    new RegExp(`NAD\\+${qualifier}\\+(\\d{13}):`).exec(messages[0]?.join() ?? '')?.[1];
  const parties = `${named('MS') ?? NB}:500+${named('MR') ?? LF}:500`;
  const segments = [`UNB+UNOC:3+${parties}+260601:0800+R`, ...messages.flat(), `UNZ+${messages.length}+R`];
  return `UNA:+.? '${segments.join("'")}'`;
}

export async function readAll(input: EdifactInput, options: Partial<ReadOptions> = {}) {
  const batches = [];
  for await (const batch of readFile(input, { idCheck: 'strict', now: NOW, ...options })) batches.push(batch);
  return {
    problems: batches.flatMap(({ problems }) => problems),
    vorgaenge: batches.flatMap(({ vorgaenge }) => vorgaenge),
  };
}

/** Reads one Vorgang, given without its IDE. So its first segment here is number 8. */
export async function readOne(body: string[], envelope?: Envelope, options?: Partial<ReadOptions>) {
  const { vorgaenge } = await readAll(interchange(message(['IDE+24+V1', ...body], envelope)), options);
  const vorgang = vorgaenge[0]!;
  return {
    ...vorgang,
    claims: vorgang.statement?.claims as any[] | undefined,
    found: vorgang.problems.map(({ severity, code, segment }) => `${severity} ${code} ${segment}`),
  };
}
