import { decodeSegment } from './encoding.js';
import type { Interchange } from './envelope.js';
import { parseSegment } from './parse-segment.js';
import type { Segment } from './segment.js';
import { readText, type EdifactInput } from './source.js';
import { Splitter, type SegmentSink } from './splitter.js';
import type { Survey } from './survey.js';

/** Consecutive segments of one interchange. A batch may end anywhere in a message. */
export interface SegmentBatch {
  readonly interchange: Interchange;
  readonly segments: Segment[];
}

/** The second pass over a file: the segments of its sound interchanges, each from UNB to UNZ. */
export async function* readSegments(input: EdifactInput, survey: Survey): AsyncGenerator<SegmentBatch> {
  const sound = survey.interchanges.filter((interchange) => interchange.sound);
  if (sound.length === 0) return;
  const batches: SegmentBatch[] = [];
  let batch: SegmentBatch | undefined;
  let index = 0;
  const sink: SegmentSink = {
    segment(text, service, position, plain, whole, offset) {
      const interchange = sound[index];
      if (!interchange || position < interchange.firstPosition) return;
      if (batch?.interchange !== interchange) batches.push((batch = { interchange, segments: [] }));
      batch.segments.push(
        plain
          ? parseSegment(text, service, position, whole, offset)
          : parseSegment(decodeSegment(text, interchange.encoding), service, position),
      );
      if (position === interchange.lastPosition) index++;
    },
  };
  const splitter = new Splitter(sink, survey.maxSegmentLength);
  // The survey has enforced the size limit.
  for await (const { text } of readText(input, Infinity)) {
    splitter.push(text);
    batch = undefined;
    yield* batches.splice(0);
    if (index === sound.length) return;
  }
  throw new Error('The file changed while it was being read.');
}
