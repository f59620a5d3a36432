import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { checkValue } from '../../domain/value-rules/check-value.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import { CASES } from './codes/cases.js';
import { GERMAN } from './codes/index.js';
import { language } from './language.js';
import { describeProblem, problemsAt } from './problems.js';

afterEach(() => language.set('de'));

const src = new URL('../../', import.meta.url);
const source = readdirSync(src, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts') && !/\.test\.|^(web|cli|katalog)\b/.test(path))
  .concat('katalog/spelled-texts.ts', 'katalog/stammdaten/prognose.ts', 'web/hub/client.ts')
  .map((path) => ({ path, text: readFileSync(new URL(path, src), 'utf8') }));
const all = source.map(({ text }) => text).join('\n');
const caught = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]!);

test('every code in the source of the hub has a German text in src/web/text/codes, and no text is left over', () => {
  // A code is a constant that is given to what makes a problem, or any constant with an underscore that is nothing else.
  const given = caught(all, /(?:rror|arning|[rR]efus\w+|Unreadable\w*|warn)\(\s*(?:[\w.]+,\s*)?'([A-Z_]{5,})',/g);
  const enums = new Set(caught(readFileSync(new URL('../schema/schema.graphql', src), 'utf8'), /^ {2}([A-Z_]+)\b/gm));
  const others = /^(HUB_|ERR_|DATABASE_URL|SQL_ASCII|.._SZR|BILDUNG_NACH_ENWG|NO_PROGNOSEGRUNDLAGE|TWO_SUPPLIERS)/;
  const constants = source
    .filter(({ path }) => !/^formats.bo4e/.test(path))
    .flatMap(({ text }) => caught(text, /'([A-Z]{2,}(?:_[A-Z]+)+)'/g))
    .filter((name) => !enums.has(name) && !others.test(name));
  expect(given.length).toBeGreaterThan(300);
  expect([...new Set([...given, ...constants])].filter((code) => !GERMAN.has(code))).toEqual([]);
  expect([...GERMAN.keys(), ...Object.keys(CASES)].filter((code) => !all.includes(`'${code}'`))).toEqual([]);
});

test('each text says what is wrong and what to do, without a setting or a path', () => {
  const texts = [...GERMAN.values(), ...Object.values(CASES).flatMap((cases) => cases.map(([, text]) => text))];
  expect(texts.filter((text) => !/^.+\. .+\.$/.test(text) || /_|\[|\b[a-z]{2,}[A-Z]/.test(text))).toEqual([]);
});

test('the words by which a case is known still stand in the source', () => {
  const lost = Object.values(CASES)
    .flat()
    .filter(([{ source: pattern }]) => {
      // The check of a value puts "must be" before the words of the value's type.
      const phrases = pattern.replace(/\\.|^must be (?=\w)/g, '|').match(/[A-Za-zäü][A-Za-zäü -]{2,}[a-zA-Z]/g)!;
      return !phrases.some((phrase) => all.includes(phrase.trim()));
    });
  expect(lost).toEqual([]);
});

test('a wrong value marks its field, and the record around it names that field', () => {
  const path = 'zeitscheiben[0].marktlokation.anschrift';
  const { problems } = checkValue(
    findStammdatum('MARKTLOKATION', 'anschrift')!.type,
    { postleitzahl: '123', ort: 'A' },
    path,
  );
  const text = 'Eine deutsche Postleitzahl hat fünf Ziffern. Berichtigen Sie sie, oder geben Sie das Land an.';
  expect(problemsAt(problems, `${path}.postleitzahl`)).toBe(text);
  expect(problemsAt(problems, path)).toBe(`PLZ: ${text}`);
  expect(problemsAt(problems, `${path}.ort`)).toBeUndefined();
  expect(problemsAt(problems, `${path}.post`)).toBeUndefined();
  expect(problemsAt([{ ...problems[0]!, severity: 'WARNING' }], path)).toBeUndefined();
  expect(describeProblem(problems[0]!)).toBe(`PLZ: ${text} (Angabe: „123“)`);
  language.set('en');
  expect(describeProblem(problems[0]!)).toMatch(/^Post\w* ?code: It must be five digits/);
});

test.each([
  [
    'MISSING_MUSS',
    'The AHB requires spannungsebene, which is missing from 2026-01-01 until 2026-07-01. Push it.',
    '(Stammdatum: Spannungsebene; Datum: 01.01.2026 → 01.07.2026)',
  ],
  [
    'NOT_RESPONSIBLE',
    'As far as the hub knows, 9900000000110 is not the Verantwortlicher for this at 10000000025 at any time in these periods. The responsible role for bilanzkreis is NB.',
    '(Stammdatum: Bilanzkreis; Lokation: 10000000025; Marktpartner: 9900000000110; Zuständige Rolle: NB)',
  ],
  [
    'VORLAUFFRIST',
    'from: A request for 2026-11-02 had to be sent by 2026-10-29. The earliest date is now 2026-11-04.',
    'Beginn: Die Vorlauffrist ist nicht eingehalten. Der früheste Termin ist jetzt der 04.11.2026.',
  ],
  [
    'INVALID_DATE',
    '"31.02.26" is no day. Write a date as 01.07.2026 or 2026-07-01.',
    'Prüfen Sie Tag, Monat und Jahr. (Angabe: „31.02.26“)',
  ],
  [
    'INVALID_VALUE',
    'zeitscheiben[0].messlokation.zaehler[1].tarifanzahl must be one of EINTARIF, ZWEITARIF, but is "X".',
    '(Eintrag 2): Dieser Wert ist hier nicht zulässig. Möglich ist: Eintarif, Zweitarif. (Angabe: „X“)',
  ],
  [
    'KEPT_BACK',
    'This 55109 is about a supply that has not begun, and may go no earlier than 2026-10-30T19:00:00+01:00 (GPKE Teil 2, 2.1.2).',
    'nicht vor dem 30.10.2026 19:00',
  ],
  ['OF_A_LATER_HUB', 'Something new. Do this.', 'Something new. Do this.'],
])('%s keeps its particulars in German', (code, message, text) => {
  expect(describeProblem({ code, message })).toContain(text);
});
