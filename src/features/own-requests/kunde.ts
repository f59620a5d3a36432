import type { Fields } from '../../domain/fields.js';
import { hasError } from '../../domain/problem.js';
import { isGiven } from '../../domain/push/push-check.js';
import type { SegmentDraft } from '../../edifact/write-interchange.js';
import { layoutFor } from '../../formats/utilmd/values/layout.js';
import { bodiesOf, opened } from '../../formats/utilmd/values/write-values.js';
import { sendable } from '../../formats/utilmd/write/sendable.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Desk } from './send-request.js';
import type { Subject } from './subject.js';

/** The supplier's own Stammdaten that an Anmeldung carries. They are given as in a push. */
export const KUNDE_PATHS = [
  'haushaltskunde',
  'umlagenverringerung',
  'kundeDesLieferanten',
  'korrespondenzanschriftKundeDesLieferanten',
  'landDerFoerderung',
] as const;

type Path = (typeof KUNDE_PATHS)[number];

export type KundeInput = Partial<Record<Path, unknown>>;

/** The data groups of an Anmeldung after its Produktpakete. */
export function writeKunde(input: KundeInput, subject: Subject, hasMarktpraemie: boolean, desk: Desk): SegmentDraft[] {
  const { check, version } = desk;
  const paths = KUNDE_PATHS.filter((path) => {
    if (path === 'landDerFoerderung') return hasMarktpraemie;
    return path === 'haushaltskunde' ? subject.art === 'VERBRAUCHEND' : !subject.generates;
  });
  for (const path of KUNDE_PATHS) {
    if (!isGiven(input[path]) || paths.includes(path)) continue;
    const place =
      path === 'landDerFoerderung' ? 'without the Veräußerungsform MARKTPRAEMIE' : `of the art ${subject.art}`;
    check.refuse(path, 'INVALID_VALUE', `An Anmeldung ${place} has no place for it. Leave it out.`);
  }
  const given = withDefaults(input, subject);
  const stammdaten = paths.map((path) => findStammdatum('MARKTLOKATION', path)!);
  const before = check.problems.length;
  const values = Object.fromEntries(stammdaten.map(({ path, type }) => [path, check.value(type, given[path], path)]));
  if (hasError(check.problems.slice(before))) return [];

  const layout = layoutFor('MARKTLOKATION', stammdaten, version, 'GUELTIG');
  const setting = { pid: '55109', version, ergaenzung: subject.generates ? 'ZW3' : 'ZW4', values } as const;
  const sent = sendable('MARKTLOKATION', setting, layout.entries);
  for (const { path, mustBe, finding } of sent.flaws.filter(({ awaits }) => !awaits)) {
    if (mustBe === undefined) check.refuse(path, 'MISSING_VALUE', 'An Anmeldung must have it.');
    else if (finding) check.refuse(path, finding.code, finding.message);
    else check.refuse(path, 'INVALID_VALUE', `It must be ${mustBe}.`);
  }
  return [...layout.groups.values()].flatMap((group) =>
    bodiesOf(group, ({ stammdatum }) => sent.values[stammdatum.path] ?? undefined).flatMap((body) =>
      opened(group, '', body),
    ),
  );
}

/** Without a postal address of the customer's, the AHB wants that of the MaLo (55001, hint 556). */
function withDefaults(input: KundeInput, { values }: Subject): Fields {
  const post = (input.korrespondenzanschriftKundeDesLieferanten ?? {}) as Fields;
  const { zusatz: _, ...site } = (values.anschrift ?? {}) as Fields;
  const anschrift = post.anschrift ?? (values.anschrift ? site : undefined);
  const name = post.name ?? input.kundeDesLieferanten;
  return {
    ...input,
    umlagenverringerung: input.umlagenverringerung ?? { voraussetzung: 'KEINE_ANGABE' },
    korrespondenzanschriftKundeDesLieferanten: name || anschrift ? { ...post, name, anschrift } : undefined,
    landDerFoerderung: input.landDerFoerderung ?? 'DE',
  };
}
