import { expect, test } from 'vitest';
import { textOf } from '../../../../test/support/values.js';
import type { Values } from '../../../domain/statement.js';
import { CHANGE_PIDS, changesAnsweredBy } from '../../../katalog/pids/change-pids.js';
import { writeValues, type WriteOptions } from './write-values.js';

function write(pid: string, values: Values, options: Partial<WriteOptions> = {}) {
  const [objekttyp] = (CHANGE_PIDS.get(pid) ?? changesAnsweredBy(pid)[0])!.objekttypen;
  const [id = '1'] = options.zeitraumIds ?? [];
  const all = new Map([[objekttyp!, new Map([[id, values]])]]);
  return writeValues(all, {
    pid,
    version: 'S2.2',
    recipient: '9900000000028',
    zeitraumIds: [id],
    ...options,
  }).groups.map(textOf);
}

const MALO = {
  messstellenbetreiber: '9900000000035',
  msbEigenschaft: { art: 'GRUNDZUSTAENDIG' },
  bilanzkreis: '11XBEISPIEL----A',
};

test('each PID gets what it carries, and two Stammdaten share one segment', () => {
  expect(write('55616', MALO)).toEqual(['SEQ+Z01+1', 'CCI+++ZB3', 'CAV+Z91:9900000000035::Z39']);
  expect(write('55688', MALO)).toEqual(['SEQ+Z01+1', 'CCI+++ZB3', 'CAV+Z91:9900000000035']);
});

test('a Rückmeldung has the qualifiers of its quality', () => {
  const values = { kundeDesLieferanten: { nachname: 'Wer?', vorname: 'A+B' } };
  expect(write('55136', values, { quality: 'ERWARTET' })).toEqual(['NAD+Z47+++Wer??:A?+B::::Z01', 'RFF+Z46:1']);
  expect(write('55156', MALO, { quality: 'IM_SYSTEM_VORHANDEN' })).toEqual(['SEQ+Z81+1', 'CCI+Z19++11XBEISPIEL----A']);
});

test('null is said where UTILMD can say it, and an unknown value is not', () => {
  expect(write('55557', { messstellenbetriebspositionen: null })).toEqual(['SEQ+Z76+1', 'PIA+Z03+:Z09']);
  expect(write('55557', {})).toEqual([]);
  expect(write('55641', { 'produktdaten.nb': null })).toEqual(['SEQ+Z62+1', 'SEQ+Z61+1', 'CCI+11++ZF6']);
  expect(write('55641', { 'produktdaten.nb': null }, { version: 'S2.1' })).toEqual(['SEQ+Z62+1']);
});

test('"no product" at a NeLo names whom it concerns and who ordered it', () => {
  const none = (pid: string, path: string) =>
    write(pid, { [path]: null }, { recipient: '9900000000103', netzbetreiber: '9900000000011' }).slice(1);
  const group = (cav: string, rolle: string) => ['SEQ+Z60+1', 'CCI+11++ZF6', 'CCI+++ZB3', cav, `CCI+++${rolle}`];
  expect(none('55649', 'produktdaten.lf')).toEqual(group('CAV+Z89:9900000000103', 'ZA7'));
  expect(none('55659', 'produktdaten.weitererMsb')).toEqual(group('CAV+Z88:9900000000011', 'ZA8'));
});

test('a detail does not invent the value that it hangs on', () => {
  expect(write('55617', { inbetriebsetzung: 'VOR_2024' })).toEqual(['SEQ+Z52+1']);
  expect(write('55617', { inbetriebsetzung: 'VOR_2024', nutzung: { art: 'SPEICHER' } })).toEqual([
    'SEQ+Z52+1',
    'CCI+Z56',
    'CAV+ZH1',
  ]);
});

test('a 55691 refers to no period, and names who issued the MP-ID', () => {
  expect(write('55691', { paketId: 'P1', netzbetreiber: '4000000000013' }, { zeitraumIds: [''] })).toEqual([
    'SEQ+Z01',
    'CCI+Z67++P1',
    'NAD+VY+4000000000013::9',
  ]);
});
