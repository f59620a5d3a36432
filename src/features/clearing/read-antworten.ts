import { groupBy } from '../../domain/groups.js';
import { readAnswerCodes, type AnswerCode } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import { openVorgang } from '../../formats/utilmd/read/open-vorgang.js';
import { parseSource, type VorgangSource } from '../../formats/utilmd/read/read-file.js';
import { readQualities, type Datenblock } from '../../formats/utilmd/read/read-qualities.js';
import { readServiceAnswer } from '../../formats/utilmd/read/read-service.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { batched } from '../../hub/read/batch.js';
import { acceptanceIn } from '../../katalog/clearing.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import { loadSources } from './messages.js';
import { findAntworten } from './store/antworten.js';
import type { AntwortKind } from './store/entities.js';
import { readBearbeitungsstand } from './utilmd/bearbeitungsstand.js';

export interface Antwort {
  kind: AntwortKind;
  vorgang: VorgangHeader;
  /** Whether a CONTRL, APERAK or Rückmeldung has no objection. Unset for the other kinds of answer. */
  accepted?: boolean;
  /** Whether a Bearbeitungsstand announces a Stammdatenänderung. */
  dataFollows?: boolean;
  codes: (Partial<AnswerCode> & { code: string; text?: string })[];
}

const loadersOf = perHub(({ database }) => ({
  source: batched<number, VorgangSource>(Number, async (ids) => {
    const sources = await loadSources(database, ids);
    return ids.map((id) => sources.get(id)!);
  }),
  antworten: batched<number, Antwort[]>(Number, async (ids) => {
    const rows = await findAntworten(database, ids);
    const answers = rows.map(({ vorgang }) => vorgang);
    const [headers, sources] = await Promise.all([
      findVorgangHeaders(database, answers),
      loadSources(database, answers),
    ]);
    const read = rows.map(({ asked, kind, vorgang }, at) => {
      return { asked, kind, vorgang: headers[at]!, ...contentOf(kind, sources.get(vorgang)!) };
    });
    const byAsked = groupBy(read, ({ asked }) => asked);
    return ids.map((id) => byAsked.get(id) ?? []);
  }),
}));

/** What the recipient of a Vorgang has answered its sender. Whoever may see the Vorgang may see these. */
export function readAntworten(hub: Hub, vorgang: number): Promise<Antwort[]> {
  return loadersOf(hub).antworten(vorgang);
}

/** A Vorgang's data in each quality. No rights are checked here, so the reader must be allowed to see the Vorgang. */
export async function readDaten(hub: Hub, { id, origin, status }: VorgangHeader): Promise<Datenblock[]> {
  if (origin === 'PUSH' || status === 'REJECTED') return [];
  return readQualities(openVorgang(await loadersOf(hub).source(id)));
}

function contentOf(kind: AntwortKind, source: VorgangSource): Omit<Antwort, 'kind' | 'vorgang'> {
  const raw = parseSource(source);
  if (kind === 'CONTRL' || kind === 'APERAK') {
    const { accepted, faults } = readServiceAnswer(raw);
    return { accepted, codes: faults };
  }
  if (kind === 'BEARBEITUNGSSTAND') {
    const { dataFollows, ...code } = readBearbeitungsstand(raw.segments)!;
    return { dataFollows, codes: [code] };
  }
  const codes = readAnswerCodes(raw.segments);
  return kind === 'ANTWORT'
    ? { codes }
    : { codes, accepted: codes.every(({ code, ebd }) => code === acceptanceIn(ebd)) };
}
