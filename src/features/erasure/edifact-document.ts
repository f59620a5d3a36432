import { overlaps, type Instant, type Period } from '../../domain/period.js';
import { parseFragment } from '../../edifact/fragment.js';
import { component, type Segment } from '../../edifact/segment.js';
import { isSegment } from '../../formats/utilmd/segments.js';
import { STAMMDATEN } from '../../katalog/stammdaten/index.js';
import type { Document, FreeText } from './document.js';
import { namedParties, type NamedParty } from './named-parties.js';
import { emptied, givesAway } from './redact-segments.js';
import { claimedBy } from './redact-values.js';
import { mentionOf, type Mention, type Scope } from './scope.js';
import { momentOf, periodsWithData, type DataPeriod } from './segment-times.js';
import type { JournalEntry } from './store/journal.js';

/** The qualifiers under which an FTX holds a Stammdatum, and no free text. */
const DATA_TEXTS = new Set(
  STAMMDATEN.flatMap(({ utilmd }) => utilmd?.places ?? []).flatMap(
    ({ template }) => /^FTX\+(\w+)/.exec(template)?.[1] ?? [],
  ),
);

export class EdifactDocument implements Document {
  readonly references: readonly string[];
  /** The instant that the Vorgang is about, where it has no periods. An answer without a date is given its request's. */
  moment: Instant | undefined;
  private readonly segments: readonly Segment[];
  private readonly parties: readonly NamedParty[];
  private readonly periods: readonly DataPeriod[];

  constructor(readonly entry: JournalEntry) {
    this.segments = parseFragment(entry.source, entry.una!);
    this.parties = namedParties(this.segments);
    this.periods = periodsWithData(this.segments);
    this.moment = momentOf(this.segments, entry.pid) ?? this.periods[0]?.from;
    this.references = this.segments
      .filter((segment) => isSegment(segment, 'RFF', 'TN') || isSegment(segment, 'RFF', 'ACW'))
      .map((rff) => component(rff, 0, 1));
  }

  mentions(): Mention[] {
    return this.parties.flatMap((party) => this.mentionsOf(party));
  }

  taken(scope: Scope): Mention[] {
    return this.parties.flatMap((party) => this.takenOf(party, scope));
  }

  redacted(scope: Scope, { words, suspect }: FreeText): string {
    const erased = new Set<Segment>();
    const spared = new Set<Segment>();
    for (const party of this.parties) {
      const into = this.takenOf(party, scope).length > 0 ? erased : spared;
      for (const segment of party.segments) into.add(segment);
    }
    const goes = (segment: Segment): boolean => {
      if (erased.has(segment)) return true;
      if (segment.tag === 'FTX' && !DATA_TEXTS.has(component(segment, 0))) return suspect || givesAway(segment, words);
      // In a rejected Vorgang a name may stand anywhere. Of any other, only these segments are read by nothing.
      const isLoose = !this.entry.statement || segment.tag === 'CTA' || segment.tag === 'COM';
      return isLoose && !spared.has(segment) && givesAway(segment, words);
    };
    return this.segments.map((segment) => (goes(segment) ? emptied(segment, this.entry.una!) : segment.text)).join('');
  }

  private takenOf(party: NamedParty, scope: Scope): Mention[] {
    const { lokationId, objekttyp } = scope.target;
    const mentions = this.mentionsOf(party);
    const claimed = claimedBy(party.quality === 'GUELTIG' ? this.entry.statement : undefined).filter(
      (claim) => claim.path === party.path && mentions.some((mention) => overlaps(mention, claim)),
    );
    // Source and statement must lose the same, or `rebuild` would find a difference.
    if (claimed.length > 0) return claimed.filter((claim) => claim.lokationId === lokationId && scope.takes(claim));
    // A MeLo may serve several MaLos, whose customers are not its own.
    const isOwn = objekttyp !== 'MESSLOKATION' || party.objekttyp === objekttyp;
    return mentions.filter((mention) => (isOwn || scope.isCustomers(mention)) && scope.takes(mention));
  }

  private mentionsOf(party: NamedParty): Mention[] {
    return this.periodsOf(party).map((period) => mentionOf(party.path, party.value, period));
  }

  private periodsOf({ quality, reference }: NamedParty): readonly Period[] {
    const named = this.periods.filter((period) => period.quality === quality && period.id === reference);
    if (named.length > 0) return named;
    if (this.periods.length > 0) return this.periods;
    const at = this.moment ?? this.entry.nachrichtendatum ?? this.entry.known;
    return [{ from: at, until: at + 1 }];
  }
}
