import type { Instant } from '../../../domain/period.js';
import { error, type Problem } from '../../../domain/problem.js';
import type { MpId } from '../../../domain/statement.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { dateSegment, segment, type VorgangFrame } from '../../../formats/utilmd/write/frame.js';
import type { Flaw } from '../../../formats/utilmd/write/sendable.js';
import type { PushInput } from '../../../hub/intake/read-push.js';
import { ANSWER_FRISTEN } from '../../../katalog/fristen.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { REMARK_LINE, type Details } from '../dossier/details.js';
import type { Dossier } from '../dossier/dossier.js';

/** A Vorgang that waits for its number. */
export interface Draft extends Omit<VorgangFrame, 'vorgangsnummer'> {
  recipient: MpId;
  /** The message category, BGM DE1001. */
  kategorie: string;
}

/** All that a mutation is to send and push. If the plan has a problem, the mutation does none of it. */
export class Plan {
  readonly drafts: Draft[] = [];
  /** What the NB takes over from the request with its confirmation. */
  readonly pushes: Pick<PushInput, 'lokationId' | 'zeitscheiben'>[] = [];
  /** The customer of a supply, which is recorded in its supplier's name. */
  customer?: Plan['pushes'][number] & { sender: MpId };
  readonly problems: Problem[] = [];
  readonly missingDetails: (keyof Details)[] = [];
  /** The ID of the Produktpaket that is confirmed. */
  produktpaket?: string;

  constructor(readonly version: FormatVersion) {}

  /** A detail that a person must give; a missing one becomes a problem. `what` completes "The answer needs". */
  detail<Field extends keyof Details>({ details }: Dossier, field: Field, what: string): Details[Field] {
    if (details[field] === undefined) {
      this.missingDetails.push(field);
      this.problems.push(error('MISSING_DETAIL', `The answer needs ${what}. Give it in details.${field}.`));
    }
    return details[field];
  }

  addFlaws(id: string, flaws: readonly Flaw[]): void {
    // A value that only awaits another is not reported, because that other one is Muss here and has a flaw of its own.
    for (const { path, mustBe, finding } of flaws.filter(({ awaits }) => !awaits)) {
      const fault = finding ? `cannot be sent. ${finding.message}` : `must be ${mustBe}.`;
      this.problems.push(
        mustBe === undefined
          ? error(
              'MISSING_STAMMDATUM',
              `The answer needs ${path} of ${id}, which the hub lacks. Have it pushed or sent.`,
            )
          : error('INVALID_STAMMDATUM', `In this answer, ${path} of ${id} ${fault} Have it corrected.`),
      );
    }
  }
}

/** How a request was decided. */
export interface Outcome {
  ebd: string;
  code: string;
  consents: boolean;
  /** The hub's reason at the step that gave the code, if it decided that step. A partner reads it, so it is German. */
  reason?: string;
}

export type Answerer = (dossier: Dossier, outcome: Outcome, plan: Plan) => void | Promise<void>;

/** The code for a fault that no step foresees, which must be described. */
const OTHER_FAULT = 'A99';

/** The confirmation or rejection of a request: what every answer has, with `parts` added. */
export function answerTo({ request }: Dossier, { ebd, code, consents }: Outcome, parts: Partial<Draft>): Draft {
  return {
    recipient: request.sender,
    kategorie: request.kategorie,
    pid: ANSWER_FRISTEN.get(request.pid)!.answers[consents ? 0 : 1]!,
    answers: request.vorgangsnummer,
    reason: [request.reason],
    ...parts,
    statuses: [segment('STS', 'E01', '', [code, ebd]), ...(parts.statuses ?? [])],
  };
}

/** The FTX that the AHB demands with these codes and with A99, and forbids with others. */
export function remarkFor(dossier: Dossier, outcome: Outcome, plan: Plan, ...codes: string[]): SegmentDraft[] {
  if (outcome.code !== OTHER_FAULT && !codes.includes(outcome.code)) return [];
  const text =
    dossier.details.remark ??
    outcome.reason ??
    plan.detail(dossier, 'remark', `a text that explains ${outcome.code}`) ??
    '';
  const lines = Array.from({ length: 5 }, (_, line) => text.slice(line * REMARK_LINE, (line + 1) * REMARK_LINE));
  return [segment('FTX', 'ACB', '', '', lines)];
}

/** The request's DTMs with these qualifiers, as far as it has them. */
export function sameDates({ request }: Dossier, ...qualifiers: string[]): SegmentDraft[] {
  return qualifiers.flatMap((qualifier) => dated(qualifier, request.date(qualifier)));
}

/** The DTM for a date, or no segment where there is none. */
export function dated(qualifier: string, date: Instant | undefined): SegmentDraft[] {
  return date === undefined ? [] : [dateSegment(qualifier, date)];
}
