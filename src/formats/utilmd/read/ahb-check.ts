import { hasError } from '../../../domain/problem.js';
import { component } from '../../../edifact/segment.js';
import { VorgangCheck } from '../ahb/check.js';
import type { AhbFacts, RequestRef } from '../ahb/model/facts.js';
import { problemOf, type AhbMode } from '../ahb/model/finding.js';
import type { AhbTables } from '../ahb/tables.js';
import type { Header } from '../header.js';
import type { RawVorgang } from '../split-vorgaenge.js';
import type { ReadVorgang } from './read-vorgang.js';

export interface AhbSettings {
  readonly tables: AhbTables;
  readonly mode: AhbMode;
}

/** What the conditions of a batch of Vorgänge may ask about. */
export interface AhbQuestions {
  readonly parties: readonly string[];
  readonly requests: readonly RequestRef[];
}

export type FindFacts = (questions: AhbQuestions) => Promise<Pick<AhbFacts, 'rolleOf' | 'zeitraumIdsOf'>>;

/** Adds the AHB's findings to the Vorgänge of one file as they are read, and counts what it has checked. */
export class FileCheck {
  readonly counts = { checked: 0, unchecked: 0 };

  constructor(
    private readonly settings: AhbSettings,
    private readonly findFacts?: FindFacts,
  ) {}

  /** `read` holds what the reader has made of each of `raw`. A Vorgang that gets an error loses its statement. */
  async apply(raw: readonly RawVorgang[], read: readonly ReadVorgang[], given: AhbFacts): Promise<void> {
    const facts = { ...given, ...(await this.findFacts?.(questionsOf(raw, read))) };
    let current: { header: Header; check: VorgangCheck } | undefined;
    raw.forEach(({ header, segments, exceeds }, index) => {
      const vorgang = read[index];
      // The reader has refused a Vorgang without a PID or over the limit, and said why.
      if (!vorgang?.pid || exceeds !== undefined) return;
      if (header.type.name === 'PARTIN') return;
      if (current?.header !== header) current = { header, check: this.checkOf(header, facts) };
      const { findings, checked, unchecked } = current.check.check(segments, vorgang.pid);
      this.counts.checked += checked;
      this.counts.unchecked += unchecked;
      if (findings.length === 0) return;
      // The APERAK AHB (§4.3) does not let a Stammdatenänderung be refused with Z21.
      const coded = findings.map((one) =>
        one.aperak === 'Z21' && header.kategorie === 'E03' ? { ...one, aperak: undefined } : one,
      );
      vorgang.problems = [...vorgang.problems, ...coded.map((finding) => problemOf(finding, this.settings.mode))];
      if (hasError(vorgang.problems)) vorgang.statement = undefined;
    });
  }

  private checkOf({ segments, service, type }: Header, facts: AhbFacts): VorgangCheck {
    // The reader's header begins with the UNB, and for the entries of a list ends in a part of the list's own Vorgang.
    const end = segments.findIndex(({ tag }) => tag === type.opener);
    const own = segments.slice(
      segments.findIndex(({ tag }) => tag === 'UNH'),
      end < 0 ? undefined : end,
    );
    return new VorgangCheck(this.settings.tables, own, { decimalMark: service.decimalMark, facts });
  }
}

function questionsOf(raw: readonly RawVorgang[], read: readonly ReadVorgang[]): AhbQuestions {
  const parties = new Set<string>();
  const requests: RequestRef[] = [];
  read.forEach(({ sender, recipient }, index) => {
    if (!sender || !recipient) return;
    parties.add(sender).add(recipient);
    const rff = raw[index]?.segments.find((segment) => segment.tag === 'RFF' && component(segment, 0) === 'TN');
    if (rff) requests.push({ sender: recipient, recipient: sender, vorgangsnummer: component(rff, 0, 1) });
  });
  return { parties: [...parties], requests };
}
