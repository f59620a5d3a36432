// A few days of the market over Easter. `npm run bench -- switches` plays a whole month of it.
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { expectAhbConform } from '../support/ahb.js';
import { cliPath, SHORT_LIVED } from '../support/cli.js';
import { createTestDatabase, serverUrl, temporaryDirectory, type TestDatabase } from '../support/database.js';
import { describeWithShared } from '../support/shared.js';
import { dateOf, HOUR } from './calendar.js';
import { CHECKS, complaintsOf, happenings } from './checks.js';
import { inspect, type Outcome } from './inspect.js';
import { Market } from './market.js';
import { NB } from './parties.js';
import { STORIES } from './stories.js';

const PATIENCE_MS = 600_000;

const databases: TestDatabase[] = [];
let market: Market | undefined;
let played: Promise<Outcome> | undefined;

async function play() {
  market = new Market({
    seed: 1,
    from: '2027-03-24',
    days: 2,
    lead: 1,
    stories: Object.keys(STORIES).length,
    malos: 12,
    kills: 2,
    cli: await cliPath(),
    preload: fileURLToPath(new URL('preload.js', import.meta.url)),
    node: SHORT_LIVED,
    directory: await temporaryDirectory(),
    async createDatabase() {
      databases.push(await createTestDatabase());
      return databases.at(-1)!.env.DATABASE_URL!;
    },
  });
  await market.open();
  await market.play();
  return inspect(market);
}
const outcome = () => (played ??= play());

afterAll(async () => {
  await market?.close();
  for (const database of databases) await database.drop();
});

// Four embedded databases would take several times as long.
describe.runIf(serverUrl)('a small market', { timeout: PATIENCE_MS }, () => {
  test('switches with nobody at the desk, through late files and killed hubs', async () => {
    expect(complaintsOf(await outcome())).toEqual({});
    expect(Object.entries(happenings(market!)).filter(([, count]) => count === 0)).toEqual([]);
  });

  describeWithShared('ahb', 'against the AHB', () => {
    test('no file has a finding', async () => {
      for (const { bytes } of (await outcome()).files) await expectAhbConform(bytes);
    });
  });

  test('each check complains of a market that has gone wrong', async () => {
    const { malos, files, days } = await outcome();
    const [nb, [first, second]] = [market!.hubs.get(NB)!, malos];
    const from = dateOf(days.at(-1)!);
    // No hub gets a turn any more, so nobody is told of these.
    await market!.push(NB, [
      { lokationId: first!.id, vorgangsnummer: 'GAP', zeitscheiben: [{ from, marktlokation: { lieferant: null } }] },
      {
        lokationId: second!.id,
        vorgangsnummer: 'MUSS',
        zeitscheiben: [{ from, marktlokation: { spannungsebene: null } }],
      },
    ]);
    // With no Grundversorger the gap needs a person, and a used number is refused.
    await nb.query('mutation { setGrundversorger(areas: []) { lieferant } }', {}, market!.tokens.get(NB));
    await nb.query(
      'mutation ($input: StammdatenaenderungInput!) { pushStammdatenaenderung(input: $input) { status } }',
      {
        input: {
          sender: NB,
          lokationId: first!.id,
          vorgangsnummer: 'GAP',
          zeitscheiben: [{ from, marktlokation: { spannungsebene: null } }],
        },
      },
    );
    // An answer comes a week late, a notice is written twice, and a request ends otherwise than it should.
    const withPid = (pid: string) => files.find(({ vorgaenge }) => vorgaenge[0]!.pid === pid)!;
    withPid('55002').arrived! += 7 * 24 * HOUR;
    files.push({ ...withPid('55037') });
    market!.sent[0]!.expected = market!.sent[0]!.expected === 'REJECTED' ? 'CONFIRMED' : 'REJECTED';

    expect(Object.keys(complaintsOf(await inspect(market!)))).toEqual(Object.keys(CHECKS));
  });
});
