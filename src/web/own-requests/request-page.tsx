import { Alert, Group, Stack } from '@mantine/core';
import { Compass, Info, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate, useParams } from 'react-router';
import { Outgoing } from '../ebd/outgoing.js';
import { Section } from '../ebd/section.js';
import { Site } from '../ebd/site.js';
import { usePages } from '../hub/use-pages.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { useSenders } from '../hub/use-senders.js';
import { LokationField } from '../parts/lokation-field.js';
import { Page } from '../parts/page.js';
import { PartnerSelect } from '../parts/partner-select.js';
import { Partner } from '../parts/partner.js';
import { Problems } from '../parts/problems.js';
import { Empty, Loaded, Loading } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { Facts } from '../parts/value.js';
import { PreviewForm } from '../push/preview-form.js';
import { formatDate } from '../text/format.js';
import { t } from '../text/language.js';
import { problemsAt } from '../text/problems.js';
import { FieldGroup } from './field-group.js';
import { generates, type Entries } from './fields.js';
import { MaloIdent } from './malo-ident.js';
import { KINDS, OWN, OWN_REQUESTS, ownStatusLabels, type Kind, type OwnRequest } from './own-requests.js';
import { PaketeField } from './pakete-field.js';
import { sendRequest } from './send.js';
import { INPUT_TYPES, SUBJECT, useRequestForm } from './use-request-form.js';

function leadOf(kind: Kind): string {
  return {
    ANMELDUNG: t(
      'Bittet den Netzbetreiber, Ihnen eine Lokation zuzuordnen.',
      'Asks the grid operator to assign a Lokation to you.',
    ),
    ABMELDUNG: t(
      'Beendet Ihre Belieferung, oder hebt eine auf, die noch nicht begonnen hat.',
      'Ends your supply, or cancels one that is yet to start.',
    ),
    KUENDIGUNG: t(
      'Kündigt für Ihren neuen Kunden bei seinem bisherigen Lieferanten.',
      "Gives notice to your new customer's present supplier.",
    ),
    STORNIERUNG: t(
      'Zieht eine Anfrage zurück, die noch keine Antwort hat.',
      'Withdraws a request that has no answer yet.',
    ),
  }[kind];
}

export function RequestPage(): ReactNode {
  const named = useParams().kind?.toUpperCase();
  const kind = (Object.keys(KINDS) as Kind[]).find((one) => one === named);
  const [{ id, withdraws = '', sender }] = useParameters();
  const suppliers = useSenders('LF');
  if (!kind) return <Empty icon={Compass} title={t('Diese Seite gibt es nicht', 'There is no such page')} />;
  return (
    <Page title={KINDS[kind]} lead={leadOf(kind)}>
      <Stack maw={920} key={`${kind} ${id} ${withdraws}`}>
        {!suppliers ? (
          <Loading />
        ) : suppliers.length === 0 ? (
          <Empty
            icon={Lock}
            title={t('Der Hub sendet für keinen Ihrer Lieferanten', 'The hub sends for no supplier of yours')}
          >
            {t('Den Versand schaltet der Betreiber ein.', 'Its operator can switch that on.')}
          </Empty>
        ) : kind === 'STORNIERUNG' ? (
          <Stornierung withdraws={withdraws} sender={sender} />
        ) : (
          <Form
            kind={kind}
            suppliers={suppliers}
            preset={{ lokationId: id, sender: suppliers.length === 1 ? suppliers[0] : undefined }}
          />
        )}
      </Stack>
    </Page>
  );
}

function Stornierung({ withdraws, sender }: { withdraws: string; sender?: string }): ReactNode {
  const query = usePages([OWN], OWN_REQUESTS, { filter: { vorgangsnummer: withdraws, sender } });
  return (
    <Loaded query={query}>
      {([request]) =>
        request && withdraws ? (
          <Form
            kind="STORNIERUNG"
            suppliers={[]}
            preset={{ withdraws, sender: request.vorgang.sender?.id }}
            withdrawn={request}
          />
        ) : (
          <Empty icon={Compass} title={t('Diese Anfrage gibt es nicht', 'There is no such request')} />
        )
      }
    </Loaded>
  );
}

interface Props {
  kind: Kind;
  suppliers: readonly string[];
  preset: Entries;
  /** The request that a Stornierung withdraws. */
  withdrawn?: OwnRequest;
}

function Form({ kind, suppliers, preset, withdrawn }: Props): ReactNode {
  const navigate = useNavigate();
  const { entries, pakete, groups, faults, input, enter, setPakete, clear } = useRequestForm(kind, preset);
  const step = usePreviewed(
    input,
    (tried, dryRun) => sendRequest(kind, tried, dryRun),
    ({ outcome }, { vorgangsnummer }) => {
      if (outcome === 'REFUSED') return;
      clear();
      void navigate('/own-requests', { state: { sent: vorgangsnummer } });
    },
  );
  const report = step.preview ?? (JSON.stringify(step.sentInput) === JSON.stringify(input) ? step.sent : undefined);
  const recipient = withdrawn?.vorgang.recipient ?? { id: String(input?.lieferant ?? input?.netzbetreiber) };
  const outcome = report && (
    <Section
      title={
        report.outcome === 'REFUSED'
          ? t('So lässt sie sich nicht senden', 'It cannot be sent like this')
          : t('Vorschau', 'Preview')
      }
    >
      {report.outcome === 'DUPLICATE' && (
        <Alert p="xs" icon={<Info />}>
          {t('Diese Anfrage wurde schon gesendet.', 'This request has been sent already.')}
        </Alert>
      )}
      <Problems problems={report.problems} />
      {report.segments.length > 0 && <Outgoing message={{ recipient, segments: report.segments }} />}
    </Section>
  );
  return (
    <PreviewForm
      {...{ step, faults, outcome }}
      refusedAt={(place) => problemsAt(report?.problems, place)}
      sendLabel={step.preview?.outcome === 'READY' ? t(`${KINDS[kind]} senden`, `Send the ${KINDS[kind]}`) : undefined}
      onDiscard={withdrawn ? undefined : clear}
    >
      {(marks) => {
        const fieldsets = groups.map((group) => (
          <FieldGroup key={group.legend} input={INPUT_TYPES[kind]} {...{ group, entries, marks }} onChange={enter} />
        ));
        return (
          <>
            {suppliers.length > 1 && (
              <PartnerSelect
                label={t('Im Namen von', 'In the name of')}
                ids={suppliers}
                value={entries.sender ?? ''}
                error={marks.get('sender')}
                onChange={({ target }) => enter({ sender: target.value })}
              />
            )}
            {withdrawn ? (
              <Withdrawn request={withdrawn} />
            ) : (
              <Group align="flex-start" gap="xs">
                <LokationField
                  {...SUBJECT}
                  w={460}
                  withAsterisk
                  label="Lokation"
                  value={entries.lokationId ?? ''}
                  error={marks.get('lokationId')}
                  onChange={(lokationId) => enter({ lokationId })}
                />
                {kind !== 'ABMELDUNG' && entries.sender && (
                  <MaloIdent key={entries.sender} sender={entries.sender} entries={entries} onFound={enter} />
                )}
              </Group>
            )}
            {fieldsets.slice(0, -1)}
            {kind === 'ANMELDUNG' && (
              <PaketeField {...{ pakete, marks }} generates={generates(entries)} onChange={setPakete} />
            )}
            {fieldsets.at(-1)}
          </>
        );
      }}
    </PreviewForm>
  );
}

function Withdrawn({
  request: { kind, vorgangsnummer, lokationId, date, status, vorgang },
}: {
  request: OwnRequest;
}): ReactNode {
  return (
    <Facts
      facts={[
        [KINDS[kind], vorgangsnummer],
        ['Lokation', lokationId && <Site id={lokationId} />],
        [t('Termin', 'Date'), date && formatDate(Date.parse(date))],
        [t('An', 'To'), <Partner key="to" id={vorgang.recipient?.id} />],
        [t('Stand', 'State'), ownStatusLabels()[status]],
      ]}
    />
  );
}
