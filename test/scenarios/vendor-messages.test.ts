// Messages that others wrote, as they saved them: with templates, wrong check digits and repeated numbers.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWithShared } from '../support/shared.js';
import { OPERATOR, useMarket } from './market.js';

describeWithShared('messages', "a vendor's test messages", (directory) => {
  const { hub, read } = useMarket({ idCheck: 'warn' });
  const names = readdirSync(directory)
    .filter((name) => name.endsWith('.edi'))
    .toSorted();

  test('each gives a receipt or a located problem', async () => {
    expect(names.length).toBeGreaterThan(100);
    for (const name of names) {
      const { status, receipts, problems } = await hub().edifact(readFileSync(join(directory, name)));
      const errors = [...problems, ...receipts.flatMap((receipt) => receipt.problems)].filter(
        ({ severity }) => severity === 'ERROR',
      );
      expect.soft(status, name).toBe(errors.length > 0 ? 422 : 200);
      expect.soft(receipts.length + errors.length, name).toBeGreaterThan(0);
      for (const error of errors) {
        expect
          .soft(error, name)
          .toMatchObject({ code: expect.stringMatching(/^[A-Z_]+$/), segment: expect.any(Number) });
      }
      for (const receipt of receipts) {
        const hasError = receipt.problems.some(({ severity }: any) => severity === 'ERROR');
        expect.soft(receipt.status === 'REJECTED', name).toBe(hasError);
      }
    }
  });

  test('the MaLo of 55126-5.edi changes its Aggregationsverantwortung on 17 October 2025', async () => {
    const file = readFileSync(join(directory, '55126-5.edi'));
    const [{ lokationIds }] = (await hub().edifact(file)).receipts;
    const on = (at: string) => read(OPERATOR, lokationIds[0], at, ['aggregationsverantwortung']);
    expect([await on('2025-10-16'), await on('2025-10-17')]).toEqual([['NB'], ['UENB']]);
  });
});
