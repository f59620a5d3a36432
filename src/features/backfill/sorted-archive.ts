import { createHmac } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { Spool } from '../../api/server/spool.js';
import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { MAX_BATCH_SIZE } from '../../hub/batch-size.js';
import type { ParsedVorgang } from '../../hub/submission.js';

/** Vorgänge of one file and one Nachrichtendatum, which lie in the spool from `start` up to `end`. */
export interface Piece {
  /** The file's place in the archive. */
  file: number;
  date: Instant;
  start: number;
  end: number;
  vorgaenge: number;
  characters: number;
  /** 48 bits of a keyed hash of what the Vorgänge say. */
  digest: number;
}

/** What one commit stores. */
export interface Batch {
  known: Instant;
  pieces: Piece[];
  /** A keyed hash of this batch and all before it. */
  digest: string;
}

const MAX_BATCH_CHARACTERS = 2_000_000;

/** An archive's Vorgänge by their Nachrichtendatum. They lie packed on disk, and memory holds only where. */
export class SortedArchive {
  private readonly spool = new Spool();
  private readonly pieces: Piece[] = [];

  /** `secret` keys the digests, which would otherwise give erased personal data away. */
  constructor(private readonly secret: string) {}

  /** Each of the Vorgänge must have its Nachrichtendatum. */
  async add(file: number, vorgaenge: readonly ParsedVorgang[]): Promise<void> {
    for (const [date, dated] of groupBy(vorgaenge, ({ nachrichtendatum }) => nachrichtendatum!)) {
      const texts = dated.map(({ source, statement }) => `${source.header}${source.text}${statement ? '+' : '-'}`);
      const start = this.spool.size;
      await this.spool.write(deflateRawSync(serialize(dated), { level: 1 }));
      this.pieces.push({
        file,
        date,
        start,
        end: this.spool.size,
        vorgaenge: dated.length,
        characters: dated.reduce((sum, { source }) => sum + source.text.length, 0),
        digest: this.hash(texts.join()).readUIntBE(0, 6),
      });
    }
  }

  /**
   * The batches, oldest first. Equal dates keep the order in which they were added. Each commit needs an instant of its own,
   * so the batches of one date take the milliseconds up to it, and a `knownAt` of that date sees them all.
   */
  *batches(): Generator<Batch> {
    const pieces = this.pieces.sort((a, b) => a.date - b.date);
    let digest = '';
    for (let from = 0, to = 0; from < pieces.length; from = to) {
      const { date } = pieces[from]!;
      while (pieces[to]?.date === date) to++;
      const parts = inBatches(pieces.slice(from, to));
      for (const [at, part] of parts.entries()) {
        const known = date - (parts.length - 1 - at);
        digest = this.hash([digest, known, ...part.map((piece) => piece.digest)].join()).toString('base64url');
        yield { known, pieces: part, digest };
      }
    }
  }

  async read({ start, end }: Piece): Promise<ParsedVorgang[]> {
    return deserialize(inflateRawSync(await buffer(this.spool.read(start, end)))) as ParsedVorgang[];
  }

  close(): Promise<void> {
    return this.spool.close();
  }

  private hash(text: string): Buffer {
    return createHmac('sha256', this.secret).update(text).digest();
  }
}

function inBatches(pieces: readonly Piece[]): Piece[][] {
  const batches: Piece[][] = [];
  let [vorgaenge, characters] = [Infinity, 0];
  for (const piece of pieces) {
    if ((vorgaenge += piece.vorgaenge) > MAX_BATCH_SIZE || (characters += piece.characters) > MAX_BATCH_CHARACTERS) {
      batches.push([]);
      ({ vorgaenge, characters } = piece);
    }
    batches.at(-1)!.push(piece);
  }
  return batches;
}
