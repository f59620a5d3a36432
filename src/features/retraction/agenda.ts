import type { Selection } from './select.js';

/** The Vorgänge of a selection that one pass has yet to deal with. */
export class Agenda {
  readonly all: ReadonlySet<number>;
  private readonly pending: Set<number>;

  constructor(readonly selection: Selection) {
    this.all = new Set(selection.ids);
    this.pending = new Set(selection.ids);
  }

  get done(): boolean {
    return this.pending.size === 0;
  }

  next(count: number): number[] {
    const page: number[] = [];
    for (const id of this.pending) if (page.push(id) === count) break;
    return page;
  }

  /** False where the Vorgang has been dealt with before. */
  tick(id: number): boolean {
    return this.pending.delete(id);
  }
}
