import { readPid } from '../identify.js';
import { mentionsIn, Vorgang } from '../vorgang.js';
import { parseSource } from './read-file.js';
import type { VorgangSource } from './read-vorgang.js';

/** An accepted Vorgang of a UTILMD or an IFTSTA, for reading what its statement leaves out. */
export function openVorgang(source: VorgangSource): Vorgang {
  const raw = parseSource(source);
  const { header, segments } = raw;
  const pid = readPid(raw, []) ?? '';
  return new Vorgang(header, segments, pid, header.sender ?? '', header.recipient ?? '', mentionsIn(segments), []);
}
