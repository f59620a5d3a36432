import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addDays } from '../../src/domain/time.js';
import { describeGap } from '../../src/features/readiness/describe-gap.js';
import { Round } from '../../src/features/readiness/survey.js';
import { versionInForce } from '../../src/formats/utilmd/version-in-force.js';
import { STAMMDATEN } from '../../src/katalog/stammdaten/index.js';
import { nameOf, PaperHub } from '../distribution/paper-hub.js';
import { changeOf, scenesWith, withGaps, type Dice } from '../distribution/random-changes.js';
import { fuzzOptions } from '../support/fuzz.js';
import { epoch } from '../support/messages/index.js';

const SENT = STAMMDATEN.filter((one) => one.pids.length > 0 && scenesWith(one).length > 0);
const NAMED = /^The AHB requires (.+?), which/;

/** Such as `55616 anschrift.land`. */
function gapsOf(hub: PaperHub, sender: string) {
  const [{ objects }, now] = [hub, epoch(hub.now)];
  const round = new Round([], objects, { sender, knowsAll: true }, now);
  const trial = { start: addDays(now, 1), version: versionInForce('UTILMD', now) };
  return [...objects.values()].flatMap(({ id, objekttyp }) =>
    round.findingsOf(id, trial).map(({ pid, stammdatum, rolle }) => {
      expect(describeGap(objekttyp, stammdatum, [rolle]).label.de).toBeTruthy();
      return `${pid} ${stammdatum}`;
    }),
  );
}

test('without a gap a change goes out, and what distribution finds missing was foretold', async () => {
  const seen = { wentOut: 0, foretold: 0 };
  const property = fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat())), async (numbers) => {
    const below = (limit: number) => numbers.next().value % limit;
    const dice: Dice = { below, pick: (among) => among[below(among.length)]! };
    const stammdatum = dice.pick(SENT);
    const [now, ...days] = dice.pick([
      ['2026-05-07T12:00', '2026-05-08', '2026-06-01'],
      ['2026-11-06T12:00', '2026-11-07', '2026-12-01'],
    ]);
    const scene = withGaps(dice.pick(scenesWith(stammdatum)), dice);
    const { load, change } = changeOf(stammdatum, dice.pick(['set', 'alter', 'clear']), scene, dice.pick(days), dice);
    const hub = new PaperHub(now!).load(load);
    if (hub.tryPush(change).length > 0) return;

    // The change may open a gap of its own, so readiness is asked after it, and before distribution.
    const gaps = gapsOf(hub, change.sender);
    const { sent, unsent } = await hub.distribute(change.sender);
    if (gaps.length === 0 && sent.length > 0) seen.wentOut++;
    for (const owed of unsent) {
      const { pid, kind } = owed.route.use;
      expect(gaps.join(), nameOf(owed)).toContain(pid);
      for (const { message } of owed.problems!.filter(({ code }) => code === 'MISSING_MUSS' && kind !== 'buendel')) {
        expect(gaps).toContain(`${pid} ${NAMED.exec(message)![1]!.replace(/\[\d+\]/g, '')}`);
        seen.foretold++;
      }
    }
  });
  await fc.assert(property, fuzzOptions(50));
  expect(Math.min(seen.wentOut, seen.foretold), 'both outcomes occur').toBeGreaterThan(3);
});
