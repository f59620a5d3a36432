import { encodingWarning } from './encoding.js';
import { EnvelopeCheck, hasTag, type Interchange } from './envelope.js';
import { parseSegment } from './parse-segment.js';
import { error, quote, UnreadableFile, type EdifactProblem } from './problem.js';
import type { ServiceCharacters } from './service-string.js';
import { readText, type EdifactInput, type TextForm } from './source.js';
import { DEFAULT_MAX_SEGMENT_LENGTH, Splitter, type SegmentSink } from './splitter.js';
import { SyntaxReports } from './syntax-reports.js';

export interface Survey {
  readonly interchanges: readonly Interchange[];
  /** A report on each interchange. */
  readonly syntax: SyntaxReports;
  /** The problems of the file and of all its interchanges. An interchange that is not sound has an error among them. */
  readonly problems: readonly EdifactProblem[];
  /** The limit that the survey used, in characters. The second pass must count segments by the same one. */
  readonly maxSegmentLength: number;
}

export interface SurveyOptions {
  /** The most bytes that the file may hold, both packed and unpacked. */
  readonly maxBytes?: number;
  /** The most characters in a segment as written. A longer segment rejects its interchange. */
  readonly maxSegmentLength?: number;
}

const DEFAULT_MAX_BYTES = 1024 ** 3;
const MAX_INTERCHANGES = 100_000;
const MAX_PROBLEMS = 1000;

/**
 * The first of two passes over a file: which of its interchanges are sound, and how each is encoded. Both are known
 * only at an interchange's end. No content makes it throw; a failure of the source itself does.
 */
export async function surveyEdifact(input: EdifactInput, options: SurveyOptions = {}): Promise<Survey> {
  const { maxBytes = DEFAULT_MAX_BYTES, maxSegmentLength = DEFAULT_MAX_SEGMENT_LENGTH } = options;
  const surveyor = new Surveyor(maxSegmentLength);
  const splitter = new Splitter(surveyor, maxSegmentLength);
  try {
    for await (const { text, form } of readText(input, maxBytes)) {
      surveyor.form = form;
      splitter.push(text);
    }
    return surveyor.finish(splitter.unfinished);
  } catch (cause) {
    if (!(cause instanceof UnreadableFile)) throw cause;
    return {
      interchanges: [],
      syntax: new SyntaxReports(),
      problems: [error(cause.code, cause.message)],
      maxSegmentLength,
    };
  }
}

class Surveyor implements SegmentSink {
  form: TextForm = 'bytes';
  private readonly interchanges: Interchange[] = [];
  private readonly syntax = new SyntaxReports();
  private readonly problems: EdifactProblem[] = [];
  private readonly unlisted = { ERROR: 0, WARNING: 0 };
  private open: EnvelopeCheck | undefined;
  /** A UNA that still waits for its UNB. */
  private una: { text: string; valid: boolean } | undefined;
  private strayReported = false;

  constructor(private readonly maxSegmentLength: number) {}

  serviceString(text: string, valid: boolean): void {
    this.cutOff('');
    this.una = { text, valid };
  }

  segment(text: string, service: ServiceCharacters, position: number, plain: boolean): void {
    if (text.startsWith('UNB') && hasTag(text, service)) this.begin(text, service, position);
    else if (!this.open) this.stray(text, position);
    else if (this.open.add(text, position, plain)) this.close(this.open);
  }

  overlong(start: string, position: number): void {
    if (!this.open) return this.stray(start, position);
    const finding = `The segment ${quote(start)} is longer than ${this.maxSegmentLength} characters.`;
    this.open.reject('SEGMENT_TOO_LONG', `${finding} Check that the terminator is the one in the UNA.`, position);
  }

  finish(unfinished: string): Survey {
    if (this.open) this.cutOff(unfinished);
    else if (unfinished || this.una) this.endOutside(unfinished || (this.una?.text ?? ''));
    if (this.interchanges.length === 0 && this.problems.length === 0) {
      throw new UnreadableFile('EMPTY_FILE', 'The file is empty. Send an interchange, which begins with UNA or UNB.');
    }
    const { ERROR: errors, WARNING: warnings } = this.unlisted;
    if (errors + warnings > 0) {
      const message = `Another ${errors} errors and ${warnings} warnings are not listed.`;
      this.problems.push({ code: 'TOO_MANY_PROBLEMS', severity: errors > 0 ? 'ERROR' : 'WARNING', message });
    }
    const { interchanges, syntax, maxSegmentLength } = this;
    return { interchanges, syntax, problems: [...this.formWarnings(), ...this.problems], maxSegmentLength };
  }

  private formWarnings(): EdifactProblem[] {
    if (this.form === 'utf-16') return [encodingWarning('is UTF-16, and was read as that')];
    const told = this.problems.some(({ code }) => code === 'UNEXPECTED_ENCODING');
    return this.form === 'utf-8-bom' && !told ? [encodingWarning('begins with the byte order mark of UTF-8')] : [];
  }

  private begin(text: string, service: ServiceCharacters, position: number): void {
    this.cutOff('');
    if (this.interchanges.length >= MAX_INTERCHANGES) {
      throw new UnreadableFile(
        'FILE_TOO_LARGE',
        `The file holds more than ${MAX_INTERCHANGES} interchanges. Split it.`,
      );
    }
    const decoded = this.form !== 'bytes' && this.form !== 'utf-8-bom';
    this.open = new EnvelopeCheck(parseSegment(text, service, position), service, decoded);
    if (this.una?.valid === false) this.open.reject('INVALID_UNA', invalidUna(this.una.text), position);
    this.una = undefined;
    this.strayReported = false;
  }

  private cutOff(unfinished: string): void {
    if (!this.open) return;
    this.open.cutOff(unfinished);
    this.close(this.open);
  }

  private close(check: EnvelopeCheck): void {
    const { interchange, syntax, problems } = check.conclude();
    this.interchanges.push(interchange);
    this.syntax.add(syntax);
    for (const problem of problems) this.report(problem);
    this.open = undefined;
  }

  private endOutside(text: string): void {
    if (!/^(UN[AB]|UN?$)/.test(text) || this.una?.valid === false) return this.stray(text);
    const finding = `The file ends before a UNB is complete, at ${quote(text)}.`;
    this.report(error('TRUNCATED_INTERCHANGE', `${finding} Send it whole, with the terminator that its UNA names.`));
  }

  /** One problem stands for everything up to the next UNB. */
  private stray(text: string, position?: number): void {
    if (!this.strayReported) {
      const message = `${quote(text)} stands outside any interchange and was not read. Put it between UNB and UNZ.`;
      const badUna = this.una?.valid === false ? invalidUna(this.una.text) : undefined;
      this.report(badUna ? error('INVALID_UNA', badUna, position) : error('MISSING_UNB', message, position));
    }
    this.strayReported = true;
    this.una = undefined;
  }

  private report(problem: EdifactProblem): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(problem);
    else this.unlisted[problem.severity]++;
  }
}

function invalidUna(una: string): string {
  return `${quote(una)} is not a service string. It needs six characters that differ, as in "UNA:+.? '".`;
}
