import { upstreamOf } from '../../domain/buendel/by-role.js';
import { hasFormOf } from '../../domain/ids.js';
import { BUENDELROLLEN, type Buendelrolle } from '../../katalog/buendelrollen.js';
import { findStandardPosition, findStandardstruktur, findStrukturByName } from '../../katalog/buendelstrukturen.js';

export const BUENDEL_INPUT = 'LokationsbuendelInput';

export type Mitglied = { lokationId: string; rolle: string; vorgelagert: string; marktlokationen: string[] };
export type Position = Omit<Mitglied, 'rolle'> & { objektcode: string; objekttyp: string };

/** A standard structure has `struktur` and `mitglieder`, and until it is edited also its stored `positionen`. Any other has only those. */
export type StrukturDraft = { struktur: string; mitglieder: Mitglied[]; code: string; positionen: Position[] };
export type BuendelDraft = { strukturen: StrukturDraft[] };

interface Stated {
  code: string | null;
  positionen: { lokationId: { lokationId: string }; objektcode: string | null }[];
}

/** A bundle as the hub gives it out, with each structure that fits a standard restated by its members' roles. */
export function byRole(buendel: unknown): { strukturen: object[] } {
  const strukturen = (buendel as { strukturen: Stated[] } | null | undefined)?.strukturen ?? [];
  return {
    strukturen: strukturen.map((stated) => {
      const standard = findStandardstruktur(stated.code ?? undefined);
      const mitglieder = stated.positionen.map((position) => ({
        ...position,
        rolle: hasFormOf(position.lokationId.lokationId, 'STEUERBARE_RESSOURCE')
          ? 'STEUERUNG'
          : standard && findStandardPosition(standard, position.objektcode ?? undefined)?.rolle,
      }));
      return standard && mitglieder.every(({ rolle }) => rolle)
        ? { ...stated, struktur: standard.struktur, mitglieder }
        : stated;
    }),
  };
}

/** A structure that the clerk has not edited is sent as it is stored. From its roles, the hub would derive its wiring anew. */
export function asSent(draft: BuendelDraft): BuendelDraft {
  const strukturen = draft.strukturen.map((one) =>
    one.positionen[0] ? { ...one, struktur: '', mitglieder: [] } : one,
  );
  return { ...draft, strukturen };
}

export function newMitglied(rolle: string): Mitglied {
  return { lokationId: '', rolle, vorgelagert: '', marktlokationen: [] };
}

/** The members that a structure needs at least, together with those of `given` for which it has room. */
export function mitgliederFor(struktur: string, given: readonly Mitglied[]): Mitglied[] {
  const filled = (rolle: string): Mitglied[] =>
    given.filter((one) => one.rolle === rolle && one.lokationId !== '').map((one) => ({ ...one, vorgelagert: '' }));
  const placed = findStrukturByName(struktur)!.positionen.flatMap(({ rolle, min, max }) => {
    const kept = filled(rolle).slice(0, max);
    return [...kept, ...Array.from({ length: min - kept.length }, () => newMitglied(rolle))];
  });
  return [...placed, ...filled('STEUERUNG')];
}

/** The roles in which the structure has room for one more member. */
export function openRoles(struktur: string, mitglieder: readonly Mitglied[]): Buendelrolle[] {
  const open = findStrukturByName(struktur)!.positionen.filter(
    ({ rolle, max }) => countOf(rolle, mitglieder) < (max ?? Infinity),
  );
  return [...open.map(({ rolle }) => rolle), 'STEUERUNG'];
}

export function isSpare(struktur: string, mitglieder: readonly Mitglied[], { rolle }: Mitglied): boolean {
  const min = findStrukturByName(struktur)!.positionen.find((one) => one.rolle === rolle)?.min ?? 0;
  return countOf(rolle, mitglieder) > min;
}

/** The IDs among which a member must choose what lies before it. Empty where the structure leaves no choice. */
export function upstreamChoices(struktur: string, mitglieder: readonly Mitglied[], { rolle }: Mitglied): string[] {
  const standard = findStrukturByName(struktur)!;
  const position = standard.positionen.find((one) => one.rolle === rolle);
  // The one MaLo of a Summenmessung lies behind all its meters.
  if (!position || (position.max === 1 && position.referenzen.length > 0)) return [];
  const rollen: string[] = upstreamOf(standard, position).map((one) => one.rolle);
  const before = mitglieder.filter((one) => rollen.includes(one.rolle));
  return before.length > 1 ? idsOf(before) : [];
}

export function idsOf(members: readonly { lokationId: string }[]): string[] {
  return [...new Set(members.map(({ lokationId }) => lokationId).filter(Boolean))];
}

export function aboutRole({ rolle }: Pick<Mitglied, 'rolle'>): (typeof BUENDELROLLEN)[Buendelrolle] {
  return BUENDELROLLEN[rolle as Buendelrolle];
}

function countOf(rolle: string, mitglieder: readonly Mitglied[]): number {
  return mitglieder.filter((one) => one.rolle === rolle).length;
}
