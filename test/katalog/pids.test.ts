// What the BDEW's documents say of each PID, written down apart from the catalogue.
import { describe, expect, test } from 'vitest';
import { OWN_TREES } from '../../src/features/ebd/trees/own-trees.js';
import { codesOn, walk } from '../../src/features/ebd/trees/walk.js';
import { acceptanceIn, isChange, outcomeOf, settlingTree } from '../../src/katalog/clearing.js';
import type { Marktrolle } from '../../src/katalog/market.js';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { isUseCase } from '../../src/katalog/pids/is-use-case.js';
import { ZUORDNUNG_PIDS } from '../../src/katalog/pids/zuordnung-pids.js';
import { FORMAT_VERSIONS } from '../../src/katalog/versions.js';

/** Each change and its answer, by sender, recipients, Transaktionsgründe and the trees of the answer. */
const CHANGES = {
  'LF to MSB for ZX6 by E_0578': '55110>55136',
  'LF to NB for ZX5 by E_0410': '55230>55232',
  'LF to NB for ZX6 by E_0410': '55109>55137',
  'LF to NB for ZY0 by E_0410': '55693>55694',
  'MSB to LF for ZX6 by E_0412': '55650>55655',
  'MSB to LF for ZX7 by E_0412': '55653>55658',
  'MSB to LF for ZX8 by E_0412': '55649>55654',
  'MSB to LF for ZX9 by E_0412': '55651>55656',
  'MSB to LF for ZY1 by E_0412': '55652>55657',
  'MSB to LF/MSB/NB for ZY9 by E_0412 E_0415 E_0583': '55553>55555',
  'MSB to NB for ZU1 by E_0415': '55557>55559',
  'MSB to NB for ZX6 by E_0415': '55640>55645',
  'MSB to NB for ZX7 by E_0415': '55643>55648',
  'MSB to NB for ZX8 by E_0415': '55639>55644',
  'MSB to NB for ZX9 by E_0415': '55641>55646',
  'MSB to NB for ZY1 by E_0415': '55642>55647',
  'MSB to UENB for ZX6 by E_0639': '55684>55685',
  'MSB to UENB for ZY1 by E_0639': '55686>55687',
  'MSB to weiterer MSB for ZX6 by E_0583': '55660>55665',
  'MSB to weiterer MSB for ZX7 by E_0583': '55663>55669',
  'MSB to weiterer MSB for ZX8 by E_0583': '55659>55664',
  'MSB to weiterer MSB for ZX9 by E_0583': '55661>55666',
  'MSB to weiterer MSB for ZY1 by E_0583': '55662>55667',
  'NB to LF for ZX2 ZAO by E_0611': '55672>55673',
  'NB to LF for ZX3 ZAN by E_0611': '55126>55156',
  'NB to LF for ZX4 by E_0610': '55218>55220',
  'NB to LF for ZX5 by E_0408': '55225>55227',
  'NB to LF for ZX6 by E_0408': '55616>55622',
  'NB to LF for ZX7 by E_0408': '55620>55626',
  'NB to LF for ZX8 by E_0408': '55615>55621',
  'NB to LF for ZX9 by E_0408': '55618>55624',
  'NB to LF for ZY0 by E_0408': '55617>55623',
  'NB to LF for ZY1 by E_0408': '55619>55625',
  'NB to LF for ZY2 by E_0408': '55175>55180',
  'NB to LF/MSB/NB/UENB for ZZA by E_0408 E_0409 E_0572': '55691>55692',
  'NB to MSB for ZX6 by E_0409': '55628>55634',
  'NB to MSB for ZX7 by E_0409': '55632>55638',
  'NB to MSB for ZX8 by E_0409': '55627>55633',
  'NB to MSB for ZX9 by E_0409': '55630>55636',
  'NB to MSB for ZY0 by E_0409': '55629>55635',
  'NB to MSB for ZY2 by E_0409': '55173>55177',
  'NB to NB for ZY2': '55690',
  'NB to UENB for ZAM by E_0574': '55670>55671',
  'NB to UENB for ZX2 ZAO by E_0612': '55674>55675',
  'NB to UENB for ZX3 ZAN by E_0612': '55613>55614',
  'NB to UENB for ZX6 by E_0572': '55688>55689',
};

/** The PIDs of the assignment processes, by their sender. */
const ZUORDNUNGEN = {
  LF: '55001 55077 55600 55601 55014 55608 55004 55008 55011 55016 55017 55241',
  MSB: '55039 55040 55042 21010 21009 55051 55169',
  NB: `
    55002 55078 55602 55603 55013 55607 55005 55007 55010 55037 55038 55036 55240 55043 21007 21012 21011 21013
    55052 55168 21018 55611`,
};

const USE_CASES = {
  'S2.1': `
    55001-55018 55022-55024 55035-55044 55051-55053 55060 55062-55067 55069-55078 55080 55095 55109-55110 55126
    55136-55137 55156 55168-55170 55173 55175 55177 55180 55194-55214 55218 55220 55223-55225 55227 55230 55232
    55235-55243 55553 55555 55557 55559 55600-55605 55607-55609 55611 55613-55630 55632-55636 55638-55667
    55669-55675 55684-55692`,
  'S2.2': `
    55001-55018 55022-55024 55035-55044 55051-55053 55060 55062-55067 55069-55078 55080 55095 55109-55110 55126
    55136-55137 55156 55168-55170 55173 55175 55177 55180 55194-55214 55218 55220 55223-55225 55227 55230 55232
    55235-55243 55553 55555 55557 55559 55600-55605 55607-55609 55611 55613-55630 55632-55636 55638-55667
    55669-55675 55684-55694`,
};

const wordsOf = (text: string) => text.match(/\S+/g)!;

test('each change has its sender, recipients, Transaktionsgründe, trees and answer', () => {
  const declared = [...CHANGE_PIDS.values()]
    // The 55075 goes to the Umweltbundesamt, which is no party of the hub.
    .filter(({ pid }) => pid !== '55075')
    .map(({ pid, answerPid, sender, recipients, weitererMsb, reasons, ebd }) => {
      const trees = [...new Set(Object.values(ebd))].sort().join(' ');
      const to = `${weitererMsb ? 'weiterer ' : ''}${recipients.toSorted().join('/')}`;
      return `${pid}${answerPid ? `>${answerPid}` : ''} ${sender} to ${to} for ${reasons.join(' ')}${trees && ` by ${trees}`}`;
    });
  const expected = Object.entries(CHANGES).flatMap(([route, pids]) => wordsOf(pids).map((pid) => `${pid} ${route}`));
  expect(declared.sort()).toEqual(expected.sort());
});

test.each(Object.entries(ZUORDNUNGEN))('the %s sends its PIDs of the assignment processes', (sender, pids) => {
  expect(wordsOf(pids).filter((pid) => ZUORDNUNG_PIDS.get(pid)?.sender !== sender)).toEqual([]);
});

test('any role may send a Stornierung, and confirm one', () => {
  for (const pid of ['55022', '55023']) expect(ZUORDNUNG_PIDS.get(pid)!.sender).toBeUndefined();
});

test.each(FORMAT_VERSIONS)('%s has its use cases, and no others', (version) => {
  const all = Array.from({ length: 1000 }, (_, n) => 55000 + n);
  const runs = wordsOf(USE_CASES[version]).map((run) => run.split('-').map(Number));
  expect(all.filter((pid) => isUseCase(String(pid), version))).toEqual(
    all.filter((pid) => runs.some((run) => run[0]! <= pid && pid <= run.at(-1)!)),
  );
});

describe('the codes of the Datenclearing are those of its trees', () => {
  const routes = [...CHANGE_PIDS.values()].flatMap((change) =>
    Object.entries(change.ebd).map(([rolle, ebd]) => ({ change, rolle: rolle as Marktrolle, ebd })),
  );

  async function codesBy(ebd: string, said: Record<number, boolean>) {
    const answers = Object.entries(said).map(([step, answer]) => ({ ebd, step, answer }));
    return codesOn((await walk(OWN_TREES.get(ebd)!, { answers })).path).map(({ code }) => code);
  }

  test('for a period without a remark', async () => {
    const withoutRemark: Record<string, Record<number, boolean>> = {
      E_0612: { 30: true, 190: false, 200: true },
      E_0574: { 10: true, 110: false, 120: true },
    };
    for (const { ebd } of routes) {
      expect([acceptanceIn(ebd)], ebd).toEqual(await codesBy(ebd, withoutRemark[ebd] ?? { 10: false }));
    }
  });

  test.each([true, false])('for a Rückmeldung, where the Verantwortlicher changes its data: %s', async (changes) => {
    const { code, dataFollows } = outcomeOf({ kind: 'RUECKMELDUNG', changes, expects: true, copyAgrees: true });
    expect([dataFollows, isChange('RUECKMELDUNG', code)]).toEqual([changes, changes]);
    for (const { change, rolle } of routes) {
      const ebd = settlingTree(change, rolle, 'RUECKMELDUNG')!;
      expect([code], ebd).toEqual(await codesBy(ebd, { 10: false, 20: changes }));
    }
  });

  test.each([
    { copyAgrees: true, expects: false, changes: false, follows: false },
    { copyAgrees: true, expects: true, changes: true, follows: true },
    { copyAgrees: true, expects: true, changes: false, follows: false },
    { copyAgrees: false, expects: false, changes: false, follows: true },
    { copyAgrees: false, expects: true, changes: true, follows: true },
    { copyAgrees: false, expects: true, changes: false, follows: true },
  ])('for an Anfrage with %j', async ({ copyAgrees, expects, changes, follows }) => {
    const { code, dataFollows } = outcomeOf({ kind: 'ANFRAGE', copyAgrees, expects, changes });
    expect([dataFollows, isChange('ANFRAGE', code)]).toEqual([follows, changes]);
    for (const { change, rolle } of routes.filter((route) => route.change.pid !== '55670')) {
      const ebd = settlingTree(change, rolle, 'ANFRAGE')!;
      const said: Record<number, boolean> =
        ebd === 'E_0595'
          ? { 10: false, 210: copyAgrees, 220: expects, 230: changes, 240: expects, 250: changes }
          : { 10: copyAgrees, 20: expects, 30: changes, 40: expects, 50: changes };
      expect([code], ebd).toEqual(await codesBy(ebd, said));
    }
  });
});
