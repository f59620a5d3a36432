import { formatInstant } from '../../../domain/time.js';
import { dueAfter } from '../../../domain/werktage.js';
import { ANSWER_FRISTEN, IMPOSED } from '../../../katalog/fristen.js';
import { either, receiptOf, stepAnswer, type Rule, type Rules } from '../dossier/dossier.js';
import { answerIn, stornierungenOf, withdrawnBy } from '../dossier/replies.js';
import { datum, joined, type Words } from '../trees/words.js';

/** A Stornierung waits for a request that it has overtaken until this hour of the last day of its own Frist. */
const LAST_HOUR = 12;

const NOT_HERE: Words = [
  'Der zu stornierende Vorgang liegt nicht vor.',
  'The Vorgang that it withdraws has not arrived.',
];

const isDuplicate: Rule = async (dossier) => {
  const { request, records, now } = dossier;
  const withdrawn = await withdrawnBy(dossier);
  if (!withdrawn) {
    const until = dueAfter(receiptOf(dossier), ANSWER_FRISTEN.get(request.pid)!.werktage, LAST_HOUR);
    if (now >= until) return stepAnswer(false, ...NOT_HERE);
    const wait: Words = [
      `Der Hub wartet darauf bis ${datum(until)}.`,
      `The hub waits for it until ${formatInstant(until)}.`,
    ];
    return { until, reason: joined([NOT_HERE, wait]) };
  }
  const other = (await stornierungenOf(records, withdrawn)).find((exchange) => {
    const answer = answerIn(exchange);
    return answer ? answer.pid === '55023' : exchange.request.id < request.id;
  });
  return either(
    !!other,
    [
      `Vorgang ${other?.request.vorgangsnummer} storniert dieselbe Meldung.`,
      `Vorgang ${other?.request.vorgangsnummer} withdraws the same.`,
    ],
    ['Kein anderer Vorgang storniert dieselbe Meldung.', 'No other withdraws the same.'],
  );
};

const isAnswered: Rule = async (dossier) => {
  const request = await withdrawnBy(dossier);
  const answer = request && answerIn({ request, replies: await dossier.records.repliesTo(request) });
  return either(
    !!answer,
    [`Vorgang ${answer?.vorgangsnummer} hat sie beantwortet.`, `Vorgang ${answer?.vorgangsnummer} has answered it.`],
    ['Sie hat noch keine Antwort.', 'It has no answer.'],
  );
};

/** The reason that a rule gives for a refusal is sent as the text of the 55024. */
const cannotBeWithdrawn: Rule = async (dossier) => {
  const withdrawn = await withdrawnBy(dossier);
  if (!withdrawn) return stepAnswer(true, ...NOT_HERE);
  const { pid, kategorie } = withdrawn;
  if (IMPOSED.has(kategorie))
    return stepAnswer(
      true,
      'Der zu stornierende Vorgang wartet auf keine Antwort.',
      'The Vorgang that it withdraws awaits no answer.',
    );
  if (ANSWER_FRISTEN.get(pid)?.source.startsWith('GPKE'))
    return stepAnswer(false, `Storniert wird eine ${pid}.`, `It withdraws a ${pid}.`);
  return {
    reason: [
      `Storniert wird eine ${pid}, die der Hub nicht beantwortet. Er kennt ihren Stand daher nicht.`,
      `It withdraws a ${pid}, which the hub does not answer. So it cannot tell how far that has got.`,
    ],
  };
};

/** The BDEW gives a Stornierung no tree, only the code lists S_0086 and S_0087. */
export const STORNIERUNG_PRUEFEN: Rules = { 10: isDuplicate, 20: isAnswered, 30: cannotBeWithdrawn };
