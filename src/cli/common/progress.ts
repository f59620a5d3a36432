import { SingleBar } from 'cli-progress';
import { print, printable } from './output.js';

const BAR_WIDTH = 24;

/** A bar on stderr where that is a terminal, and otherwise nothing. */
export class Progress {
  private readonly bar = new SingleBar({
    format: '[{bar}] {percentage}% {duration_formatted}  {activity}',
    barsize: BAR_WIDTH,
    stream: process.stderr,
    clearOnComplete: true,
    // Cut long lines off, and leave the terminal's own wrapping alone: Ctrl-C would not switch it on again.
    linewrap: true,
  });
  private readonly startedAt = Date.now();
  private done = 0;
  private activity = '';

  constructor(private readonly total: number) {
    this.start();
  }

  update(done: number, activity: string): void {
    this.done = Math.min(done, this.total);
    this.activity = printable(activity);
    this.bar.update(this.done, { activity: this.activity });
  }

  /** Prints above the bar. Only whole lines can share a terminal with it. */
  async print(text: string): Promise<void> {
    if (text === '') return;
    if (!process.stdout.isTTY) return print(text);
    this.bar.stop();
    await print(text);
    if (text.endsWith('\n')) this.start();
  }

  stop(): void {
    this.bar.stop();
  }

  private start(): void {
    this.bar.start(Math.max(this.total, 1), this.done, { activity: this.activity });
    Object.assign(this.bar, { startTime: this.startedAt });
  }
}
