import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeWithShared, sharedPath } from '../../../../test/support/shared.js';
import { openVorgang } from '../../../formats/utilmd/read/open-vorgang.js';
import { readFile } from '../../../formats/utilmd/read/read-file.js';
import { readQualities } from '../../../formats/utilmd/read/read-qualities.js';
import { acceptanceIn, isChange, outcomeOf, settlingTree } from '../../../katalog/clearing.js';
import type { Marktrolle } from '../../../katalog/market.js';
import { CHANGE_PIDS } from '../../../katalog/pids/change-pids.js';
import { isUseCase } from '../../../katalog/pids/is-use-case.js';
import { FORMAT_VERSIONS } from '../../../katalog/versions.js';

async function qualitiesIn(name: string) {
  const bytes = readFileSync(sharedPath(`messages/${name}`));
  const blocks = [];
  for await (const { vorgaenge } of readFile(bytes, { idCheck: 'warn', now: Date.now() })) {
    for (const { source, statement } of vorgaenge) if (statement) blocks.push(...readQualities(openVorgang(source)));
  }
  return blocks;
}

describeWithShared('messages', "a vendor's messages", () => {
  test('a Rückmeldung gives what it expects in each period', async () => {
    const expected = {
      quality: 'ERWARTET',
      values: { bilanzkreis: '11XBKA---------I', veranschlagteJahresmenge: { wert: '4000' } },
    };
    expect(await qualitiesIn('55156-2.edi')).toMatchObject([expected, expected]);
  });

  test('all are read in whatever quality they have', async () => {
    const found = new Set<string>();
    for (const name of readdirSync(sharedPath('messages'))) {
      for (const { quality, values, produkte } of await qualitiesIn(name)) {
        if (produkte?.length || Object.keys(values ?? {}).length > 0) found.add(quality);
      }
    }
    expect([...found]).toEqual(expect.arrayContaining(['BESTELLT', 'GUELTIG', 'INFORMATIV', 'ERWARTET']));
  });
});

describeWithShared('ahb', 'the tables of the AHB', () => {
  test.each(FORMAT_VERSIONS)('have just the use cases that the hub knows in %s', (version) => {
    const pids = Array.from({ length: 1000 }, (_, n) => String(55000 + n)).filter((pid) => isUseCase(pid, version));
    expect(pids.map((pid) => `${pid}.json`)).toEqual(readdirSync(sharedPath(`ahb/${version}`)).sort());
  });
});

describeWithShared('ebd', 'the decision trees', () => {
  const treeOf = (ebd: string) => JSON.parse(readFileSync(sharedPath(`ebd/${ebd}.json`), 'utf8'));
  const noteOf = (ebd: string, code: string): string =>
    treeOf(ebd)
      .rows.flatMap(({ sub_rows }: any) => sub_rows)
      .find(({ result_code }: any) => result_code === code).note;
  const routes = [...CHANGE_PIDS.values()].flatMap((change) =>
    Object.keys(change.ebd).map((rolle) => ({ change, rolle: rolle as Marktrolle })),
  );

  test('the code for no objection is the one that says so', () => {
    for (const { change, rolle } of routes) {
      const ebd = change.ebd[rolle]!;
      expect(noteOf(ebd, acceptanceIn(ebd)), ebd).toMatch(/ohne Anmerkung|widerspruchsfrei/);
    }
  });

  test("each decision is made by the Verantwortlicher's tree, and its code is of the right cluster", () => {
    const decisions = [true, false].flatMap((changes) =>
      [true, false].flatMap((expects) => [true, false].map((copyAgrees) => ({ changes, expects, copyAgrees }))),
    );
    for (const { change, rolle } of routes) {
      for (const kind of change.pid === '55670'
        ? (['RUECKMELDUNG'] as const)
        : (['RUECKMELDUNG', 'ANFRAGE'] as const)) {
        const ebd = settlingTree(change, rolle, kind)!;
        expect(treeOf(ebd).metadata.role, ebd).toBe(change.sender);
        for (const decision of decisions) {
          const { code, dataFollows } = outcomeOf({ kind, ...decision });
          expect(/^Cluster:\s+Änderung/.test(noteOf(ebd, code)), `${ebd} ${code}`).toBe(dataFollows);
          expect(isChange(kind, code)).toBe(decision.changes);
        }
      }
    }
  });
});
