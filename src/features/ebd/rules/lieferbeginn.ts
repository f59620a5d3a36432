import type { Instant } from '../../../domain/period.js';
import { describeInstant, formatInstant } from '../../../domain/time.js';
import { dueAfter } from '../../../domain/werktage.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import {
  either,
  maloAt,
  maloIdOf,
  need,
  receiptOf,
  startOf,
  subjectIn,
  subjectOf,
  unknownObject,
  stepAnswer,
  type Dossier,
  type Rule,
  type Rules,
} from '../dossier/dossier.js';
import {
  askedProdukt,
  askedShare,
  DUE_HOUR,
  dueOf,
  shareOf,
  zuordnungenAt,
  zuordnungenFrom,
  WHOLE,
} from '../dossier/incumbents.js';
import { judgePakete, produktIn, requirementsMet, type JudgedPaket } from '../dossier/produktpakete.js';
import type { ValuesOf } from '../dossier/records.js';
import { isOpen, openStornierungOf } from '../dossier/replies.js';
import type { ProcessMessage } from '../utilmd/message.js';
import { readProduktpakete } from '../utilmd/produktpakete.js';
import {
  arrivedBy,
  ergaenzungIs,
  isFirstOfMonth,
  keepsFrist,
  LAST_DAY,
  pidIs,
  rulesOn,
  stammdatum,
  takesPart,
  type Site,
} from './common.js';
import { measuresQuarterHours } from './viertelstunde.js';
import { datum, prozent } from '../trees/words.js';

/**
 * The MaLo of an Anmeldung. A MaLo that begins after the start is read on its first day, so that the tree can find it
 * to be a Neuanlage.
 */
export async function siteOf(dossier: Dossier): Promise<Site> {
  const start = startOf(dossier);
  const id = await maloIdOf(dossier, subjectOf(dossier), start);
  const at = Math.max(start, await dossier.records.nearest(id, start));
  return { id, at, malo: await maloAt(dossier, id, at) };
}

export async function paketeOfAnmeldung(dossier: Dossier): Promise<JudgedPaket[]> {
  const { id, at } = await siteOf(dossier);
  return judgePakete(dossier, id, at);
}

export function formsKundenanlage({ request }: Dossier): boolean {
  return readProduktpakete(request.segments).some((paket) =>
    produktIn(paket, 'RUHENDE_MARKTLOKATION')?.eigenschaft?.startsWith('BILDUNG'),
  );
}

/** An earlier Anmeldung for the same object that is unanswered, and whose Frist was running when this one arrived. */
export async function rivalOf(dossier: Dossier): Promise<ProcessMessage | undefined> {
  const { request, records } = dossier;
  const subject = subjectOf(dossier);
  for (const exchange of await records.history(subject)) {
    const other = exchange.request;
    if (!['55001', '55077'].includes(other.pid) || other.id >= request.id || subjectIn(other) !== subject) continue;
    if (other.recipient !== request.recipient) continue;
    if (dueAfter(other.nachrichtendatum, 1, DUE_HOUR.answer) < receiptOf(dossier)) continue;
    if (await isOpen(records, exchange)) return other;
  }
  return undefined;
}

const onSite = rulesOn(siteOf);

const frist =
  (lastDay: (date: Instant) => number): Rule =>
  (dossier) =>
    arrivedBy(dossier, lastDay(startOf(dossier)));

const onFirstOfMonth: Rule = (dossier) => isFirstOfMonth(startOf(dossier));

async function kundenanlageOf(dossier: Dossier): Promise<Site> {
  const id = need(
    dossier.request.lokation(LOC.malo),
    'Die Meldung nennt keine Kundenanlage (LOC+Z16).',
    'The request names no Kundenanlage (LOC+Z16).',
  );
  const at = startOf(dossier);
  return { id, at, malo: await maloAt(dossier, id, at) };
}

const hasIms = onSite(({ id, malo }) => {
  const einordnung = stammdatum(malo, 'messtechnischeEinordnung', id);
  return stepAnswer(
    einordnung === 'IMS',
    `${id} ist als ${einordnung} eingeordnet.`,
    `${id} is classed as ${einordnung}.`,
  );
});

const isNeuanlage = onSite(async ({ id }, dossier) => {
  const { records } = dossier;
  const view = need(await records.view(id), ...unknownObject(dossier, id, startOf(dossier)));
  const [since, received] = [view.access[0]!.from, receiptOf(dossier)];
  const zuordnungen = await zuordnungenFrom(dossier, id, since);
  if (zuordnungen.some(({ from }) => from <= received))
    return stepAnswer(false, `${id} wurde schon beliefert.`, `${id} has been supplied before.`);
  // A MaLo that this NB is yet to take over begins in the future too, but comes with its supplier.
  if (since > received && zuordnungen.length === 0)
    return stepAnswer(
      true,
      `${id} beginnt erst am ${datum(since)}.`,
      `${id} begins only on ${describeInstant(since)}.`,
    );
  return {
    reason: [
      `Der Hub kennt bisher keinen Lieferanten von ${id} und weiß nicht, ob sie in Betrieb ist.`,
      `The hub knows no supplier of ${id} so far, and cannot tell whether it is in operation.`,
    ],
  };
});

const requirements: Rule = async (dossier) => requirementsMet(await paketeOfAnmeldung(dossier));

const otherInProgress: Rule = async (dossier) => {
  const rival = await rivalOf(dossier);
  if (!rival)
    return stepAnswer(
      false,
      'Keine frühere Anmeldung wartet auf ihre Antwort.',
      'No earlier Anmeldung is waiting for its answer.',
    );
  // A supplier that corrects an Anmeldung sends the Stornierung and the new one together.
  const until = dueOf(dossier, 'inquiry');
  if (dossier.now < until && (await openStornierungOf(dossier.records, rival))) {
    const reason = [
      `Für Vorgang ${rival.vorgangsnummer} von ${rival.sender} ist eine Stornierung offen.`,
      `Vorgang ${rival.vorgangsnummer} of ${rival.sender} has an open Stornierung.`,
    ] as const;
    return { until, reason };
  }
  return stepAnswer(
    true,
    `Vorgang ${rival.vorgangsnummer} von ${rival.sender} wartet auf seine Antwort.`,
    `Vorgang ${rival.vorgangsnummer} of ${rival.sender} is waiting for its answer.`,
  );
};

function changesForm(dossier: Dossier, malo: ValuesOf<'MARKTLOKATION'>): boolean | undefined {
  const asked = askedProdukt(dossier, 'VERAEUSSERUNGSFORM')?.eigenschaft;
  return asked && malo.veraeusserungsform ? malo.veraeusserungsform !== asked : undefined;
}

const changesVeraeusserungsform = onSite(({ id, malo }, dossier) => {
  const held = stammdatum(malo, 'veraeusserungsform', id);
  const changes = need(
    changesForm(dossier, malo),
    'Die Meldung nennt keine eindeutige Veräußerungsform.',
    'The request does not name one Veräußerungsform.',
  );
  return either(
    changes,
    [`Die Meldung nennt eine andere als ${held}.`, `The request names another than ${held}.`],
    [`Es bleibt bei ${held}.`, `It stays ${held}.`],
  );
});

const isOtherErzeugung = onSite(({ id, malo }) => {
  const art = stammdatum(malo, 'artDerErzeugung', id);
  return stepAnswer(art === 'SONSTIGE', `${id} ist von der Art ${art}.`, `${id} is of the kind ${art}.`);
});

/** E_0622, by which the NB refuses an Anmeldung at once. A person says whether a Kundenanlage has a virtual meter. */
export const ANMELDUNG_DIREKT_ABLEHNBAR: Rules = {
  10: pidIs('55001'),
  15: frist(LAST_DAY.usual),
  16: ergaenzungIs('ZAP'),
  18: onSite(({ id, malo }) =>
    either(
      malo.energierichtung !== 'ERZEUGUNG',
      [`${id} verbraucht.`, `${id} consumes.`],
      [`${id} erzeugt.`, `${id} generates.`],
    ),
  ),
  19: (dossier) =>
    either(
      formsKundenanlage(dossier),
      ['Ein Produktpaket verlangt das.', 'A Produktpaket asks for that.'],
      ['Kein Produktpaket verlangt das.', 'No Produktpaket asks for that.'],
    ),
  22: hasIms,
  25: async (dossier) => {
    const { id, malo } = await kundenanlageOf(dossier);
    return either(
      !!malo.ruhendeMarktlokationen,
      [`${id} hat ruhende MaLos.`, `${id} has ruhende MaLos.`],
      [`${id} hat keine ruhende MaLo.`, `${id} has no ruhende MaLo.`],
    );
  },
  26: async (dossier) => {
    const sites = [await siteOf(dossier), await kundenanlageOf(dossier)];
    const [own, other] = sites.map(({ id, malo }) => stammdatum(malo, 'netzlokationen', id).toSorted().join(', '));
    return either(
      own === other,
      [`Beide liegen hinter ${own}.`, `Both lie behind ${own}.`],
      [
        `Sie liegt hinter ${own}, die Kundenanlage hinter ${other}.`,
        `It lies behind ${own}, the Kundenanlage behind ${other}.`,
      ],
    );
  },
  28: hasIms,
  30: onSite(({ id, malo }) => takesPart(malo, id)),
  50: isNeuanlage,
  60: requirements,
  70: otherInProgress,
  220: isNeuanlage,
  250: onSite(({ id, at }, dossier) => measuresQuarterHours(dossier, id, at)),
  260: requirements,
  270: otherInProgress,
  300: ergaenzungIs('ZW0'),
  310: ergaenzungIs('ZW1'),
  400: changesVeraeusserungsform,
  405: isOtherErzeugung,
  406: frist(LAST_DAY.usual),
  410: onFirstOfMonth,
  420: onSite(({ id, malo }) => {
    const form = stammdatum(malo, 'veraeusserungsform', id);
    return stepAnswer(
      form === 'AUSFALLVERGUETUNG',
      `Gemeint ist ein Wechsel aus der AUSFALLVERGUETUNG, und ${id} hat ${form}.`,
      `That is a change out of AUSFALLVERGUETUNG, and ${id} is in ${form}.`,
    );
  }),
  430: frist(LAST_DAY.oneMonth),
  440: frist(LAST_DAY.fiveWerktage),
  600: changesVeraeusserungsform,
  605: isOtherErzeugung,
  610: frist(LAST_DAY.usual),
  620: onFirstOfMonth,
  630: onSite(({ malo }, dossier) =>
    keepsFrist(dossier, startOf(dossier), changesForm(dossier, malo), [
      'Diese gilt, wenn die Veräußerungsform wechselt.',
      'That holds if the Veräußerungsform changes.',
    ]),
  ),
  800: onFirstOfMonth,
  805: isOtherErzeugung,
  806: frist(LAST_DAY.usual),
  810: frist(LAST_DAY.oneMonth),
  830: onSite(async ({ id, at }, dossier) => {
    const free = WHOLE - (await shareOf(dossier, await zuordnungenAt(dossier, id, at), at));
    return stepAnswer(
      askedShare(dossier) <= free,
      `Am ${datum(at)} sind ${prozent(free)} frei.`,
      `${free / 100}% are free at ${formatInstant(at)}.`,
    );
  }),
};
