import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inChunks, interchangeOf, readEdifact as read } from '../../test/support/edifact.js';
import { fuzzOptions } from '../../test/support/fuzz.js';
import { fragmentOf, parseFragment } from './fragment.js';
import { component } from './segment.js';
import { writeInterchange } from './write-interchange.js';

const write = (elements: string[][]) =>
  writeInterchange({
    sender: { id: 'A', qualifier: '500' },
    recipient: { id: 'B', qualifier: '500' },
    reference: 'R',
    preparedAt: new Date(0),
    messages: [{ reference: 'M', type: ['X'], segments: [{ tag: 'FTX', elements }] }],
  });

const syntax = fc.constantFrom('?', "'", '+', ':', ' ', '??', 'UNA', 'UNB+', "'UNZ+1+R'", "UNA:+.? '");
const printable = fc.oneof(fc.integer({ min: 0x20, max: 0x7e }), fc.integer({ min: 0xa0, max: 0xff }));
const latin1Text = fc.string({
  unit: fc.oneof(
    syntax,
    printable.map((code) => String.fromCharCode(code)),
  ),
});

test('any Latin-1 text that is written, wrapped and read back in chunks is itself', async () => {
  const elements = fc.array(fc.array(latin1Text, { maxLength: 4 }), { maxLength: 4 });
  const size = fc.integer({ min: 1, max: 90 });
  const property = fc.asyncProperty(elements, size, size, async (given, width, chunkSize) => {
    const { bytes, problems } = write(given);
    fc.pre(!problems.some(({ code }) => code === 'AMBIGUOUS_ENCODING'));
    const wrapped = bytes.toString('latin1').replace(new RegExp(`.{${width}}`, 'g'), '$&\r\n');
    // The blanks push the file past the head, which the reader takes in one piece.
    const { body } = await read(inChunks(Buffer.from(' '.repeat(1024) + wrapped, 'latin1'), chunkSize));
    expect(body).toHaveLength(1);
    expect(given.map((values, i) => values.map((_, j) => component(body[0]!, i, j)))).toEqual(given);
  });
  await fc.assert(property, fuzzOptions(200));
});

test('any text at all is written so that it can be read, and is changed only with a warning', async () => {
  const property = fc.asyncProperty(fc.string({ unit: 'binary' }), async (text) => {
    const { bytes, problems } = write([[text]]);
    fc.pre(!problems.some(({ code }) => code === 'AMBIGUOUS_ENCODING'));
    const { body } = await read(bytes);
    expect(component(body[0]!, 0) === text).toBe(problems.length === 0);
  });
  await fc.assert(property, fuzzOptions(200));
});

const sample = [
  interchangeOf(['DTM+137:202607011200?+00:303', "NAD+Z09+++O?'Neill:M\xfcller??"]),
  'UNA|*,\\ ~UNB*UNOC|3*A*B**R~UNH*M*X~FTX*M\xc3\xbcller\\~~UNT*3*M~UNZ*1*R~',
  interchangeOf(['QTY+31:1.5:KWH'], { una: '' }),
].join('\r\n');
const noise = fc.oneof(
  syntax,
  fc.constantFrom('', '\n', '\t', '\0', '\xef\xbb\xbf', '\xc3', 'UNH+', 'UNT+', 'UNA:+.\xbc ', 'x'.repeat(17_000)),
  fc.uint8Array({ maxLength: 4 }).map((bytes) => String.fromCharCode(...bytes)),
);
const damaged = fc
  .array(fc.tuple(fc.nat(sample.length), fc.nat(9), noise), { minLength: 1, maxLength: 5 })
  .map((edits) => edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), sample))
  .map((text) => Buffer.from(text, 'latin1'));

test('a damaged file gives whole interchanges or errors, the same in any chunks', async () => {
  const property = fc.asyncProperty(damaged, fc.integer({ min: 1, max: 200 }), async (file, chunkSize) => {
    const bytes = Buffer.concat([Buffer.alloc(1024, ' '), file]);
    const result = await read(bytes);
    const sound = result.interchanges.filter((interchange) => interchange.sound);
    if (sound.length === 0 || sound.length < result.interchanges.length) {
      expect(result.problems.map(({ severity }) => severity)).toContain('ERROR');
    }
    for (const { message } of result.problems) expect(message).toMatch(/^[^\p{Cc}\p{Cs}]{10,900}$/u);
    for (const { firstPosition, lastPosition, service } of sound) {
      const own = result.segments.filter(({ position }) => position >= firstPosition && position <= lastPosition);
      expect([own[0]?.tag, own.at(-1)?.tag, own.length]).toEqual(['UNB', 'UNZ', lastPosition - firstPosition + 1]);
      expect(parseFragment(fragmentOf(own), service.una, firstPosition)).toEqual(own);
    }
    expect(await read(inChunks(bytes, chunkSize))).toEqual(result);
  });
  await fc.assert(property, fuzzOptions(400));
});

test('arbitrary bytes are refused, whatever they claim to be', async () => {
  const start = fc.constantFrom('', '\xff\xfe', '\xfe\xff', '\xef\xbb\xbf', '\x1f\x8b\x08', 'UNA', 'UNB+');
  const property = fc.asyncProperty(
    start,
    fc.uint8Array({ maxLength: 300 }),
    fc.boolean(),
    async (head, rest, pack) => {
      const bytes = Buffer.concat([Buffer.from(head, 'latin1'), rest]);
      const { problems, segments } = await read(pack ? gzipSync(bytes) : bytes);
      expect(problems.map(({ severity }) => severity)).toContain('ERROR');
      expect(segments).toEqual([]);
    },
  );
  await fc.assert(property, fuzzOptions(200));
});
