import type { Instant } from '../../../domain/period.js';
import { warning, type Problem } from '../../../domain/problem.js';
import { describeInstant, parseInstant } from '../../../domain/time.js';
import { quote } from '../../../edifact/problem.js';
import { component } from '../../../edifact/segment.js';
import { FORMAT_VERSIONS, MESSAGE_TYPES } from '../../../katalog/versions.js';
import type { Header } from '../header.js';
import { versionInForce } from '../version-in-force.js';

const OLDEST_UTILMD_FROM = parseInstant(MESSAGE_TYPES.UTILMD.inForceFrom[FORMAT_VERSIONS[0]!])!;

/** The hub reads a message by the version that it names, but another recipient may refuse one that is not in force. */
export function inForceOn({ type: { name }, segments }: Header, nachrichtendatum: Instant | undefined): Problem[] {
  if (nachrichtendatum === undefined || name === 'PARTIN') return [];
  const unh = segments[1]!;
  const given = component(unh, 1, 4);
  const inForce = versionInForce(name, nachrichtendatum);
  // Only for UTILMD does the catalogue know since when the oldest version has been in force.
  const tooEarly = name === 'UTILMD' && nachrichtendatum < OLDEST_UTILMD_FROM;
  if (given === inForce && !tooEarly) return [];
  const finding = `${name} ${quote(given)} is not in force on its Nachrichtendatum, ${describeInstant(nachrichtendatum)}.`;
  const advice = tooEarly
    ? `${inForce} came into force on ${describeInstant(OLDEST_UTILMD_FROM)}. Check the date.`
    : `Write ${inForce}, or check the date.`;
  return [warning('VERSION_NOT_IN_FORCE', `${finding} ${advice}`, unh.position)];
}
