import { periodsStatedBy } from '../../../domain/report.js';
import type { Statement } from '../../../domain/statement.js';
import { describePeriod } from '../../../domain/time.js';
import type { View } from '../../../domain/view.js';
import { AXES, clearedChangeOf, DATENCLEARING } from '../../../formats/utilmd/claims/read-rueckmeldung.js';
import { openVorgang } from '../../../formats/utilmd/read/open-vorgang.js';
import { rereadVorgang } from '../../../formats/utilmd/read/read-file.js';
import { findSegment } from '../../../formats/utilmd/segments.js';
import { readZeitraeume, type Zeitraum } from '../../../formats/utilmd/zeitraeume.js';
import { acceptanceIn, BEARBEITUNGSSTAND, isChange, outcomeOf } from '../../../katalog/clearing.js';
import { CHANGE_PIDS, type ChangePid } from '../../../katalog/pids/change-pids.js';
import { referenceKey } from '../../../store/write/links.js';
import { subjectOf } from '../../clearing/anfrage-content.js';
import { judgeChange } from '../../clearing/judge-change.js';
import { readBearbeitungsstand } from '../../clearing/utilmd/bearbeitungsstand.js';
import { berechtigtenRolle } from '../../clearing/views.js';
import { either, Lacking, need, stepAnswer, type Dossier, type Rule, type Rules } from '../dossier/dossier.js';
import type { ProcessMessage } from '../utilmd/message.js';
import { type Words, zeitraumText } from '../trees/words.js';

/** The Rückmeldung to a change, or the Bearbeitungsstand on a Rückmeldung or an Anfrage. */
export async function replyInClearing({ request, records }: Dossier): Promise<ProcessMessage | undefined> {
  const pid = CHANGE_PIDS.get(request.pid)?.answerPid ?? BEARBEITUNGSSTAND;
  const replies = await records.messages([referenceKey(request)], [pid]);
  return replies.find(({ sender }) => sender === request.recipient);
}

function statementOf({ request }: Dossier): Pick<Statement, 'sender' | 'claims' | 'lokationen'> {
  const { statement, lokationen } = rereadVorgang(request.source, { idCheck: 'warn' });
  return { sender: request.sender, claims: statement?.claims ?? [], lokationen };
}

/** The recipient's view of what a change, a Rückmeldung or an Anfrage is about. */
export async function viewInClearing(dossier: Dossier, change: ChangePid): Promise<View | undefined> {
  const subject = subjectOf(statementOf(dossier).lokationen, change);
  return subject && dossier.records.view(subject.id);
}

function zeitraeumeOf({ request }: Dossier): Zeitraum[] {
  return need(
    readZeitraeume(openVorgang(request.source)),
    'Die Änderung hat keinen Verwendungszeitraum.',
    'The change has no Verwendungszeitraum.',
  );
}

function zeitraumOf(dossier: Dossier, round: number): Zeitraum {
  return need(
    zeitraeumeOf(dossier)[round - 1],
    `Die Änderung hat keinen Verwendungszeitraum ${round}.`,
    `The change has no Verwendungszeitraum ${round}.`,
  );
}

/**
 * A step that gives a remark. Once the Rückmeldung has gone out, it shows what was decided. Before, the hub answers
 * as it would in its own Rückmeldung, if it `checks` this at all.
 */
const remark =
  (checks: boolean): Rule =>
  async (dossier, { step, round }) => {
    const zeitraum = zeitraumOf(dossier, round);
    const reply = await replyInClearing(dossier);
    if (!reply && !checks)
      throw new Lacking(
        'Der Hub führt das Verzeichnis nicht, nach dem hier gefragt wird.',
        'The hub does not keep the register that this asks about.',
      );
    const all = reply?.codes ?? (await ownCodes(dossier));
    const codes = all.filter(({ zeitraumId }) => [zeitraum.id, ''].includes(zeitraumId)).map(({ code }) => code);
    const taken =
      step.branches.find(({ code }) => code && codes.includes(code)) ?? step.branches.find(({ code }) => !code);
    const [de, en] = reply
      ? [`Rückmeldung ${reply.vorgangsnummer} hat`, `Rückmeldung ${reply.vorgangsnummer} has`]
      : ['Die eigene Prüfung des Hubs ergibt', "The hub's own check gives"];
    const reason: Words = [
      `${de} ${codes.join(', ') || 'keinen Code'} für die Zeit ${zeitraumText(zeitraum)}.`,
      `${en} ${codes.join(', ') || 'no code'} for the time ${describePeriod(zeitraum)}.`,
    ];
    return { answer: taken?.answer ?? undefined, reason };
  };

async function ownCodes(dossier: Dossier): Promise<ReturnType<typeof judgeChange>['codes']> {
  const change = CHANGE_PIDS.get(dossier.request.pid)!;
  const view = await viewInClearing(dossier, change);
  const rolle = berechtigtenRolle(change, view)!;
  return judgeChange({ change, statement: statementOf(dossier), zeitraeume: zeitraeumeOf(dossier), rolle, view }).codes;
}

const [checked, fromRegister] = [remark(true), remark(false)];

const moreZeitraeume: Rule = (dossier, { round }) => {
  const { length } = zeitraeumeOf(dossier);
  return stepAnswer(
    round < length,
    `Dies ist Verwendungszeitraum ${round} von ${length}.`,
    `This is Verwendungszeitraum ${round} of ${length}.`,
  );
};

const hasNoData: Rule = (dossier, { round }) => {
  const zeitraum = zeitraumOf(dossier, round);
  return stepAnswer(
    !zeitraum.valid,
    `Die Meldung hat ${zeitraum.valid ? 'gültige' : 'keine'} Daten ${zeitraumText(zeitraum)}.`,
    `It has ${zeitraum.valid ? 'valid' : 'no'} data ${describePeriod(zeitraum)}.`,
  );
};

const prognoseIs =
  (wanted: string): Rule =>
  (dossier, { round }) => {
    const { from } = zeitraumOf(dossier, round);
    const stated = periodsStatedBy(statementOf(dossier)).find((period) => period.from === from);
    const grundlage = need(
      stated?.values?.get('MARKTLOKATION')?.prognosegrundlage ?? undefined,
      'Die Meldung nennt keine.',
      'It names none.',
    );
    return stepAnswer(
      grundlage === wanted,
      `Die Prognosegrundlage ist ${String(grundlage)}.`,
      `It is ${String(grundlage)}.`,
    );
  };

const noRemarkSoFar: Rule = (_, { round, path }) =>
  either(
    !path.some((step) => step.round === round && step.code),
    ['Kein Schritt hat einen Code ergeben.', 'No step has given a code.'],
    ['Ein Schritt hat einen Code ergeben.', 'A step has given a code.'],
  );

/** E_0408 and the trees based on it, by which a Berechtigter answers a change. */
export const AENDERUNG_PRUEFEN: Rules = { 10: checked, 30: moreZeitraeume };

/** E_0612, by which the ÜNB answers Abrechnungsdaten. */
export const ABRECHNUNGSDATEN_PRUEFEN: Rules = {
  30: hasNoData,
  55: checked,
  ...Object.fromEntries([60, 70, 90, 100, 110, 120, 130, 140, 160, 170].map((step) => [step, fromRegister])),
  80: prognoseIs('WERTE'),
  150: prognoseIs('PROFILE'),
  154: checked,
  157: checked,
  190: checked,
  200: noRemarkSoFar,
  210: moreZeitraeume,
};

/** E_0574, by which the ÜNB answers the Stammdaten zur Bilanzkreistreue. */
export const BILANZKREISTREUE_PRUEFEN: Rules = {
  10: hasNoData,
  20: checked,
  ...Object.fromEntries([30, 40, 60, 70, 80, 90, 100].map((step) => [step, fromRegister])),
  110: checked,
  120: noRemarkSoFar,
  130: moreZeitraeume,
};

/** A step that the Verantwortlicher decides by settling the Anfrage, so that its Bearbeitungsstand shows the answer. */
const settled =
  (test: (code: string, dossier: Dossier) => boolean): Rule =>
  async (dossier) => {
    const reply = await replyInClearing(dossier);
    const { code } = need(
      reply && readBearbeitungsstand(reply.segments),
      'Die Anfrage ist noch nicht bearbeitet.',
      'The Anfrage has not been settled yet.',
    );
    return stepAnswer(test(code, dossier), `Der Bearbeitungsstand hat ${code}.`, `The Bearbeitungsstand has ${code}.`);
  };

const changesOwnData = settled((code, { request }) =>
  isChange(request.kategorie === DATENCLEARING ? 'ANFRAGE' : 'RUECKMELDUNG', code),
);

const copyAgrees = settled((code) =>
  [true, false].some((changes) =>
    [true, false].some((expects) => outcomeOf({ kind: 'ANFRAGE', changes, expects, copyAgrees: true }).code === code),
  ),
);

const expectsData: Rule = ({ request }) =>
  either(
    AXES.erwartet.periods.some((qualifier) => findSegment(request.segments, 'RFF', qualifier)),
    ['Die Meldung hat einen solchen Verwendungszeitraum.', 'It has such a Verwendungszeitraum.'],
    ['Die Meldung hat keinen.', 'It has none.'],
  );

/** E_0626 and the trees based on it, by which the Verantwortlicher deals with a Rückmeldung. */
export const RUECKMELDUNG_PRUEFEN: Rules = {
  10: ({ request }) => {
    const codes = request.codes;
    const listed = [...new Set(codes.map(({ code }) => code))].join(', ');
    return stepAnswer(
      codes.every(({ code, ebd }) => code === acceptanceIn(ebd)),
      `Die Rückmeldung hat ${listed || 'keinen Code'}.`,
      `It has ${listed || 'no code'}.`,
    );
  },
  20: changesOwnData,
};

/** E_0573 and the trees based on it, by which the Verantwortlicher deals with an Anfrage. */
export const ANFRAGE_PRUEFEN: Rules = {
  10: copyAgrees,
  20: expectsData,
  30: changesOwnData,
  40: expectsData,
  50: changesOwnData,
};

/** E_0595, of which the hub meets only the part for UTILMD. */
export const BESTELLUNG_PRUEFEN: Rules = {
  10: ({ request }) =>
    stepAnswer(
      clearedChangeOf(request.pid) === undefined,
      `Es ist eine UTILMD ${request.pid}.`,
      `It is a UTILMD ${request.pid}.`,
    ),
  210: copyAgrees,
  220: expectsData,
  230: changesOwnData,
  240: expectsData,
  250: changesOwnData,
};
