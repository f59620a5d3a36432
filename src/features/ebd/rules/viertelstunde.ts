import type { Instant } from '../../../domain/period.js';
import { maloAt, need, stepAnswer, type Dossier } from '../dossier/dossier.js';
import type { StepAnswer } from '../trees/walk.js';

/** The types of meter that do not say whether it can measure by the quarter hour. */
const OPEN_TYPES = [undefined, 'SONDERAUSSTATTUNG', 'ELEKTRONISCHER_HAUSHALTSZAEHLER'];

/** Whether every meter of a MaLo can measure by the quarter hour: a Lastgangzähler, or one on a gateway. */
export async function measuresQuarterHours(dossier: Dossier, id: string, at: Instant): Promise<StepAnswer> {
  const { messtechnischeEinordnung, messlokationen } = await maloAt(dossier, id, at);
  if (messtechnischeEinordnung === 'IMS') return stepAnswer(true, `${id} is measured by iMS.`);
  if (messtechnischeEinordnung === 'KEINE_MESSUNG') return stepAnswer(false, `${id} is not measured.`);
  let doubt: string | undefined;
  for (const melo of need(messlokationen, `The hub knows no Messlokation of ${id}.`)) {
    const { zaehler = [] } = (await dossier.records.values('MESSLOKATION', melo, at)) ?? {};
    if (zaehler.length === 0) doubt = `The hub knows no meter of ${melo}.`;
    for (const { geraetenummer, typ, gateway } of zaehler) {
      if (gateway || typ === 'LASTGANGZAEHLER') continue;
      if (!OPEN_TYPES.includes(typ)) return stepAnswer(false, `Meter ${geraetenummer} is a ${typ} without a gateway.`);
      doubt = `The hub cannot tell what meter ${geraetenummer} measures.`;
    }
  }
  return doubt ? { reason: doubt } : stepAnswer(true, 'Each meter is a Lastgangzähler or on a gateway.');
}
