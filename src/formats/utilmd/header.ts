import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { fragmentOf } from '../../edifact/fragment.js';
import { component, type Segment } from '../../edifact/segment.js';
import type { ServiceCharacters } from '../../edifact/service-string.js';
import type { MessageType } from './message-type.js';
import { readDate } from './read-date.js';
import { findSegment, readMpId } from './segments.js';

/** What all Vorgänge of one message share. */
export interface Header {
  type: MessageType;
  service: ServiceCharacters;
  /** The segments from the UNB up to the first Vorgang. */
  segments: readonly Segment[];
  text: string;
  /** The code in BGM DE1001, such as E03 for a change. */
  kategorie: string;
  dokumentennummer: string;
  sender?: MpId;
  recipient?: MpId;
  nachrichtendatum?: Instant;
  /** The header's problems, which each Vorgang of the message inherits. */
  problems: readonly Problem[];
}

export function readHeader(type: MessageType, segments: readonly Segment[], service: ServiceCharacters): Header {
  const problems: Problem[] = [];
  const required = (tag: string, qualifier: string, meaning: string): Segment | undefined => {
    const segment = findSegment(segments, tag, qualifier);
    if (!segment) {
      const message = `The message has no ${tag}+${qualifier}, which gives ${meaning}. Add it before the first ${type.opener}.`;
      problems.push(error('MISSING_SEGMENT', message, segments.find((each) => each.tag === 'UNH')?.position));
    }
    return segment;
  };
  const party = (qualifier: string, meaning: string): MpId | undefined => {
    const nad = required('NAD', qualifier, meaning);
    return nad && readMpId(nad, 1, problems);
  };
  const bgm = segments.find((segment) => segment.tag === 'BGM');
  const dtm = required('DTM', '137', 'its Nachrichtendatum');
  return {
    type,
    service,
    segments,
    text: fragmentOf(segments),
    kategorie: bgm ? component(bgm, 0) : '',
    dokumentennummer: bgm ? component(bgm, 1) : '',
    nachrichtendatum: dtm && readDate(dtm, problems),
    sender: party('MS', 'its sender'),
    recipient: party('MR', 'its recipient'),
    problems,
  };
}
