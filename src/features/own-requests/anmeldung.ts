import { checkLokationId } from '../../domain/ids.js';
import { contains, type Instant } from '../../domain/period.js';
import { warning } from '../../domain/problem.js';
import { isGiven } from '../../domain/push/push-check.js';
import type { MpId } from '../../domain/statement.js';
import { describeInstant, isOpenEnd } from '../../domain/time.js';
import type { SegmentDraft } from '../../edifact/write-interchange.js';
import { LOC } from '../../formats/utilmd/vorgang.js';
import { segment } from '../../formats/utilmd/write/frame.js';
import type { Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { dated } from '../ebd/answers/plan.js';
import { ARTEN } from '../ebd/utilmd/arten.js';
import { writeKunde, type KundeInput } from './kunde.js';
import { produktIn, writePakete, type PaketeInput } from './produktpakete.js';
import { codeOf, isDay, judgeEarlier, judgeVorlauffrist } from './rules.js';
import type { Desk, Drafted } from './send-request.js';
import { locationOf, netzbetreiberOf, subjectOf, type Subject, type SubjectInput } from './subject.js';

export interface AnmeldungInput extends SubjectInput, PaketeInput, KundeInput {
  netzbetreiber?: MpId | null;
  from: Instant;
  grund: Transaktionsgrund;
  until?: Instant | null;
  endGrund?: Transaktionsgrund | null;
  kundenanlage?: string | null;
}

const GRUENDE: readonly Transaktionsgrund[] = ['WECHSEL', 'EIN_AUSZUG'];

/** The Ergänzungen of a 55077: Geschäftsvorfall 1 to 3 of GPKE Teil 2, 2.1.1. */
const GESCHAEFTSVORFALL = { whole: 'ZW0', tranche: 'ZW1', newTranche: 'ZW2' };

/** A 55001, or for a generating MaLo or a Tranche a 55077. */
export async function draftAnmeldung(input: AnmeldungInput, desk: Desk): Promise<Drafted | undefined> {
  const { records, check } = desk;
  const { from } = input;
  if (!isDay(from, 'from', desk)) return undefined;
  const rests = produktIn(input, 'RUHENDE_MARKTLOKATION', check);
  const subject = await subjectOf({ ...input, art: input.art ?? (rests && 'RUHEND') }, from, desk);
  // A MaLo that rests today leaves its Kundenanlage by an ordinary Anmeldung.
  if (subject.art === 'RUHEND' && !rests && !input.art) subject.art = 'VERBRAUCHEND';
  const { id, art, generates } = subject;
  if ((art === 'RUHEND') !== isGiven(rests)) {
    check.refuse('art', 'INVALID_VALUE', 'RUHEND and the product RUHENDE_MARKTLOKATION go together.');
  }
  const recipient = await netzbetreiberOf(subject, input.netzbetreiber, desk);
  const ergaenzung = ergaenzungOf(input, subject, desk);
  const hasMarktpraemie = input.produktpakete?.some((one) =>
    one.produkte?.some((p) => p.eigenschaft === 'MARKTPRAEMIE'),
  );
  const end = endOf(input, subject, desk);
  const parts = {
    pid: generates ? '55077' : '55001',
    dates: [...dated('92', from), ...dated('93', end?.until)],
    reason: [
      codeOf(input.grund, generates ? ['WECHSEL'] : GRUENDE, 'grund', desk),
      ergaenzung,
      ...(end ? [end.code] : []),
    ],
    locations: [...kundenanlageOf(input, rests?.eigenschaft, desk), locationOf(subject)],
    groups: [
      ...writePakete(input, generates, check),
      ...writeKunde(input, subject, generates && !!hasMarktpraemie, desk),
    ],
  };
  if (!recipient) return undefined;
  return {
    draft: { recipient, kategorie: 'E01', ...parts },
    async judge() {
      const isNewTranche = ergaenzung === GESCHAEFTSVORFALL.newTranche;
      judgeVorlauffrist(
        from,
        'from',
        desk,
        generates ? 'for an EEG or KWKG plant, a new Tranche or another Veräußerungsform' : undefined,
      );
      // GPKE Teil 2, 2.1.2, Prüfschritt 2.
      await judgeEarlier('ANMELDUNG', id, desk, !isNewTranche);
      const supplies = (await records.zuordnungen(id)).some(
        (one) => one.party === records.party && contains(one, from),
      );
      if (supplies && input.grund === 'WECHSEL' && art !== 'RUHEND' && !isNewTranche) {
        check.add(
          'from',
          warning('ALREADY_ASSIGNED', `${records.party} supplies ${id} on ${describeInstant(from)} already.`),
        );
      }
    },
  };
}

function ergaenzungOf(input: AnmeldungInput, { art, generates }: Subject, { check }: Desk): string {
  if (!generates) return ARTEN[art].code;
  const size = produktIn(input, 'TRANCHENGROESSE', check);
  if (art !== 'TRANCHE') return size ? GESCHAEFTSVORFALL.newTranche : GESCHAEFTSVORFALL.whole;
  if (size) {
    check.refuse(
      'lokationId',
      'INVALID_VALUE',
      'A Tranche is taken over whole. For another TRANCHENGROESSE, name its MaLo.',
    );
  }
  return GESCHAEFTSVORFALL.tranche;
}

/** The end of a supply that is limited from the start. */
function endOf(
  input: AnmeldungInput,
  { generates }: Subject,
  desk: Desk,
): { until: Instant; code: string } | undefined {
  const { check } = desk;
  const { from, until, endGrund } = input;
  if (!isGiven(until) || isOpenEnd(until)) {
    return endGrund
      ? check.refuse('endGrund', 'INVALID_VALUE', 'It goes with until. Give both or neither.')
      : undefined;
  }
  if (generates) return check.refuse('until', 'INVALID_VALUE', 'A 55077 has no end. Send an Abmeldung later.');
  if (!isDay(until, 'until', desk)) return undefined;
  if (until <= from) check.refuse('until', 'INVALID_VALUE', `It must lie after ${describeInstant(from)}.`);
  return { until, code: codeOf(endGrund, GRUENDE, 'endGrund', desk) };
}

/** A ruhende MaLo names its Kundenanlage, unless the NB is yet to form one under the EnWG (55001, condition 67). */
function kundenanlageOf(
  { kundenanlage }: AnmeldungInput,
  rests: string | null | undefined,
  { check }: Desk,
): SegmentDraft[] {
  const isNeeded = isGiven(rests) && rests !== 'BILDUNG_NACH_ENWG';
  if (!isGiven(kundenanlage)) {
    if (isNeeded) check.refuse('kundenanlage', 'MISSING_VALUE', `Give its MaLo-ID for ${rests}.`);
    return [];
  }
  if (!isNeeded) check.refuse('kundenanlage', 'INVALID_VALUE', 'This Anmeldung has no place for it. Leave it out.');
  else check.add('kundenanlage', checkLokationId(kundenanlage, 'MARKTLOKATION', check.idCheck));
  return [segment('LOC', LOC.malo, kundenanlage)];
}
