import { expect, test } from 'vitest';
import { checkLokationId, checkMpId } from './ids.js';

test.each([
  ['41373559241', 'MARKTLOKATION'],
  ['51238696781', 'TRANCHE'],
  ['E1688117482', 'NETZLOKATION'],
  ['D417MLM8164', 'TECHNISCHE_RESSOURCE'],
  ['C816417ST77', 'STEUERBARE_RESSOURCE'],
  [`DE${'0'.repeat(30)}A`, 'MESSLOKATION'],
] as const)('%s is the ID of a %s', (id, objekttyp) => {
  expect(checkLokationId(id, objekttyp, 'strict')).toBeUndefined();
});

test('a wrong check digit is an error, or on request a warning', () => {
  expect(checkLokationId('41373559242', 'MARKTLOKATION', 'strict', 7)).toMatchObject({
    code: 'INVALID_ID',
    severity: 'ERROR',
    segment: 7,
    message: expect.stringContaining('has the check digit 2, but its other characters give 1'),
  });
  expect(checkLokationId('41373559242', 'MARKTLOKATION', 'warn')?.severity).toBe('WARNING');
});

test('a wrong form is always an error', () => {
  expect(checkLokationId('E1688117482', 'MARKTLOKATION', 'warn')?.severity).toBe('ERROR');
  expect(checkMpId('990000000000')?.message).toContain('13 digits');
  expect(checkMpId('9900000000001')).toBeUndefined();
});
