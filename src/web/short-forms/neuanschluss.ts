import { hasFormOf } from '../../domain/ids.js';
import { findStrukturByName } from '../../katalog/buendelstrukturen.js';
import { SHORT_NAMES } from '../../katalog/market.js';
import { BUENDEL, type Catalogue, type Kind } from '../hub/catalogue.js';
import type { Fields } from '../hub/values.js';
import { slipInId } from '../parts/ids.js';
import { aboutRole, type Mitglied } from '../push/buendel.js';
import { fillIn, inputOf, isBlank, type Draft, type DraftErrors } from '../push/draft.js';
import { partOf } from '../push/edits.js';
import {
  checkSender,
  inputTypeAt,
  nested,
  readPeriod,
  shownAt,
  type Edits,
  type Push,
  type Read,
} from '../push/form.js';
import { t } from '../text/language.js';
import { presetsFor, type Presets } from './presets.js';

export interface Neuanschluss {
  sender: string;
  from: string;
  struktur: string;
  /** Each member carries its own edits, so they stay with it when others are added or removed. */
  mitglieder: (Mitglied & { edits?: Edits })[];
  /** The edits of the Stammdaten that are given once for all members. */
  shared: Edits;
}

/** The Stammdaten that are given once, as those of a MaLo. */
export const SHARED = [
  'anschrift',
  'messstellenbetreiber',
  'uebertragungsnetzbetreiber',
  'regelzone',
  'bilanzierungsgebiet',
];

/** A member with the values from which its fields start. */
export interface Member extends Presets {
  id: string;
  kind: Kind;
  edits: Edits;
  /** The Stammdaten that it is given, unless they are blank. */
  paths: string[];
}

const stammdatumOf = (path: string): string => path.split('.')[0]!;

export function membersOf(form: Neuanschluss, catalogue: Catalogue): Member[] {
  const { positionen } = findStrukturByName(form.struktur)!;
  return form.mitglieder.map(({ lokationId, rolle, edits = {} }) => {
    const place = positionen.find((one) => one.rolle === rolle) ?? {
      objekttyp: aboutRole({ rolle }).objekttyp,
      rolle: 'STEUERUNG',
    };
    const supplied = !edits.lieferant?.clears && !isBlank(edits.lieferant?.edit ?? '');
    const chosen = (path: string): string[] => {
      const [stammdatum = '', ...part] = path.split('.');
      return [partOf(edits[stammdatum]?.edit ?? '', part) as string | string[]].flat().filter(Boolean);
    };
    const presets = presetsFor(place, {
      sender: form.sender,
      from: readPeriod(form, new Map()).from,
      supplied,
      chosen,
    });
    const named = [...presets.optional, ...presets.required, ...Object.keys(presets.values)].map(stammdatumOf);
    const paths = [...new Set([...named, ...Object.keys(edits)])];
    return { ...presets, id: lokationId, kind: catalogue.get(place.objekttyp)!, edits, paths };
  });
}

export function shownOf({ kind, values, edits }: Pick<Member, 'kind' | 'values' | 'edits'>, path: string): Draft {
  return shownAt(kind, path, values, edits[path]?.edit);
}

/**
 * The members' indexes in the order of their pushes. The first MaLo comes last and brings the bundle, which changes every
 * member: a push after it would fail its `ifUnchangedSince`.
 */
export function pushOrder(members: readonly Member[]): number[] {
  const main = members.findIndex(({ kind }) => kind.objekttyp === 'MARKTLOKATION');
  return [...[...members.keys()].filter((index) => index !== main), main];
}

/** `usual` prefills the shared Stammdaten, and `taken` tells why an ID cannot be given to a new object. */
export function readNeuanschluss(
  form: Neuanschluss,
  catalogue: Catalogue,
  usual: Fields,
  taken: (id: string) => string | undefined,
): Read {
  const faults: DraftErrors = new Map();
  const { from } = readPeriod(form, faults);
  checkSender(form.sender, faults);
  const malo = catalogue.get('MARKTLOKATION')!;
  const shared: Record<string, unknown> = {};
  for (const path of SHARED) {
    const shown = shownOf({ kind: malo, values: usual, edits: form.shared }, path);
    for (const part of path === 'anschrift' ? [['postleitzahl'], ['ort']] : [[]])
      if (isBlank(partOf(shown, part))) faults.set(['shared', path, ...part].join('.'), fillIn());
    shared[path] = inputOf(inputTypeAt(malo, path), shown, `shared.${path}`, faults);
  }
  shared.grundzustaendigerMessstellenbetreiber = shared.messstellenbetreiber;

  const members = membersOf(form, catalogue);
  const objects = members.map((member, index) => {
    const fault = faultOfId(member, members.slice(0, index)) ?? taken(member.id);
    if (fault) faults.set(`mitglieder.${index}.lokationId`, fault);
    const own = valuesOf(member, `values.${index}`, faults);
    return nested([...member.shared.map((path) => [path, shared[path]] as const), ...own]);
  });
  const mitglieder = form.mitglieder.map(({ lokationId, rolle, vorgelagert, marktlokationen }) => ({
    lokationId,
    rolle,
    ...(vorgelagert && { vorgelagert }),
    ...(marktlokationen[0] && { marktlokationen }),
  }));
  const order = pushOrder(members);
  const pushes = order.map((index): Push => {
    const { id, kind } = members[index]!;
    const buendel = index === order.at(-1) && { [BUENDEL]: { struktur: form.struktur, mitglieder } };
    return {
      lokationId: id,
      sender: form.sender,
      zeitscheiben: [{ from, [kind.field]: { ...objects[index], ...buendel } }],
    };
  });
  return { pushes, faults, main: pushes.length - 1 };
}

function faultOfId({ id, kind: { objekttyp } }: Member, earlier: readonly Member[]): string | undefined {
  if (!id) return fillIn();
  if (earlier.some((other) => other.id === id))
    return t('Diese ID steht schon weiter oben.', 'This ID is given above already.');
  const name = SHORT_NAMES[objekttyp];
  return (
    slipInId(id) ?? (hasFormOf(id, objekttyp) ? undefined : t(`Das ist keine ${name}-ID.`, `This is no ${name} ID.`))
  );
}

function valuesOf(member: Member, place: string, faults: DraftErrors): (readonly [string, unknown])[] {
  const { kind, edits, paths, required } = member;
  const values = paths
    .filter((path) => !edits[path]?.clears)
    .map(
      (path) => [path, inputOf(inputTypeAt(kind, path), shownOf(member, path), `${place}.${path}`, faults)] as const,
    );
  for (const path of required) {
    const [stammdatum = '', ...part] = path.split('.');
    if (!edits[stammdatum]?.clears && isBlank(partOf(shownOf(member, stammdatum), part)))
      faults.set(`${place}.${path}`, fillIn());
  }
  return values.filter(([, value]) => value !== undefined);
}
