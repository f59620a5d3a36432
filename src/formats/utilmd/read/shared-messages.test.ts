import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeWithShared } from '../../../../test/support/shared.js';
import { readAll } from '../../../../test/support/utilmd-reader.js';
import { rereadVorgang } from './read-file.js';

describeWithShared('messages', "a vendor's messages", (path) => {
  const readEach = () =>
    Promise.all(
      readdirSync(path).map(async (name) => ({
        name,
        ...(await readAll(readFileSync(`${path}/${name}`), { idCheck: 'warn' })),
      })),
    );

  test('each gives a Vorgang of its PID, and every problem is located', async () => {
    for (const { name, problems, vorgaenge } of await readEach()) {
      expect(vorgaenge[0]?.pid, name).toBe(name.slice(0, 5));
      const errors = problems.filter(({ severity }) => severity === 'ERROR');
      for (const { segment } of [...errors, ...vorgaenge.flatMap((each) => each.problems)])
        expect(segment, name).toBeGreaterThan(0);
    }
  });

  test('none is refused', async () => {
    const refused = (await readEach()).flatMap(({ name, vorgaenge }) =>
      vorgaenge.flatMap(({ problems }) =>
        problems.filter(({ severity }) => severity === 'ERROR').map(({ code }) => `${name} ${code}`),
      ),
    );
    expect(refused).toEqual([]);
  });

  test('each gives the same statement when read again from its source', async () => {
    for (const { name, vorgaenge } of await readEach()) {
      for (const { source, statement, content } of vorgaenge) {
        const again = rereadVorgang(source, { idCheck: 'warn' });
        expect([again.statement, again.content], name).toEqual([statement, content]);
      }
    }
  });
});
