import { expect, test } from 'vitest';
import { checkValues } from '../../src/domain/value-rules/check-values.js';
import { LF_A, MSB, MSB_2, NB } from '../support/messages/index.js';
import { nameOf, PaperHub } from './paper-hub.js';
import { household } from './stammdaten.js';

const [IN_S21, IN_S22] = ['2026-06-05T12:00', '2026-11-06T12:00'];
const REGISTER = { obisKennzahl: '1-1:1.9.0', wertegranularitaet: 'MONATLICH' };
const code = (text: string) => ({ code: text });
const zwecke = (...names: string[]) => ({ zwecke: names });

/** The MSB of a household that everyone knows states one of its lists anew. */
function stating(list: string, uses: object, now = IN_S22) {
  const { said, malo } = household('2026-01-01');
  const hub = new PaperHub(now).push(said, { alreadyCommunicated: true });
  const values = { obisDaten: { [list]: [{ ...REGISTER, ...uses }] } };
  const errors = hub.tryPush({ sender: MSB, id: malo, field: 'marktlokation', from: '2026-01-01', values });
  return { hub, errors: errors.map(({ message }) => message) };
}

async function told(...args: Parameters<typeof stating>) {
  const { hub, errors } = stating(...args);
  expect(errors).toEqual([]);
  const { sent, unsent } = await hub.distribute(MSB);
  expect((await hub.distribute(MSB)).sent).toEqual([]);
  return {
    to: sent.map(nameOf),
    text: sent.map(({ bytes }) => bytes.toString('latin1')).join(),
    unsent: unsent.flatMap(({ problems }) => problems!.map(({ message }) => message)).join(),
  };
}

test('an S2.2 55650 has the Verwendungszweck of each role', async () => {
  const uses = { verwendungNb: code('V01'), verwendung: code(' v02'), verwendungUenb: code('V15') };
  const { to, text } = await told('lf', uses);
  expect(to).toEqual([`55650 ${LF_A}`]);
  expect(text).toContain("PIA+5+1-1?:1.9.0:SRW+:V01:Z16+:V02:Z16+:V15:Z16'");
});

test("a use that the recipient's list lacks is not taken from another list", async () => {
  const { to, unsent } = await told('lf', { verwendung: code('V02'), verwendungUenb: code('V15') });
  expect(to).toEqual([]);
  expect(unsent).toContain('obisDaten.lf[0].verwendungNb');
});

test('purposes go out as their code in S2.2, in whatever order they are named', async () => {
  const { to, text } = await told('weitererMsb', {
    verwendungNb: zwecke('NETZNUTZUNGSABRECHNUNG'),
    verwendungLf: zwecke('ENDKUNDENABRECHNUNG', 'BILANZKREISABRECHNUNG'),
  });
  expect(to).toEqual([`55660 ${MSB_2}`]);
  expect(text).toContain("SRW+:V01:Z16+:V07:Z16+:V15:Z16'");
});

test.each([
  ['two codes', ['ENDKUNDENABRECHNUNG']],
  ['no known code', ['NETZNUTZUNGSABRECHNUNG', 'MEHRMINDERMENGENABRECHNUNG']],
])('purposes that fit %s are held back', async (_, names) => {
  const uses = { verwendungNb: code('V01'), verwendung: zwecke(...names), verwendungUenb: code('V15') };
  const { to, unsent } = await told('lf', uses);
  expect(to).toEqual([]);
  expect(unsent).toContain('obisDaten.lf[0].verwendung.code');
});

test("a code goes out as its purposes in S2.1, without the other roles' uses", async () => {
  const { to, text } = await told('nb', { verwendung: code('V01'), verwendungLf: code('V10') }, IN_S21);
  expect(to).toEqual([`55640 ${NB}`]);
  expect(text).toContain("PIA+5+1-1?:1.9.0:SRW'CCI+++ZE4'CAV+ZB7'CCI+++ZA8'CAV+Z84'SEQ");
});

test.each([
  [{ verwendung: code('XYZ') }, /verwendung\.code must be a code of the Codeliste.*"XYZ"/],
  [{ verwendungLf: code('V10') }, /goes in verwendung and not in verwendungLf/],
])('a push with %j is refused', (uses, message) => {
  expect(stating('lf', uses).errors).toEqual([expect.stringMatching(message)]);
});

test('a received code that the Codeliste lacks gives a warning', () => {
  const values = { 'obisDaten.lf': [{ ...REGISTER, verwendung: code('XYZ') }] };
  expect(checkValues('MARKTLOKATION', values, 7)).toMatchObject([
    { severity: 'WARNING', code: 'INVALID_SPELLING', segment: 7 },
  ]);
});
