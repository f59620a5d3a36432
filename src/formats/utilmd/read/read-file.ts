import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Instant } from '../../../domain/period.js';
import { hasError, type Problem } from '../../../domain/problem.js';
import { parseFragment } from '../../../edifact/fragment.js';
import { readSegments } from '../../../edifact/read-segments.js';
import { parseServiceString } from '../../../edifact/service-string.js';
import type { EdifactInput } from '../../../edifact/source.js';
import { surveyEdifact, type SurveyOptions } from '../../../edifact/survey.js';
import { FirstFaults, type SyntaxReport } from '../../../edifact/syntax-reports.js';
import { readHeader } from '../header.js';
import { messageTypeOf } from '../message-type.js';
import { VorgangSplitter, type RawVorgang } from '../split-vorgaenge.js';
import type { FileCheck } from './ahb-check.js';
import { ENVELOPE_MISMATCH, ofParty, sameParties, testIndicator, type TestInterchanges } from './envelope.js';
import { inForceOn } from './in-force-on.js';
import { readVorgang, type ReadVorgang, type VorgangOptions, type VorgangSource } from './read-vorgang.js';

export type { ReadVorgang, VorgangSource };

/** The default limit of 1 MiB has room for a Vorgang that names several thousand objects. */
export const DEFAULT_MAX_VORGANG_BYTES = 1024 ** 2;

/** The most notices about test interchanges for one file, which may hold a million of them. */
const MAX_TEST_NOTICES = 100;
const REPORTS_PER_TURN = 200;

export interface ReadOptions extends VorgangOptions, SurveyOptions {
  now: Instant;
  /** A longer Vorgang is refused, and not held in memory. */
  maxVorgangBytes?: number;
  /** The check against the AHB, if any. `rereadVorgang` never makes one, as what was accepted once stays so. */
  ahb?: FileCheck;
  /** What becomes of a test interchange; `warn` by default. */
  testInterchanges?: TestInterchanges;
  /** Refuses each interchange that this party has neither sent nor received. */
  inboxOf?: string;
  /** Hears of each interchange when the whole file has been read, but not of a rejected test or a stray one, which get no answer. */
  onSyntax?(report: SyntaxReport): void;
}

/** What an operator sets for reading files. */
export interface ReaderSettings extends Pick<ReadOptions, 'idCheck' | 'maxVorgangBytes' | 'maxSegmentLength'> {
  /** The limit for one file, packed or unpacked. */
  maxUploadBytes: number;
}

/** The options for a file that arrives now. */
export function readOptionsOf(settings: ReaderSettings): ReadOptions {
  const { idCheck, maxUploadBytes: maxBytes, maxVorgangBytes, maxSegmentLength } = settings;
  return { idCheck, now: Date.now(), maxBytes, maxVorgangBytes, maxSegmentLength };
}

export interface ReadBatch {
  /** The problems of the file, of an interchange or of a whole message. */
  problems: Problem[];
  vorgaenge: ReadVorgang[];
}

/**
 * The Vorgänge of a file in their order, in small batches. It reads the input twice, so that nothing comes from an
 * interchange whose end is broken. No content makes it throw.
 */
export async function* readFile(input: EdifactInput, options: ReadOptions): AsyncGenerator<ReadBatch> {
  const { testInterchanges = 'warn' } = options;
  const survey = await surveyEdifact(input, options);
  if (survey.problems.length > 0) yield { problems: [...survey.problems], vorgaenge: [] };
  const splitter = new VorgangSplitter(options.maxVorgangBytes ?? DEFAULT_MAX_VORGANG_BYTES);
  /** The position of the UNB of each interchange that has given a Vorgang. */
  const seen = new Set<number>();
  /** The first message of an interchange that is in another party's name. */
  const mismatches = new FirstFaults();
  for await (const { interchange, segments } of readSegments(input, survey)) {
    for (const segment of segments) splitter.add(segment, interchange);
    const { problems, vorgaenge } = splitter.take();
    if (problems.length + vorgaenge.length === 0) continue;
    const read = vorgaenge.map((raw) => readArriving(raw, options, testInterchanges));
    for (const [index, { header }] of vorgaenge.entries()) {
      const [unb, unh] = header.segments;
      const mismatch = read[index]!.problems.find(({ code }) => code === ENVELOPE_MISMATCH);
      if (mismatch) mismatches.add(unb!.position, { code: mismatch.code, position: mismatch.segment!, unh });
      seen.add(unb!.position);
    }
    await options.ahb?.apply(vorgaenge, read, { idCheck: options.idCheck, now: options.now });
    yield { problems, vorgaenge: read };
  }
  const notices: Problem[] = [];
  let count = 0;
  for (const syntax of survey.syntax) {
    const { position } = syntax.unb;
    const ofUnb = [...testIndicator(syntax.unb, testInterchanges), ...ofParty(syntax.unb, options.inboxOf)];
    if (!seen.has(position) && notices.length < MAX_TEST_NOTICES) notices.push(...ofUnb);
    const fault = syntax.fault ?? splitter.refusals.get(position) ?? mismatches.get(position);
    if (!hasError(ofUnb)) options.onSyntax?.({ ...syntax, fault });
    if (++count % REPORTS_PER_TURN === 0) await nextTurn();
  }
  if (notices.length > 0) yield { problems: notices, vorgaenge: [] };
}

/** The envelope is judged on arrival only: a Vorgang that was accepted once stays in force when it is read again. */
function readArriving(raw: RawVorgang, options: ReadOptions, tests: TestInterchanges): ReadVorgang {
  const read = readVorgang(raw, options);
  const ofEnvelope = [
    ...testIndicator(raw.header.segments[0]!, tests),
    ...ofParty(raw.header.segments[0]!, options.inboxOf),
    ...inForceOn(raw.header, read.nachrichtendatum),
    ...sameParties(raw, read),
  ];
  read.problems.unshift(...ofEnvelope);
  if (hasError(ofEnvelope)) read.statement = undefined;
  return read;
}

/** Reads a `source` that `readFile` gave. Its segments are counted as if it stood first in its message. */
export function rereadVorgang(source: VorgangSource, options: VorgangOptions): ReadVorgang {
  return readVorgang(parseSource(source), options);
}

export function parseSource({ una, header, text }: VorgangSource): RawVorgang {
  const service = parseServiceString(una);
  const headerSegments = parseFragment(header, una);
  const [first, ...rest] = parseFragment(text, una, headerSegments.length + 1);
  const unh = headerSegments.find(({ tag }) => tag === 'UNH');
  const type = unh && messageTypeOf(unh);
  if (!service || !first || !type || 'severity' in type) throw new Error('This is not the source of a Vorgang.');
  return { header: readHeader(type, headerSegments, service), segments: [first, ...rest] };
}
