import { plainPosition } from '../buendel/positions.js';
import { byFirstMember } from '../edges.js';
import { sort } from '../groups.js';
import type { Buendel, Struktur } from '../state.js';
import type { StatedStruktur } from '../statement.js';

type Numbered = { number: number; struktur: Struktur };

/** Makes each bundle and each structure once, so that a restatement costs nothing and a change no more than what changes. */
export class BuendelValues {
  private readonly byStated = new Map<StatedStruktur, Numbered>();
  private readonly byContent = new Map<string, Numbered>();
  private readonly buendel = new Map<string, Buendel>();

  of(strukturen: readonly StatedStruktur[]): Buendel {
    const parts = sort(
      strukturen.map((stated) => this.numbered(stated)),
      (a, b) => byFirstMember(a.struktur, b.struktur),
    );
    const key = parts.map(({ number }) => number).join();
    if (!this.buendel.has(key)) this.buendel.set(key, { strukturen: parts.map(({ struktur }) => struktur) });
    return this.buendel.get(key)!;
  }

  private numbered(stated: StatedStruktur): Numbered {
    let found = this.byStated.get(stated);
    if (found) return found;
    const positionen = stated.positionen.map(plainPosition);
    const struktur = stated.code === undefined ? { positionen } : { code: stated.code, positionen };
    const content = JSON.stringify(struktur);
    found = this.byContent.get(content) ?? { number: this.byContent.size, struktur };
    this.byContent.set(content, found);
    this.byStated.set(stated, found);
    return found;
  }
}
