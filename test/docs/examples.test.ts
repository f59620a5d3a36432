// Every fenced block of README.md and docs/ is run by a module of examples/, or has `<!-- not run: REASON -->` above it.
// The examples share one demo hub, in the order of this file. What they must give is told in seeds/README.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, parse, validate } from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as guides from './examples/guides.js';
import { blocks, lost, startHub, stopHub, untested } from './examples/harness.js';
import * as hub from './examples/hub.js';
import * as market from './examples/market.js';
import * as operations from './examples/operations.js';
import { root } from './manual.js';

beforeAll(() => startHub(operations.settings + market.serve));
afterAll(stopHub);

describe('the manual', () => {
  test('has each block that is run here, and marks all others', () => {
    expect(untested.map(({ section, text }) => `${section}: ${text.slice(0, 60)}`)).toEqual([]);
    expect(lost).toEqual([]);
  });

  test('has only GraphQL that the schema accepts, run or not', () => {
    const schema = buildSchema(readFileSync(join(root, 'schema/schema.graphql'), 'utf8'));
    for (const { section, language, text } of blocks) {
      if (language === 'graphql') expect(validate(schema, parse(text)), section).toEqual([]);
    }
  });
});

describe('reading the demo market', () => {
  hub.reading();
  market.reading();
  operations.reading();
});

describe('changing the demo market', () => {
  hub.changing();
  market.changing();
  guides.changing();
  hub.erasing();
});

describe('with the hub stopped', () => {
  operations.stopped();
  guides.stopped();
});

describe('going live on an empty hub', guides.goingLive);
