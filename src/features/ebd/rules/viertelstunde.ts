import type { Instant } from '../../../domain/period.js';
import { maloAt, need, stepAnswer, type Dossier } from '../dossier/dossier.js';
import type { StepAnswer } from '../trees/walk.js';
import type { Words } from '../trees/words.js';

/** The types of meter that do not say whether it can measure by the quarter hour. */
const OPEN_TYPES = [undefined, 'SONDERAUSSTATTUNG', 'ELEKTRONISCHER_HAUSHALTSZAEHLER'];

/** Whether every meter of a MaLo can measure by the quarter hour: a Lastgangzähler, or one on a gateway. */
export async function measuresQuarterHours(dossier: Dossier, id: string, at: Instant): Promise<StepAnswer> {
  const { messtechnischeEinordnung, messlokationen } = await maloAt(dossier, id, at);
  if (messtechnischeEinordnung === 'IMS')
    return stepAnswer(true, `${id} wird mit iMS gemessen.`, `${id} is measured by iMS.`);
  if (messtechnischeEinordnung === 'KEINE_MESSUNG')
    return stepAnswer(false, `${id} wird nicht gemessen.`, `${id} is not measured.`);
  let doubt: Words | undefined;
  for (const melo of need(
    messlokationen,
    `Der Hub kennt keine Messlokation von ${id}.`,
    `The hub knows no Messlokation of ${id}.`,
  )) {
    const { zaehler = [] } = (await dossier.records.values('MESSLOKATION', melo, at)) ?? {};
    if (zaehler.length === 0)
      doubt = [`Der Hub kennt keinen Zähler von ${melo}.`, `The hub knows no meter of ${melo}.`];
    for (const { geraetenummer, typ, gateway } of zaehler) {
      if (gateway || typ === 'LASTGANGZAEHLER') continue;
      if (!OPEN_TYPES.includes(typ))
        return stepAnswer(
          false,
          `Zähler ${geraetenummer} ist ein ${typ} ohne Gateway.`,
          `Meter ${geraetenummer} is a ${typ} without a gateway.`,
        );
      doubt = [
        `Der Hub weiß nicht, was Zähler ${geraetenummer} misst.`,
        `The hub cannot tell what meter ${geraetenummer} measures.`,
      ];
    }
  }
  return doubt
    ? { reason: doubt }
    : stepAnswer(
        true,
        'Jeder Zähler ist ein Lastgangzähler oder hängt an einem Gateway.',
        'Each meter is a Lastgangzähler or on a gateway.',
      );
}
