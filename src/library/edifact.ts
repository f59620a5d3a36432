import type { EdifactProblem } from '../edifact/problem.js';
import { readSegments } from '../edifact/read-segments.js';
import type { Segment } from '../edifact/segment.js';
import type { EdifactInput } from '../edifact/source.js';
import { surveyEdifact, type SurveyOptions } from '../edifact/survey.js';

export { component } from '../edifact/segment.js';
export { writeInterchange } from '../edifact/write-interchange.js';
export type { InterchangeDraft, MessageDraft, SegmentDraft } from '../edifact/write-interchange.js';
export type { EdifactInput, EdifactProblem, Segment, SurveyOptions as EdifactOptions };

export interface EdifactFile {
  /** The faults in syntax and envelopes. An interchange with an ERROR gives no segments. */
  readonly problems: readonly EdifactProblem[];
  /** The segments of each sound interchange, from UNB to UNZ. Each call reads the input again. */
  segments(): AsyncGenerator<Segment>;
}

/** Checks the syntax and envelopes of a file of any message type, in bounded memory. No content makes it throw. */
export async function readEdifact(input: EdifactInput, options?: SurveyOptions): Promise<EdifactFile> {
  const survey = await surveyEdifact(input, options);
  return {
    problems: survey.problems,
    async *segments() {
      for await (const { segments } of readSegments(input, survey)) yield* segments;
    },
  };
}
