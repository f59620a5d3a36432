import { expect, test } from 'vitest';
import { formatInstant, parseInstant } from '../../domain/time.js';
import { aperakDue, rueckmeldungDue } from './frist-rules.js';
import { DEFAULT_CLEARING } from './settings.js';

test.each([
  ['55616', '2026-07-03T23:30:00+02:00', '2026-07-04T00:15:00+02:00'],
  ['55616', '2026-07-04T00:30:00+02:00', '2026-07-05T12:00:00+02:00'],
  ['21047', '2026-07-03T09:00:00+02:00', '2026-07-06T12:00:00+02:00'],
])('the APERAK for a %s of %s is due at %s', (pid, sent, due) => {
  expect(formatInstant(aperakDue(pid, parseInstant(sent)!))).toBe(due);
});

test('the setting counts for Stammdaten, and never for Abrechnungsdaten', () => {
  const settings = { ...DEFAULT_CLEARING, rueckmeldungWerktage: 5 };
  const due = (pid: string) =>
    formatInstant(rueckmeldungDue(pid, parseInstant('2026-07-06T09:00:00+02:00')!, settings));
  expect([due('55616'), due('55126')]).toEqual(['2026-07-14T00:00:00+02:00', '2026-07-09T00:00:00+02:00']);
});
