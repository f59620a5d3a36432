import type { IdCheck } from '../domain/ids.js';
import type { Problem } from '../domain/problem.js';
import { formatInstant } from '../domain/time.js';
import type { EdifactInput } from '../edifact/source.js';
import { readFile } from '../formats/utilmd/read/read-file.js';
import type { ReadVorgang } from '../formats/utilmd/read/read-vorgang.js';
import { whatItSays, type Said } from '../formats/utilmd/read/what-it-says.js';

export type { ShownStatement as Statement, ShownZuordnung as Zuordnung } from '../formats/utilmd/read/what-it-says.js';
export type { EdifactInput, Problem };

export interface UtilmdOptions {
  /** Whether a wrong check digit in an ID is an error (`strict`, the default) or a warning. */
  idCheck?: IdCheck;
  /** The most that the file may hold, packed or unpacked. Unset: 1 GB. */
  maxBytes?: number;
  /** The most that one Vorgang may hold. Unset: 1 MB. */
  maxVorgangBytes?: number;
  /** The most characters in one segment. Unset: 16,384. */
  maxSegmentLength?: number;
}

/** One Vorgang of a file. A missing or malformed field is unset. With an ERROR among its problems, it says nothing. */
export interface Vorgang extends Said {
  vorgangsnummer?: string;
  pruefidentifikator?: string;
  version?: ReadVorgang['version'];
  sender?: string;
  recipient?: string;
  /** RFC 3339 in German time, like all instants here. */
  nachrichtendatum?: string;
  lokationen: ReadVorgang['lokationen'];
  /** The position of the Vorgang's first segment, counted from the file's first UNB as 1. */
  position: number;
  /** The Vorgang's segments as they were written. */
  text: string;
  problems: Problem[];
}

export interface UtilmdBatch {
  /** The problems of the file, of an interchange or of a whole message. */
  problems: Problem[];
  vorgaenge: Vorgang[];
}

/** The Vorgänge of a file in their order, in small batches and bounded memory. No content makes it throw. */
export async function* readUtilmd(input: EdifactInput, options: UtilmdOptions = {}): AsyncGenerator<UtilmdBatch> {
  const { idCheck = 'strict', maxBytes, maxVorgangBytes, maxSegmentLength } = options;
  const readOptions = { idCheck, maxBytes, maxVorgangBytes, maxSegmentLength, now: Date.now() };
  for await (const batch of readFile(input, readOptions)) {
    yield { problems: batch.problems, vorgaenge: batch.vorgaenge.map(shown) };
  }
}

function shown(read: ReadVorgang): Vorgang {
  const { vorgangsnummer, pid, version, sender, recipient, nachrichtendatum, lokationen, position, problems } = read;
  return {
    vorgangsnummer,
    pruefidentifikator: pid,
    version,
    sender,
    recipient,
    nachrichtendatum: nachrichtendatum === undefined ? undefined : formatInstant(nachrichtendatum),
    lokationen,
    position,
    text: read.source.text,
    problems,
    ...whatItSays(read.statement),
  };
}
