import { AlarmClock, ClipboardList, GitCompareArrows, Hourglass, MailWarning, UserX } from 'lucide-react';
import type { ReactNode } from 'react';
import { answerPathOf, describeAnswer, FRISTEN, OWED } from '../clearing/fristen.js';
import { CLEARING, vorgangPath } from '../clearing/list.js';
import { describeKind, SCHIEFSTAENDE } from '../clearing/schiefstaende.js';
import { REQUESTS } from '../feed/use-refresh.js';
import { usePages } from '../hub/use-pages.js';
import { UNSENT } from '../outbox/unsent-list.js';
import { KINDS, OWN, OWN_REQUESTS } from '../own-requests/own-requests.js';
import { Due } from '../parts/due.js';
import { decisionPath, withParameters } from '../parts/links.js';
import { Partner } from '../parts/partner.js';
import { describeGap, GAPS } from '../requests/gaps.js';
import { describeNeed, kindLabels, WORK_LIST } from '../requests/requests.js';
import { describePeriod } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { describePid } from '../text/pids.js';
import { wordingOf } from '../text/problems.js';
import { ListPart } from './part.js';

const joined = (...parts: (string | null | undefined)[]): string => parts.filter(Boolean).join(' · ');

export function RequestsPart(): ReactNode {
  return (
    <ListPart
      title={t('Zu entscheiden', 'To decide')}
      icon={ClipboardList}
      to="/requests"
      // A request that the hub has yet to look at may need a person too.
      query={usePages([REQUESTS], WORK_LIST, { filter: { status: ['NEEDS_PERSON', 'NEW'] } })}
      clear={t('Keine Anfrage wartet auf Sie.', 'No request waits for you.')}
      item={(request) => ({
        label: joined(kindLabels()[request.kind], request.lokationId ?? request.vorgangsnummer),
        to: decisionPath(request),
        detail: describeNeed(request),
        aside: <Due dueAt={request.dueAt} />,
      })}
    />
  );
}

export function FristenPart(): ReactNode {
  return (
    <ListPart
      title={t('Fristen, die ich schulde', 'Fristen that I owe')}
      icon={AlarmClock}
      to="/fristen?owed=me"
      query={usePages([CLEARING], FRISTEN, { filter: OWED })}
      // A backfill drops the Fristen that have run out, while their requests may still wait for a decision.
      clear={t(
        'Keine weitere Frist verlangt eine Antwort von Ihnen.',
        'No further Frist calls for an answer of yours.',
      )}
      item={(frist) => {
        const { pruefidentifikator, lokationIds } = frist.vorgang;
        return {
          label: joined(describePid(pruefidentifikator), lokationIds[0]),
          to: answerPathOf(frist) ?? vorgangPath(frist.vorgang),
          detail: (
            <>
              {describeAnswer(frist)} {t('an', 'to')} <Partner id={frist.owedTo.id} />
            </>
          ),
          aside: <Due dueAt={frist.dueAt} />,
        };
      }}
    />
  );
}

export function UnsentPart(): ReactNode {
  return (
    <ListPart
      title={t('Nicht sendbar', 'Cannot be sent')}
      icon={MailWarning}
      to="/outbox?show=unsent"
      query={usePages(['outbox'], UNSENT, {})}
      clear={t('Keine Nachricht hängt fest.', 'No message is held back.')}
      item={({ lokationId, pruefidentifikator, recipient, problems: [problem] }) => ({
        label: joined(describePid(pruefidentifikator), lokationId),
        to: withParameters('/outbox', { show: 'unsent', id: lokationId }),
        detail: (
          <>
            {problem && wordingOf(problem).fault} {t('Empfänger', 'Recipient')}: <Partner id={recipient.id} />
          </>
        ),
      })}
    />
  );
}

export function SchiefstaendePart(): ReactNode {
  return (
    <ListPart
      title={t('Kritische Schiefstände', 'Critical Schiefstände')}
      icon={GitCompareArrows}
      to="/schiefstaende?critical=true"
      query={usePages([CLEARING], SCHIEFSTAENDE, { filter: { critical: true }, first: 10 })}
      clear={t('Kein Schiefstand gefährdet die Bilanzierung.', 'No Schiefstand puts the balancing at risk.')}
      item={({ lokationId, stammdatum, kind, berechtigter }) => ({
        label: joined(labelOf(stammdatum), lokationId),
        to: withParameters('/schiefstaende', { critical: 'true', id: lokationId }),
        detail: (
          <>
            {describeKind(kind)}: <Partner id={berechtigter.id} />
          </>
        ),
      })}
    />
  );
}

export function GapsPart(): ReactNode {
  return (
    <ListPart
      title={t('MaLos ohne Lieferant', 'MaLos without a supplier')}
      icon={UserX}
      to="/gaps"
      query={usePages([REQUESTS], GAPS, { filter: { status: 'NEEDS_PERSON' } })}
      clear={t('Keine Lücke ist von Ihnen zu klären.', 'No gap is yours to settle.')}
      item={(gap) => ({
        label: joined(gap.lokationId, describePeriod(gap)),
        to: withParameters('/gaps', { id: gap.lokationId }),
        detail: describeGap(gap),
      })}
    />
  );
}

export function OwnRequestsPart(): ReactNode {
  return (
    <ListPart
      title={t('Eigene Anfragen ohne Antwort', 'Own requests without an answer')}
      icon={Hourglass}
      to="/own-requests"
      query={usePages([OWN], OWN_REQUESTS, { filter: { status: 'OVERDUE' } })}
      clear={t('Keine Antwort ist überfällig.', 'No answer is overdue.')}
      item={({ kind, lokationId, vorgang, dueAt }) => ({
        label: joined(KINDS[kind], lokationId),
        to: withParameters('/own-requests', { id: lokationId }),
        detail: <Partner id={vorgang.recipient?.id} />,
        aside: dueAt && <Due dueAt={dueAt} />,
      })}
    />
  );
}
