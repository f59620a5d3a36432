import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { inChunks, interchangeOf, readEdifact as read } from '../../test/support/edifact.js';
import { fragmentOf, parseFragment } from './fragment.js';
import { readSegments } from './read-segments.js';
import { component } from './segment.js';
import { surveyEdifact } from './survey.js';

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const named = (name: string, options = {}) => interchangeOf([`NAD+Z09+++${name}`], options);
const nameIn = ({ body }: Awaited<ReturnType<typeof read>>) => component(body[0]!, 3);

describe('release characters', () => {
  test('a released release character does not release the separator after it', async () => {
    const { body, problems } = await read(interchangeOf(['NAD+Z09+++Wer??:Max::::Z02']));
    expect(body[0]!.elements).toEqual([['Z09'], [''], [''], ['Wer?', 'Max', '', '', '', 'Z02']]);
    expect(problems).toEqual([]);
  });

  test.each([
    ['Ende??', 'Ende?'],
    ["O?'Neill", "O'Neill"],
    ["???'??", "?'?"],
    ['A?+B?:C', 'A+B:C'],
  ])('%s is %s, and the next segment stands alone', async (written, value) => {
    const result = await read(interchangeOf([`NAD+Z09+++${written}`, 'RFF+Z13:55126']));
    expect(nameIn(result)).toBe(value);
    expect(result.body[1]).toMatchObject({ tag: 'RFF', elements: [['Z13', '55126']], position: 4 });
    expect(result.problems).toEqual([]);
  });

  test('one that releases nothing is dropped, but not in silence', async () => {
    const result = await read(named('M?ller'));
    expect(nameIn(result)).toBe('Mller');
    expect(result.problems).toMatchObject([{ code: 'NEEDLESS_RELEASE', severity: 'WARNING', segment: 3 }]);
  });

  test('an apostrophe that is not released is located, with the cure', async () => {
    const { problems, segments } = await read(named("O'Neill"));
    expect(problems[0]).toMatchObject({ code: 'INVALID_SEGMENT', segment: 4, message: expect.stringContaining("?'") });
    expect(segments).toEqual([]);
  });
});

describe('encodings', () => {
  const text = named('Müller');

  test.each([
    ['Latin-1', latin1(text)],
    ['UTF-8 under UNOW', Buffer.from(named('Müller', { syntax: 'UNOW' }))],
    ['a string', text],
    ['a string with the dots apart', text.normalize('NFD')],
  ])('Müller in %s, without a warning', async (_, input) => {
    const result = await read(input);
    expect([nameIn(result), result.problems]).toEqual(['Müller', []]);
  });

  test.each([
    ['UTF-8 under UNOC', Buffer.from(text)],
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
    ['UTF-8 with the dots apart', Buffer.from(text.normalize('NFD'))],
    ['UTF-16 from Notepad', utf16(`\ufeff${text}`)],
    ['UTF-16, big-endian', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a BOM', utf16(text)],
    ['Latin-1 under UNOW', latin1(named('Müller', { syntax: 'UNOW' }))],
  ])('Müller in %s, with a warning', async (_, bytes) => {
    for (const input of [bytes, inChunks(bytes, 1), gzipSync(bytes)]) {
      const result = await read(input);
      expect(nameIn(result)).toBe('Müller');
      expect(result.problems).toMatchObject([{ code: 'UNEXPECTED_ENCODING', severity: 'WARNING' }]);
    }
  });

  test('Windows-1252 keeps its quotation marks and its euro sign', async () => {
    const result = await read(latin1(named('\x84Caf\xe9\x93 \x80')));
    expect([nameIn(result), result.codes]).toEqual(['„Café“ €', ['UNEXPECTED_ENCODING']]);
  });

  test.each(['ß', 'Ä', 'Größe', 'Fuß\xa0Jörg', 'ÿþ', '5 m²'])(
    '%s alone is taken for no foreign code page',
    async (name) => {
      for (const bytes of [latin1(named(name)), Buffer.from(named(name))]) expect(nameIn(await read(bytes))).toBe(name);
    },
  );

  test('one byte of Latin-1 after much UTF-8 is not lost, and the ü of DOS is refused', async () => {
    const mixed = await read(latin1(interchangeOf([...Array(5000).fill('FTX+\xc3\xbc'), 'FTX+Jörg'])));
    expect([component(mixed.body.at(-1)!, 0), mixed.codes]).toEqual(['Jörg', ['GARBLED_TEXT']]);
    expect((await read(latin1(named('M\x81ller')))).codes).toContain('INVALID_CHARACTER');
  });

  test('each interchange of a file has its own encoding', async () => {
    const { body } = await read(Buffer.concat([latin1(text), Buffer.from(`\ufeff${text}`), latin1(text)]));
    expect(body.map((nad) => component(nad, 3))).toEqual(['Müller', 'Müller', 'Müller']);
  });

  test.each([
    ['Latin-1 that a client read as UTF-8', latin1(text).toString('utf8')],
    ['UTF-8 that a client read as Latin-1', Buffer.from(text).toString('latin1')],
    ['UTF-8 encoded twice', Buffer.from(Buffer.from(text).toString('latin1'))],
    ['UTF-8 mixed into Latin-1', latin1(named('M\xc3\xbcller:J\xf6rg'))],
  ])('%s is pointed out', async (_, input) => {
    expect((await read(input)).problems).toContainEqual(expect.objectContaining({ code: 'GARBLED_TEXT', segment: 3 }));
  });

  test('another character set is refused only where it matters', async () => {
    expect((await read(latin1(named('Müller', { syntax: 'UNOD' })))).codes).toEqual(['UNSUPPORTED_CHARSET']);
    expect((await read(latin1(named('Meier', { syntax: 'UNOD' })))).codes).toEqual([]);
  });

  test.each([
    ['A\0B', 'U+0000'],
    ['A\x1b[2J', 'U+001B'],
    ['A\ud800', 'U+D800'],
  ])('%j never reaches a database or a terminal', async (name, codePoint) => {
    const { problems, segments } = await read(named(name));
    expect(problems).toMatchObject([{ code: 'INVALID_CHARACTER', message: expect.stringContaining(codePoint) }]);
    expect(segments).toEqual([]);
  });

  test('a tab is a space', async () => {
    const result = await read(named('A\tB'));
    expect([nameIn(result), result.codes]).toEqual(['A B', ['TAB_REPLACED']]);
  });
});

describe('layout', () => {
  const oneLine = interchangeOf(['DTM+137:202607011200?+00:303', 'NAD+Z09+++Müller?+Söhne??']);
  const wrap = (width: number) => oneLine.replace(new RegExp(`.{${width}}`, 'g'), '$&\r\n');

  test.each([
    ['CRLF after each segment', oneLine.replaceAll("'", "'\r\n")],
    ['CR alone', oneLine.replaceAll("'", "'\r")],
    ['indentation and trailing blanks', oneLine.replaceAll("'", "'  \n\t")],
    ['a hard wrap every 80 characters', wrap(80)],
    ['a wrap between ? and +', oneLine.replaceAll('?+', '?\r\n+')],
    ['a wrap after every character', wrap(1)],
    ['blank lines around it', `\n\n${oneLine}\r\n\r\n`],
    ['Ctrl-Z at the end', `${oneLine}\r\n\x1a`],
    ['NUL padding', `${oneLine}\0\0\0\0\0`],
  ])('%s reads as the one-line file', async (_, text) => {
    const result = await read(latin1(text));
    expect(result.body.map(({ elements }) => elements)).toEqual([
      [['137', '202607011200+00', '303']],
      [['Z09'], [''], [''], ['Müller+Söhne?']],
    ]);
    expect(result).toEqual(await read(latin1(oneLine)));
  });

  test('a wrap may fall between the bytes of a UTF-8 character', async () => {
    expect(nameIn(await read(latin1(named('M\xc3\r\n\xbcller'))))).toBe('Müller');
  });
});

describe('service characters', () => {
  test('a decimal comma is declared by the UNA, and its digits stay as they are', async () => {
    const { body, interchanges } = await read(interchangeOf(['QTY+Z43:11,5:KWT'], { una: "UNA:+,? '" }));
    expect([component(body[0]!, 0, 1), interchanges[0]!.service.decimalMark]).toEqual(['11,5', ',']);
  });

  test('without a UNA the defaults hold, and LEUNA+ is data', async () => {
    const { body, problems } = await read(interchangeOf(['NAD+DP+++++LEUNA++06237', 'QTY+Z43:11.5:KWT'], { una: '' }));
    expect([component(body[0]!, 5), component(body[1]!, 0, 1), problems]).toEqual(['LEUNA', '11.5', []]);
  });

  test('other separators make the usual ones data', async () => {
    const text = "UNA|*.\\ ~UNB*UNOC|3*A*B**R~UNH*M*X~QTY*Z43|11.5|KWT~FTX*a+b:c'd?\\~e~UNT*4*M~UNZ*1*R~";
    const { body, problems } = await read(text);
    expect(body.map(({ elements }) => elements)).toEqual([[['Z43', '11.5', 'KWT']], [["a+b:c'd?~e"]]]);
    expect(problems).toEqual([]);
    expect(parseFragment(fragmentOf(body), 'UNA|*.\\ ~', 3)).toEqual(body);
  });

  test('a blank in place of the release character means that there is none', async () => {
    expect(nameIn(await read(named('Wer? Ich?', { una: "UNA:+.  '" })))).toBe('Wer? Ich?');
  });

  test.each(["UNA:+.?'", "UNA::.? '", "UNA:+;? '", "UNAA+.? '"])('%s is no service string', async (una) => {
    expect(await read(named('Meier', { una }))).toMatchObject({ codes: ['INVALID_UNA'], segments: [] });
  });
});

describe('many in one file', () => {
  test('each interchange has its own UNA or none, and positions run on', async () => {
    const second = 'UNA|*.\\ ~UNB*UNOC|3*A*B**R~UNH*M*X~IDE*24*B~UNT*3*M~UNZ*1*R~';
    const first = interchangeOf(['IDE+24+A'], { una: "UNA:+,? '" });
    const { body, interchanges } = await read(first + second + interchangeOf(['IDE+24+C'], { una: '' }));
    expect(body.map((ide) => `${component(ide, 1)}${ide.position}`)).toEqual(['A3', 'B8', 'C13']);
    expect(interchanges.map(({ service }) => service.una)).toEqual(["UNA:+,? '", 'UNA|*.\\ ~', "UNA:+.? '"]);
  });

  test('several messages with many Vorgänge are all read', async () => {
    const numbers = Array.from({ length: 10_000 }, (_, index) => `V${index}`);
    const message = (id: string) => `UNH+${id}+X'${numbers.map((nr) => `IDE+24+${nr}'`).join('')}UNT+10002+${id}'`;
    const { body, problems } = await read(`UNB+UNOC:3+A+B++R'${message('1')}${message('2')}UNZ+2+R'`);
    expect(body.map((ide) => component(ide, 1))).toEqual([...numbers, ...numbers]);
    expect(problems).toEqual([]);
  });

  test('a broken interchange takes none of its neighbours with it', async () => {
    const broken = interchangeOf(['IDE+24+B']).replace("UNZ+1+R1'", '');
    const { body, codes } = await read(interchangeOf(['IDE+24+A']) + broken + interchangeOf(['IDE+24+C']));
    expect([body.map((ide) => component(ide, 1)), codes]).toEqual([['A', 'C'], ['TRUNCATED_INTERCHANGE']]);
  });

  test('a long line comes in small batches, and other work gets a turn between them', async () => {
    const input = latin1(interchangeOf(Array(100_000).fill('RFF+Z13:55126')));
    const survey = await surveyEdifact(input);
    let sinceTurn = 0;
    let most = 0;
    let total = 0;
    for await (const { segments } of readSegments(input, survey)) {
      most = Math.max(most, (sinceTurn += segments.length));
      total += segments.length;
      setImmediate(() => (sinceTurn = 0));
    }
    expect(total).toBe(100_004);
    expect(most).toBeLessThan(10_000);
  });
});
