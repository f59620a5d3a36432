import type { Hub } from '../../hub/hub.js';

/**
 * The kinds of answer that the hub can write by itself; `contrl` is the Syntaxfehlermeldung. Three are off by default:
 * `empfangsbestaetigung`, which the electricity market does not use; `zuordnung`, which rejects what it cannot match to
 * an object or a Vorgang, and so needs a hub that has all of them; and `requests`, which confirms and refuses requests
 * about a Zuordnung.
 */
export const ANSWER_KINDS = [
  'contrl',
  'empfangsbestaetigung',
  'aperak',
  'zuordnung',
  'rueckmeldung',
  'requests',
] as const;
export type AnswerKind = (typeof ANSWER_KINDS)[number];

export interface ClearingSettings {
  /** The kinds of answer that the hub writes by itself. */
  answers: readonly AnswerKind[];
  /** The Fristen for Stammdaten, which GPKE Teil 4 sets. Both defaults are those of Teil 2 for Abrechnungsdaten. */
  rueckmeldungWerktage: number;
  bearbeitungsstandWerktage: number;
  /** The Frist to settle an Anfrage. Its default is from GPKE Teil 4, §1.5.2, which we have only from a quotation. */
  anfrageWerktage: number;
}

declare module '../../hub/settings.js' {
  interface HubSettings {
    clearing?: Partial<ClearingSettings>;
  }
}

export const DEFAULT_CLEARING: ClearingSettings = {
  answers: ['contrl', 'aperak', 'rueckmeldung'],
  rueckmeldungWerktage: 2,
  bearbeitungsstandWerktage: 2,
  anfrageWerktage: 10,
};

export function clearingOf(hub: Hub): ClearingSettings {
  return { ...DEFAULT_CLEARING, ...hub.settings.clearing };
}

export function answersWith(hub: Hub, kind: AnswerKind): boolean {
  return clearingOf(hub).answers.includes(kind);
}
