import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { inChunks, interchangeOf, readEdifact as read } from '../../test/support/edifact.js';
import { surveyEdifact } from './survey.js';

const sound = interchangeOf(['BGM+E03+1', 'IDE+24+A']);

describe('the envelope', () => {
  test.each([
    ['UNT+4+M1', 'UNT+5+M1', 'UNT_COUNT_MISMATCH', 5, /counts 5 segments.* has 4/],
    ['UNT+4+M1', 'UNT++M1', 'UNT_COUNT_MISMATCH', 5, /counts "" segments.* has 4/],
    ['UNT+4+M1', 'UNT+4+M2', 'UNT_REFERENCE_MISMATCH', 5, /"M2".*"M1"/],
    ['UNZ+1+R1', 'UNZ+2+R1', 'UNZ_COUNT_MISMATCH', 6, /counts 2 messages.* has 1/],
    ['UNZ+1+R1', 'UNZ+1+R2', 'UNZ_REFERENCE_MISMATCH', 6, /"R2".*"R1"/],
    ["UNT+4+M1'", '', 'MISSING_UNT', 5, /"M1" from segment 2/],
    ['UNH+', "BGM+E03'UNH+", 'MISSING_UNH', 2, /BGM\+E03/],
    ['UNH+', "UNG+X'UNH+", 'UNSUPPORTED_GROUP', 2, /UNG/],
    ['BGM+', 'bgm+', 'INVALID_SEGMENT', 3, /bgm\+E03/],
    ['IDE+24+A', `IDE+24+${"A?'".repeat(50_000)}`, 'SEGMENT_TOO_LONG', 4, /16384/],
  ])('a fault at %s rejects the interchange (%#)', async (from, to, code, segment, message) => {
    const { problems, segments } = await read(sound.replace(from, to));
    expect(problems).toEqual([{ code, severity: 'ERROR', segment, message: expect.stringMatching(message) }]);
    expect(segments).toEqual([]);
  });

  test('a file that is cut off anywhere says so, and gives nothing', async () => {
    for (let length = 1; length < sound.length; length++) {
      expect(await read(sound.slice(0, length))).toMatchObject({ codes: ['TRUNCATED_INTERCHANGE'], segments: [] });
    }
  });

  test.each(['{{date}}:{{time}}', '260230:2561', ''])('a UNB date of %j does no harm', async (date) => {
    const { problems, body } = await read(sound.replace('260701:1200+R1', `${date}+R1+++`));
    expect([problems, body.length]).toEqual([[], 2]);
  });

  test('a message without an envelope, and text after one, are pointed out', async () => {
    expect(await read("UNH+M1+X'UNT+2+M1'")).toMatchObject({ codes: ['MISSING_UNB'], segments: [] });
    expect(await read(`${sound}Regards`)).toMatchObject({ codes: ['MISSING_UNB'], body: { length: 2 } });
  });

  test('an interchange without a message is a warning', async () => {
    const { problems } = await read("UNB+UNOC:3+A+B++R'UNZ+0+R'");
    expect(problems).toMatchObject([{ code: 'EMPTY_INTERCHANGE', severity: 'WARNING' }]);
  });

  test('the list of problems has an end', async () => {
    const { problems } = await read(sound.replace('UNZ+1', 'UNZ+2').repeat(1200));
    expect(problems).toHaveLength(1001);
    expect(problems.at(-1)).toMatchObject({ severity: 'ERROR', message: expect.stringContaining('200 errors') });
  });
});

describe('what is no interchange', () => {
  test.each([
    ['a PDF', '%PDF-1.7\n%\xe2\xe3'],
    ['a ZIP archive', 'PK\x03\x04\x14\0'],
    ['a tar archive', `${'UNB-July.edi'.padEnd(257, '\0')}ustar\x0000`],
    ['XML', '\xef\xbb\xbf<?xml version="1.0"?>'],
    ['JSON', JSON.stringify({ edifact: sound })],
    ['Base64', btoa(sound)],
    ['a table (CSV)', 'MaLo;Datum\r\n41373559241;01.07.2026\r\n'],
    ['a gzip inside a gzip', gzipSync(gzipSync(sound)).toString('latin1')],
    ['it begins with "Dear', 'Dear colleagues'],
  ])('the refusal says: %s', async (name, bytes) => {
    const { problems } = await read(Buffer.from(bytes, 'latin1'));
    expect(problems).toMatchObject([{ code: 'NOT_EDIFACT', message: expect.stringContaining(name) }]);
  });

  test('a name is not taken for the mark of a tar archive, wherever it stands', async () => {
    for (let padding = 100; padding < 200; padding++) {
      expect((await read(interchangeOf([`FTX+${'x'.repeat(padding)}Mustard`]))).codes).toEqual([]);
    }
  });

  test.each([[''], [Buffer.alloc(0)], [' \r\n'], [Buffer.from('\ufeff')], [gzipSync('')]])(
    '%j is empty',
    async (input) => {
      expect((await read(input)).codes).toEqual(['EMPTY_FILE']);
    },
  );

  test('a source that fails is not blamed on the file', async () => {
    const failing = function* () {
      yield gzipSync(sound, { level: 0 }).subarray(0, 50);
      throw new Error('disk gone');
    };
    await expect(surveyEdifact(failing)).rejects.toThrow('disk gone');
  });
});

describe('gzip and size', () => {
  test('a gzip is unpacked', async () => {
    expect(await read(inChunks(gzipSync(sound), 7))).toEqual(await read(Buffer.from(sound)));
  });

  test('a gzip that is cut off gives nothing, even where the text is whole', async () => {
    expect(await read(gzipSync(sound).subarray(0, -4))).toMatchObject({ codes: ['BROKEN_GZIP'], segments: [] });
  });

  test('the limit holds to the byte, packed or not', async () => {
    const padded = sound.padEnd(100_000);
    for (const input of [padded, Buffer.from(padded), gzipSync(padded)]) {
      expect((await read(input, { maxBytes: 100_000 })).codes).toEqual([]);
      expect(await read(input, { maxBytes: 99_999 })).toMatchObject({ codes: ['FILE_TOO_LARGE'], segments: [] });
    }
  });

  test('an endless source is left and closed at the limit', async () => {
    let closed = false;
    const endless = function* () {
      try {
        for (;;) yield Buffer.from(sound);
      } finally {
        closed = true;
      }
    };
    expect([(await read(endless, { maxBytes: 10_000 })).codes, closed]).toEqual([['FILE_TOO_LARGE'], true]);
  });
});
