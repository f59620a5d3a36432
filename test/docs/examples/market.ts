// The pages on market messages, processes and file formats.
import { readdir, readFile, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LF_A, LF_B, NB } from '../../support/messages/index.js';
import { describeWithShared, sharedPath } from '../../support/shared.js';
import { fill } from '../demo.js';
import { asNb, demo, example, FLAT, HEAT_PUMP, idsOf, nb, take } from './harness.js';

/** The script that starts the shared hub. */
export const serve = take('distribution.md#distribution', 'sh');

export function reading() {
  example('readiness.md#readiness', 'graphql', async (query) => {
    const { remarks } = (await asNb(query)).readiness;
    expect(remarks).toContainEqual({ code: 'NO_BUENDEL', count: 1, lokationIds: ['10000000059'] });
  });

  example('distribution.md#distribution', 'graphql', async (query) => {
    const { outbox, unsentVorgaenge } = await asNb(query);
    // The demo lacks only the solar park's bundle, and does not answer its own history.
    expect(unsentVorgaenge.nodes).toMatchObject([{ pruefidentifikator: '55175' }, { pruefidentifikator: '55175' }]);
    expect(outbox.nodes.filter(({ edifact }) => /RFF\+(TN|ACW):DEMO0/.test(edifact))).toEqual([]);
    expect(outbox.nodes).toContainEqual(expect.objectContaining({ edifact: expect.stringContaining('+UTILMD:') }));
    await expect
      .poll(() => readdir(join(demo.directory, 'out')), { timeout: 20_000 })
      .toContain(outbox.nodes[0].fileName);
  });

  example('switching.md#the-work-list', 'graphql', async (query) => {
    await expect
      .poll(async () => (await asNb(query)).requests.nodes, { timeout: 20_000 })
      .toMatchObject([{ vorgangsnummer: 'DEMO0602', kind: 'LIEFERBEGINN', dueAt: '2026-10-14T11:00:00+02:00' }]);
  });

  example('formats.md#csv-out', 'sh', async (script) => {
    const [header, flat] = (await demo.sh(script)).split('\r\n');
    expect(header).toMatch(/^\ufefflokationId;objekttyp;stichtag;lieferant;bilanzkreis;anschrift\./);
    expect(flat).toMatch(new RegExp(`^${FLAT};MARKTLOKATION;2026-07-01;${LF_B};.*;Musterweg;`));
  });

  example('formats.md#bo4e-out', 'sh graphql', async (script, query) => {
    const output = await demo.sh(script);
    const end = output.indexOf('\n');
    const [one, all] = [JSON.parse(output.slice(0, end)), JSON.parse(output.slice(end))];
    expect(one).toMatchObject({ _typ: 'MARKTLOKATION', marktlokationsId: FLAT });
    expect(all.map(({ _typ }: any) => _typ)).toEqual(Array(3).fill('MESSLOKATION'));
    expect((await demo.query(query)).marktlokation.bo4e).toEqual(one);
  });

  example('utilmd.md#utilmd', 'sh', async (script) => {
    expect(await demo.sh(script)).toContain('6 files, 0 with errors');
  });

  example('malo-ident.md#malo-ident', 'graphql', async (mutation) => {
    expect((await asNb(mutation)).identifyMarktlokation).toMatchObject({ lokationId: FLAT, code: null });
  });

  const [check, shares] = [
    take('ahb-check.md#checking-against-the-ahb', 'sh'),
    take('ahb-check.md#what-is-decided', 'sh'),
  ];
  describeWithShared('ahb', 'with the tables of the AHB', () => {
    test('ahb-check.md (sh sh)', async () => {
      await symlink(sharedPath('ahb'), join(demo.directory, 'ahb-tables'));
      const [checked, decided] = await Promise.all([demo.sh(check), demo.sh(shares)]);
      expect(checked).toMatch(/AHB: [\d,]+ rules checked[^]*6 files, 0 with errors/);
      expect(decided).toMatch(/UTILMD S2\.1: \d+ tables\n +conditions: \d+ of \d+ decided/);
    });
  });
}

export function changing() {
  example('formats.md#csv-in', 'csv sh', async (csv, script) => {
    await demo.save('bestand.csv', csv);
    const [dryRun, load] = (await demo.sh(script)).split('\n');
    expect(dryRun).toBe('1 row: 1 applied, 0 duplicate, 0 rejected.');
    expect(JSON.parse(load!)).toMatchObject({ counts: { rows: 1, applied: 1 }, problems: [] });
  });

  example('formats.md#a-mapping', 'ini', async (mapping) => {
    await demo.save('export.mapping', mapping);
    await demo.save('export.csv', 'MALO_ID;ANLAGE;SPEBENE;Ort;BIS\n51238696781;4711;07;Musterdorf;31.12.2027\n');
    const load = 'stammdaten-hub csv load export.csv --mapping export.mapping --at 2027-01-01 --dry-run';
    expect(await demo.sh(`${load} --netzbetreiber 9900000000011`)).toBe('1 row: 1 applied, 0 duplicate, 0 rejected.\n');
  });

  const [overview, settle] = [
    take('clearing.md#answers-datenclearing-schiefstände-and-fristen', 'graphql'),
    take('clearing.md#settling-one', 'graphql'),
  ];
  example('clearing.md#raising-one', 'graphql', async (raise) => {
    const [{ id, verantwortlicher }] = (await demo.query(raise, {}, demo.tokenOf(LF_B))).raiseAnfrage;
    expect(verantwortlicher).toEqual({ id: NB });
    expect((await asNb(overview)).anfragen.nodes).toMatchObject([{ id }]);
    await asNb(fill(settle, `${LF_B}/…`, id));
    expect((await asNb(overview)).anfragen.nodes).toEqual([]);
    const { marktlokation } = await asNb(
      `{ marktlokation(id: "${FLAT}", at: "2026-09-01") { veranschlagteJahresmenge { wert } } }`,
    );
    expect(marktlokation.veranschlagteJahresmenge.wert).toBe('4200');
  });

  const [activation, amounts] = [
    take('mabis.md#activation-and-deactivation', 'edifact'),
    take('mabis.md#what-a-lieferantenclearingliste-holds', 'json'),
  ];
  example('mabis.md#mabis', 'graphql sh', async (query, script) => {
    expect(idsOf((await asNb(query)).lieferantenclearingliste.nodes)).toContain(HEAT_PUMP);
    await Promise.all([demo.save('zaehlpunkt.edi', activation), demo.save('eingaben.json', amounts)]);
    await demo.sh(script);
    expect(await readFile(join(demo.directory, 'liste.edi'), 'latin1')).toMatch(
      new RegExp(`${HEAT_PUMP}[^]*20260101000000`),
    );
  });

  example('mabis.md#a-list-from-a-table', 'csv sh sh', async (csv, ...scripts) => {
    await demo.save('dzr.csv', csv);
    for (const script of scripts) expect(await demo.sh(script)).toMatch(/RFF\+Z13:55069[^]*:1000\.5:/);
  });

  example('ebd.md#deciding-requests', 'graphql graphql', async (query, mutation) => {
    const { entscheidung } = await asNb(query);
    expect(entscheidung).toMatchObject({ status: 'DECIDED', code: 'A51', question: null, missingDetails: [] });
    expect(entscheidung.path.at(-1).meaning).toEqual({ en: 'The Anmeldung is confirmed.' });
    expect((await asNb(mutation)).answerRequest).toMatchObject({
      status: 'ANSWERED',
      sent: [{ pruefidentifikator: '55002' }, { pruefidentifikator: '55037', recipient: { id: LF_B } }],
    });
  });

  example('switching.md#a-suppliers-own-requests', 'graphql', async (dryRun) => {
    const sending = (on: boolean) =>
      demo.query(`mutation { setSender(input: { id: "${LF_B}", sending: ${on} }) { id } }`);
    await sending(true);
    onTestFinished(async () => void (await sending(false)));
    const { sendAnmeldung } = await demo.query(dryRun, {}, demo.tokenOf(LF_B));
    expect(sendAnmeldung).toMatchObject({ outcome: 'READY', problems: [] });
    expect(sendAnmeldung.segments).toContain(`LOC+Z16+${HEAT_PUMP}'`);
  });

  example('switching.md#standing-answers', 'graphql', async (mutation) => {
    onTestFinished(
      async () => void (await demo.query(`mutation { setStandingAnswers(input: { party: "${LF_A}" }) { party } }`)),
    );
    const { answers } = (await demo.query(mutation)).setStandingAnswers;
    expect(answers).toEqual([{ ebd: 'E_0624', step: '90', applies: true }]);
  });

  example('switching.md#no-malo-without-a-supplier', 'graphql', async (mutation) => {
    onTestFinished(async () => void (await asNb('mutation { setGrundversorger(areas: []) { lieferant } }')));
    expect((await asNb(mutation)).setGrundversorger).toEqual([{ lieferant: LF_B }]);
  });

  example('bundles.md#giving-a-bundle', 'graphql', async (push) => {
    expect((await asNb(push)).pushStammdatenaenderung).toEqual({ status: 'APPLIED', problems: [] });
    const { lokation } = await asNb(`{ lokation(id: "30000000023", at: "2027-01-01") {
      lokationsbuendel { strukturen { positionen { objektcode } } problems { code } } } }`);
    expect(lokation.lokationsbuendel).toMatchObject({ strukturen: [{ positionen: { length: 5 } }], problems: [] });
  });

  // The MaLo of formats.md#csv-in has this gap.
  example('readiness.md#mending-a-gap', 'graphql', async (mutation) => {
    const query = `{ readiness(sender: "${NB}") { gaps { stammdatum } } }`;
    const gaps = async () => (await asNb(query)).readiness.gaps.map(({ stammdatum }) => stammdatum);
    expect(await gaps()).toContain('technischeEinrichtungen');
    expect((await asNb(mutation)).pushStammdatenaenderungen).toMatchObject({ rejected: 0, problems: [] });
    expect(await gaps()).not.toContain('technischeEinrichtungen');
  });

  example('formats.md#pushes-as-json', 'json sh', async (json, script) => {
    await demo.save('prognose.json', json);
    expect(await demo.sh(script, nb)).toMatch(/veranschlagteJahresmenge from 2028-01-01.* -> .*4300[^]*\n1 applied/);
  });
}
