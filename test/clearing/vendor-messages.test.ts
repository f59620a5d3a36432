import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { ahbFindingsOf } from '../support/ahb.js';
import { startTestHub } from '../support/server.js';
import { describeWithShared, sharedPath } from '../support/shared.js';
import { collect, pidsIn } from './post.js';

describeWithShared('messages', "a vendor's messages", () => {
  test('each gets one APERAK, and all answers conform to the AHB', async () => {
    const texts = readdirSync(sharedPath('messages')).map((name, index) =>
      readFileSync(sharedPath(`messages/${name}`), 'latin1').replace(/IDE\+24\+/g, `$&${index}-`),
    );
    const sendFor = [...new Set(texts.flatMap((text) => /NAD\+MR\+(\d{13})/.exec(text)?.[1] ?? []))];
    const hub = await startTestHub({ sendFor, idCheck: 'warn' });
    onTestFinished(() => hub.close());

    const { receipts } = await hub.edifact(texts.join('\n'));
    const answers = (await collect(hub)).filter((file) => !pidsIn([file]).some((pid) => CHANGE_PIDS.has(pid)));
    const count = (pattern: RegExp) => answers.flatMap(({ text }) => text.match(pattern) ?? []).length;
    const rejected = receipts.filter(({ status }) => status === 'REJECTED').length;
    expect([count(/BGM\+312/g), count(/BGM\+313/g)]).toEqual([receipts.length - rejected, rejected]);
    expect(count(/RFF\+Z13:/g)).toBeGreaterThan(40);

    const findings = [];
    for (const { bytes } of answers) findings.push(...(await ahbFindingsOf(bytes)).map(({ message }) => message));
    // An answer names the objects of its request, even one with a wrong check digit or a lone Tranche.
    expect(findings.filter((message) => !/does not meet \[950\]|LOC\+Z21.*as often/.test(message))).toEqual([]);
  });
});
