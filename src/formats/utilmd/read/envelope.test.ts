import { describe, expect, test } from 'vitest';
import { interchange, LF, maloId, message, NB, OTHER, readAll } from '../../../../test/support/utilmd-reader.js';
import { rereadVorgang } from './read-file.js';

const date = '202611020800?+00:303';
const withBody = (type: string, body: string[], on = date) => interchange(message(body, { type, date: on }));
const utilmd = (version: string, on?: string) =>
  withBody(`UTILMD:D:11A:UN:${version}`, ['IDE+24+V1', `LOC+Z16+${maloId(1)}`, 'RFF+Z13:55001'], on);
const iftsta = (version: string, on?: string) => withBody(`IFTSTA:D:18A:UN:${version}`, ['CNI+1', 'RFF+Z13:21033'], on);
const aperak = (version: string) =>
  withBody(`APERAK:D:07B:UN:${version}`, ['RFF+ACE:R0']).replace('BGM+E03', 'BGM+312');
const contrl = (version: string) =>
  interchange([`UNH+M+CONTRL:D:3:UN:${version}`, `UCI+R0+${LF}:500+${NB}:500+7`, 'UNT+3+M']);

const SOUND = { UTILMD: utilmd('S2.2'), IFTSTA: iftsta('2.1'), APERAK: aperak('2.2'), CONTRL: contrl('2.0b') };
const flagged = (text: string, indicator = '1') => text.replace("+R'UNH", `+R++++++${indicator}'UNH`);

async function found(text: string, options = {}) {
  const { problems, vorgaenge } = await readAll(text, options);
  const all = [...problems, ...vorgaenge.flatMap((one) => one.problems)];
  return [...all.map(({ severity, code }) => `${severity} ${code}`), ...vorgaenge.map((one) => Boolean(one.statement))];
}

describe.each(Object.entries(SOUND))('%s', (_, text) => {
  test('that is marked as a test is refused, warned of or taken', async () => {
    expect(await found(text, { testInterchanges: 'reject' })).toEqual([true]);
    expect(await found(flagged(text, '0'), { testInterchanges: 'reject' })).toEqual([true]);
    expect(await found(flagged(text), { testInterchanges: 'reject' })).toEqual(['ERROR TEST_INTERCHANGE', false]);
    expect(await found(flagged(text))).toEqual(['WARNING TEST_INTERCHANGE', true]);
    expect(await found(flagged(text), { testInterchanges: 'accept' })).toEqual([true]);
  });

  test('that is marked as a test and broken is told as both, and has no syntax report to answer', async () => {
    const reports: unknown[] = [];
    const options = { testInterchanges: 'reject', onSyntax: (report: unknown) => reports.push(report) };
    const broken = flagged(text).replace('UNZ+1', 'UNZ+2');
    expect(await found(broken, options)).toEqual(['ERROR UNZ_COUNT_MISMATCH', 'ERROR TEST_INTERCHANGE']);
    expect(reports).toEqual([]);
  });

  test.each([NB, LF])('whose UNB has another party in place of %s is refused on arrival only', async (party) => {
    const forged = text.replace(`${party}:500`, `${OTHER}:500`);
    expect(await found(forged)).toEqual(['ERROR ENVELOPE_MISMATCH', false]);
    const { source, problems } = (await readAll(flagged(forged))).vorgaenge[0]!;
    expect(problems[1]!.message).toMatch(new RegExp(`${OTHER}.*${party}`));
    expect(rereadVorgang(source, { idCheck: 'warn' })).toMatchObject({ problems: [], statement: expect.anything() });
  });
});

test.each([
  ['UTILMD S2.1 in the last minute of September 2026', utilmd('S2.1', '202609302159?+00:303'), false],
  ['UTILMD S2.1 at German midnight on 1 October 2026', utilmd('S2.1', '202609302200?+00:303'), true],
  ['UTILMD S2.2 in the last minute of September 2026', utilmd('S2.2', '202609302159?+00:303'), true],
  ['UTILMD S2.1 before 6 June 2025', utilmd('S2.1', '202506051200?+00:303'), true],
  ['IFTSTA 2.0g in June 2026', iftsta('2.0g', '202606010800?+00:303'), false],
  ['IFTSTA 2.0g in November 2026', iftsta('2.0g'), true],
  ['IFTSTA without a version', iftsta(''), true],
  ['APERAK 2.1i in November 2026', aperak('2.1i'), true],
  ['CONTRL 2.0a', contrl('2.0a'), true],
])('the version of %s', async (_, text, warned) => {
  expect(await found(text)).toEqual([...(warned ? ['WARNING VERSION_NOT_IN_FORCE'] : []), true]);
});
