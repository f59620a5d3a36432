import { readSegments } from '../../src/edifact/read-segments.js';
import type { Segment } from '../../src/edifact/segment.js';
import type { EdifactInput } from '../../src/edifact/source.js';
import { surveyEdifact, type SurveyOptions } from '../../src/edifact/survey.js';

/** Both passes over a file. `body` is what stands inside its messages. */
export async function readEdifact(input: EdifactInput, options?: SurveyOptions) {
  const survey = await surveyEdifact(input, options);
  const segments: Segment[] = [];
  for await (const batch of readSegments(input, survey)) segments.push(...batch.segments);
  const body = segments.filter(({ tag }) => !['UNB', 'UNH', 'UNT', 'UNZ'].includes(tag));
  return { ...survey, codes: survey.problems.map(({ code }) => code), segments, body };
}

/** An interchange of one message around these segments, each given without its terminator. */
export function interchangeOf(segments: string[], { una = "UNA:+.? '", reference = 'R1', syntax = 'UNOC' } = {}) {
  const all = [
    `UNB+${syntax}:3+9900000000001:500+9900000000002:500+260701:1200+${reference}`,
    'UNH+M1+UTILMD:D:11A:UN:S2.2',
    ...segments,
    `UNT+${segments.length + 2}+M1`,
    `UNZ+1+${reference}`,
  ];
  return una + all.map((segment) => `${segment}'`).join('');
}

/** The bytes in chunks of one size, as a slow connection gives them. */
export const inChunks = (bytes: Uint8Array, size: number) =>
  function* () {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  };
