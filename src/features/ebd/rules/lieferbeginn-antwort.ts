import { formatInstant } from '../../../domain/time.js';
import {
  either,
  Lacking,
  startOf,
  subjectOf,
  stepAnswer,
  type Dossier,
  type Rule,
  type Rules,
} from '../dossier/dossier.js';
import {
  askedShare,
  dueOf,
  inquiriesOf,
  isRefusal,
  NEW_TRANCHE,
  shareOf,
  standsInTheWay,
  zuordnungenAt,
  timelyAnswer,
  WHOLE,
  type Inquiry,
} from '../dossier/incumbents.js';
import { hasWorsened, requirementsMet } from '../dossier/produktpakete.js';
import type { StepAnswer } from '../trees/walk.js';
import type { ProcessMessage } from '../utilmd/message.js';
import { ergaenzungIs, faultOfStart, mustMarketDirectly, pidIs, rulesOn } from './common.js';
import { paketeOfAnmeldung, siteOf } from './lieferbeginn.js';
import { datum, joined, prozent, type Words } from '../trees/words.js';

const wereAsked: Rule = async (dossier) => {
  const asked = (await inquiriesOf(dossier)).map(({ question }) => question.recipient);
  return either(
    asked.length > 0,
    [`Der NB hat ${asked.join(', ')} gefragt.`, `The NB has asked ${asked.join(', ')}.`],
    ['Kein Lieferant steht im Weg.', 'No supplier stands in the way.'],
  );
};

/**
 * Says why the old suppliers' answers cannot be judged: their Frist still runs, the NB asked late, or a refusal came
 * late.
 */
function pending(dossier: Dossier, inquiries: readonly Inquiry[]): StepAnswer | undefined {
  const due = dueOf(dossier, 'oldSupplier');
  for (const inquiry of inquiries) {
    const { question } = inquiry;
    const answer = timelyAnswer(dossier, inquiry);
    if (answer && isRefusal(answer) && answer.known > due) {
      return {
        reason: [
          `Die Ablehnung von ${answer.sender} datiert vor dem ${datum(due)}, erreichte den Hub aber später.`,
          `The refusal of ${answer.sender} is dated before ${formatInstant(due)}, but reached the hub later.`,
        ],
      };
    }
    if (answer) continue;
    if (dossier.now <= due)
      return {
        until: due,
        reason: [
          `${question.recipient} kann bis ${datum(due)} antworten.`,
          `${question.recipient} may answer until ${formatInstant(due)}.`,
        ],
      };
    if (question.nachrichtendatum > dueOf(dossier, 'inquiry')) {
      return {
        reason: [
          `${question.recipient} musste bis ${datum(due)} antworten, doch der NB hat zu spät gefragt.`,
          `${question.recipient} had to answer by ${formatInstant(due)}, but the NB asked it late.`,
        ],
      };
    }
  }
  return undefined;
}

const answeredInTime: Rule = async (dossier) => {
  const inquiries = await inquiriesOf(dossier);
  const answered = inquiries.some((inquiry) => timelyAnswer(dossier, inquiry));
  const due = dueOf(dossier, 'oldSupplier');
  return (
    pending(dossier, inquiries) ??
    either(
      answered,
      [`Die Antwort kam bis ${datum(due)}.`, `It answered by ${formatInstant(due)}.`],
      [`Bis ${datum(due)} kam keine Antwort.`, `No answer came by ${formatInstant(due)}.`],
    )
  );
};

/** The old suppliers' answers: the timely ones or, where a person has counted late ones as timely, those. */
async function answersOf(dossier: Dossier): Promise<ProcessMessage[]> {
  const inquiries = await inquiriesOf(dossier);
  const timely = inquiries.flatMap((inquiry) => timelyAnswer(dossier, inquiry) ?? []);
  const answers = timely.length > 0 ? timely : inquiries.flatMap(({ answer }) => answer ?? []);
  if (answers.length === 0)
    throw new Lacking('Der Hub hat keine Antwort des Altlieferanten.', 'The hub has no answer of the old supplier.');
  return answers;
}

function described(answers: readonly ProcessMessage[]): Words {
  return joined(
    answers.map(({ sender, pid, codes: [first] }) => [
      `${sender} hat eine ${pid} ${first ? `mit ${first.code}` : 'ohne Code'} gesendet.`,
      `${sender} sent a ${pid} with ${first?.code ?? 'no code'}.`,
    ]),
  );
}

const objected: Rule = async (dossier) => {
  const answers = await answersOf(dossier);
  return stepAnswer(answers.some(isRefusal), ...described(answers));
};

const hasEndedAlready: Rule = async (dossier) => {
  const refusals = (await answersOf(dossier)).filter(isRefusal);
  if (refusals.length === 0)
    throw new Lacking('Der Hub hat keine Ablehnung des Altlieferanten.', 'The hub has no refusal of the old supplier.');
  return stepAnswer(!refusals.some(standsInTheWay), ...described(refusals));
};

/** The share that is free once all who have not refused are gone, less the one asked for, in hundredths of a percent. */
async function shareLeft(dossier: Dossier): Promise<number> {
  const start = startOf(dossier);
  const leaving = (await inquiriesOf(dossier)).filter((inquiry) => !standsInTheWay(timelyAnswer(dossier, inquiry)));
  const staying = (await zuordnungenAt(dossier, subjectOf(dossier), start)).filter(
    (zuordnung) => !leaving.some(({ lokationId }) => lokationId === zuordnung.lokationId),
  );
  return WHOLE - (await shareOf(dossier, staying, start)) - askedShare(dossier);
}

/**
 * E_0622 is not walked again after the inquiry. A person must judge what has been lost since, such as a
 * Zuordnungsermächtigung.
 */
const otherFault = rulesOn(siteOf)(async (site, dossier) => {
  if (dossier.firstJudged) {
    const pakete = await paketeOfAnmeldung(dossier);
    const since: Words = [
      'Seit der Anfrage an den Altlieferanten hat sich etwas geändert.',
      'Something has changed since the old supplier was asked.',
    ];
    if (hasWorsened(pakete, dossier.firstJudged)) return { reason: joined([since, requirementsMet(pakete).reason!]) };
  }
  return faultOfStart(site, dossier);
});

/** E_0623, by which the NB answers an Anmeldung once the old supplier has had its say. */
export const LIEFERBEGINN_PRUEFEN: Rules = {
  10: pidIs('55001'),
  20: wereAsked,
  30: answeredInTime,
  40: objected,
  50: hasEndedAlready,
  60: otherFault,
  400: ergaenzungIs(NEW_TRANCHE),
  410: wereAsked,
  420: answeredInTime,
  430: objected,
  440: hasEndedAlready,
  450: otherFault,
  500: wereAsked,
  510: async (dossier) => {
    const inquiries = await inquiriesOf(dossier);
    const leaving = inquiries.filter((inquiry) => !standsInTheWay(timelyAnswer(dossier, inquiry))).length;
    const reason: Words = [
      `Zugestimmt oder die Frist verstreichen lassen: ${leaving} von ${inquiries.length}.`,
      `${leaving} of ${inquiries.length} have agreed, or let the Frist pass.`,
    ];
    return pending(dossier, inquiries) ?? stepAnswer(leaving > 0, ...reason);
  },
  520: async (dossier) => {
    const left = await shareLeft(dossier);
    return either(
      left >= 0,
      ['Der angemeldete Anteil ist frei.', 'The share that is asked for is free.'],
      [`Es fehlen ${prozent(-left)}.`, `${-left / 100}% are missing.`],
    );
  },
  530: async (dossier) => {
    const left = await shareLeft(dossier);
    return either(
      left > 0,
      [`${prozent(left)} haben keinen Lieferanten.`, `${left / 100}% have no supplier.`],
      ['Jeder Anteil hat einen Lieferanten.', 'All of it has a supplier.'],
    );
  },
  540: async (dossier) => {
    const { id, malo } = await siteOf(dossier);
    return mustMarketDirectly(malo, id);
  },
  600: otherFault,
};
