import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { readSegments } from '../../src/edifact/read-segments.js';
import type { Segment } from '../../src/edifact/segment.js';
import type { EdifactInput } from '../../src/edifact/source.js';
import { surveyEdifact } from '../../src/edifact/survey.js';
import { checkMessage } from '../../src/formats/utilmd/ahb/check.js';
import type { AhbFacts } from '../../src/formats/utilmd/ahb/model/facts.js';
import { problemOf, type Finding } from '../../src/formats/utilmd/ahb/model/finding.js';
import { AhbTables } from '../../src/formats/utilmd/ahb/tables.js';
import { sharedPath } from './shared.js';

let tables: AhbTables | undefined;

/** Use it inside `describeWithShared('ahb', ...)`, which skips where the tables are absent. */
export function sharedAhbTables() {
  if (!existsSync(sharedPath('ahb'))) throw new Error("Declare this test inside describeWithShared('ahb', ...).");
  return (tables ??= new AhbTables(sharedPath('ahb'), sharedPath('ahb-2610')));
}

/** The messages of a file, each from UNH to UNT. A file with a broken envelope fails the test. */
export async function messagesOf(input: EdifactInput) {
  const survey = await surveyEdifact(input);
  expect(survey.problems.filter(({ severity }) => severity === 'ERROR')).toEqual([]);
  const messages: { segments: Segment[]; decimalMark: string }[] = [];
  for await (const { interchange, segments } of readSegments(input, survey)) {
    for (const segment of segments) {
      if (segment.tag === 'UNH') messages.push({ segments: [], decimalMark: interchange.service.decimalMark });
      if (segment.tag !== 'UNB' && segment.tag !== 'UNZ') messages.at(-1)?.segments.push(segment);
    }
  }
  return messages;
}

export async function ahbFindingsOf(input: EdifactInput, facts: AhbFacts = {}): Promise<Finding[]> {
  const messages = await messagesOf(input);
  expect(messages.length, 'messages in the file').toBeGreaterThan(0);
  return messages.flatMap(
    ({ segments, decimalMark }) => checkMessage(sharedAhbTables(), segments, { decimalMark, facts }).findings,
  );
}

/** Asserts that a UTILMD, IFTSTA, APERAK or CONTRL interchange has a table, and no finding against it. */
export async function expectAhbConform(input: EdifactInput, facts: AhbFacts = {}) {
  const findings = await ahbFindingsOf(input, facts);
  expect(findings.map((finding) => `segment ${finding.segment}: ${problemOf(finding, 'warn').message}`)).toEqual([]);
}
