import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { at, dayOf, FRISTEN, HOUR, MINUTE, werktagAfter } from './calendar.js';
import type { Dice } from './dice.js';
import { filesIn, type HubProcess } from './hub-process.js';
import { readFile, type File, type Vorgang } from './wire.js';

/** The market's clock moves in steps of this length. */
export const STEP = 10 * MINUTE;

/** The delays, in steps. The tightest Frist that they must bear is that of a 55013: written at 11:00, and due by 13:00. */
const DELAYS = {
  /** Any file, up to 20 minutes. */
  usual: 2,
  /** One in ten of those that are neither a request nor its answer, up to 6 hours. */
  long: 36,
  /** The second copy of one file in ten, up to a day after the first. */
  copy: 144,
};

const URGENT = new Set(Object.entries(FRISTEN).flatMap(([pid, { answers }]) => [pid, ...answers]));

/** Carries files from the hubs' outboxes to their inboxes: late, twice and out of order. The MSB and the ÜNB have no hub. */
export class Gateway {
  /** All that the hubs have written. */
  readonly files: File[] = [];
  readonly counts = { copies: 0, overtaken: 0 };
  /** By MaLo, which of a 55010 and its answer is kept until the Frist has passed. */
  readonly silent = new Map<string, 'inquiry' | 'answer'>();
  private underWay: { file: File; due: number }[] = [];
  /** The numbers of the 55010s whose answer is kept. */
  private readonly keptAnswers = new Set<string>();
  private readonly newest = new Map<string, string>();
  private announcements = 0;
  private delivered = 0;

  constructor(
    private readonly hubs: ReadonlyMap<string, HubProcess>,
    private readonly dice: Dice,
  ) {}

  get nextDue(): number {
    return this.underWay.reduce((first, { due }) => Math.min(first, due), Infinity);
  }

  collect(now: number): void {
    const { dice } = this;
    for (const { outbox } of this.hubs.values()) {
      for (const name of filesIn(outbox).sort()) {
        const file = readFile(name, readFileSync(join(outbox, name)));
        renameSync(join(outbox, name), join(outbox, 'acknowledged', name));
        this.files.push(file);
        if (!this.hubs.has(file.recipient)) continue;
        const keptUntil = this.keptUntil(file.vorgaenge[0]!, now);
        file.silenced = keptUntil !== undefined;
        const isLong = !file.vorgaenge.some(({ pid }) => URGENT.has(pid)) && dice.oneIn(10);
        const due = (keptUntil ?? now) + STEP * dice.between(0, isLong ? DELAYS.long : DELAYS.usual);
        this.underWay.push({ file, due });
        if (dice.oneIn(10)) this.underWay.push({ file, due: due + STEP * dice.between(0, DELAYS.copy) });
      }
    }
  }

  /** To the NB, a supplier is silent if the question or the answer is late. The Grundversorger's answer is, one time in six. */
  private keptUntil(vorgang: Vorgang, now: number): number | undefined {
    const { pid, vorgangsnummer, refersTo, malo = '' } = vorgang;
    if (pid === '55014' && this.announcements++ % 6 === 0) return at(dayOf(now), 16) + MINUTE;
    let isKept = FRISTEN[55010]!.answers.includes(pid) && this.keptAnswers.has(refersTo!);
    if (pid === '55010') {
      if (this.silent.get(malo) === 'answer') this.keptAnswers.add(vorgangsnummer);
      isKept = this.silent.get(malo) === 'inquiry';
      this.silent.delete(malo);
    }
    if (!isKept) return undefined;
    return at(werktagAfter(dayOf(now)), 11) + MINUTE + HOUR * this.dice.between(0, 12);
  }

  /** Gives the hubs that have got a file. */
  deliver(now: number): Set<HubProcess> {
    const due = this.underWay.filter((one) => one.due <= now);
    this.underWay = this.underWay.filter((one) => one.due > now);
    const served = new Set<HubProcess>();
    for (const { file } of this.dice.shuffled(due)) {
      const hub = this.hubs.get(file.recipient)!;
      writeFileSync(join(hub.inbox, `${String(++this.delivered).padStart(6, '0')}-${file.name}`), file.bytes);
      served.add(hub);
      if (file.arrived) this.counts.copies++;
      else this.noteOrder(file);
      file.arrived ??= now;
    }
    return served;
  }

  private noteOrder({ name }: File): void {
    const [, , sender, recipient, , reference] = name.split('_');
    if (reference! < (this.newest.get(`${sender} ${recipient}`) ?? '')) this.counts.overtaken++;
    else this.newest.set(`${sender} ${recipient}`, reference!);
  }
}
