// Loaded into a hub by `node --import`. It puts the hub's time into the hands of the test that has started the process.
import { syncBuiltinESMExports } from 'node:module';
import { Socket } from 'node:net';
import timers from 'node:timers/promises';
import { isMainThread } from 'node:worker_threads';

/** The shortest pause of the hub's background loops. */
const PAUSE_MS = 500;
const TICK_MS = 1_000;

if (isMainThread) {
  let offset = Number(process.env.MARKET_OFFSET);
  let ticked = 0;
  const [wallClock, stopwatch] = [Date.now, performance.now.bind(performance)];
  Date.now = () => wallClock() + offset;
  performance.now = () => stopwatch() + ticked;

  // A loop's pause passes only by ticks. So the test knows when the hub rests, however slow the machine is.
  const pausing = new Set();
  let loops = Number(process.env.MARKET_LOOPS);
  let onRest;
  const sleep = timers.setTimeout;
  timers.setTimeout = (ms, value, options) => {
    if (!options?.signal || ms < PAUSE_MS) return sleep(ms, value, options);
    return new Promise((resolve) => {
      pausing.add({ until: ticked + ms, resolve });
      loops = Math.max(loops, pausing.size);
      if (pausing.size === loops) onRest?.();
    });
  };
  syncBuiltinESMExports();
  const rest = () => pausing.size === loops || new Promise((resolve) => (onRest = resolve));

  // The hub dies right after so many more writes to its database, and so in the middle of whatever it does.
  let writesLeft = Infinity;
  const databasePort = Number(new URL(process.env.DATABASE_URL).port || 5432);
  const { write } = Socket.prototype;
  Socket.prototype.write = function (...args) {
    const written = write.apply(this, args);
    if (this.remotePort === databasePort && --writesLeft <= 0) process.kill(process.pid, 'SIGKILL');
    return written;
  };

  process.on('disconnect', () => process.exit(1));
  process.on('message', async (order) => {
    await rest();
    offset = order.offset ?? offset;
    writesLeft = order.dieAfter ?? writesLeft;
    if (order.tick) {
      ticked += TICK_MS;
      for (const pause of pausing) if (pause.until <= ticked && pausing.delete(pause)) pause.resolve();
      await rest();
    }
    process.send({ loops });
  });
}
