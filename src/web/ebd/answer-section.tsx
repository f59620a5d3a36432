import { Alert, Button, Stack, Text } from '@mantine/core';
import { CircleCheck, CircleX, Send } from 'lucide-react';
import type { ReactNode } from 'react';
import { RequestError } from '../hub/client.js';
import { useHub } from '../hub/hub-context.js';
import { Problems } from '../parts/problems.js';
import { Loaded } from '../parts/states.js';
import { t } from '../text/language.js';
import { problemsAt } from '../text/problems.js';
import { DetailsForm } from './details-form.js';
import { detailLabel } from './details.js';
import { consentsIn, type Entscheidung } from './entscheidung.js';
import { Outgoing } from './outgoing.js';
import { Section } from './section.js';
import type { Decision } from './use-decision.js';

/** The details of an open request's answer, the messages that they give, and the button that sends just those. */
export function AnswerSection({
  entscheidung,
  decision,
}: {
  entscheidung: Entscheidung;
  decision: Decision;
}): ReactNode {
  const { viewer } = useHub();
  const { status, request, drafts, problems, missingDetails, digest, code } = entscheidung;
  const { plain, walked, given, setGiven, faults, isCurrent, sending } = decision;
  const refusals = walked.error instanceof RequestError ? [walked.error] : [];
  const obstacle = !viewer.can('PUSH')
    ? t(
        'Ihr Token oder die gewählte Sicht erlaubt keine Antwort.',
        'Your token or the chosen view does not allow an answer.',
      )
    : !viewer.sendsFor(request.recipient!.id) &&
      t(
        'Der Hub sendet nicht für den Empfänger dieser Anfrage. Das stellt der Betreiber ein.',
        'The hub does not send for the recipient of this request. Its operator can change that.',
      );
  const consents = consentsIn(entscheidung);
  const [label, color] =
    status === 'INQUIRY_DUE'
      ? [t('Altlieferanten fragen', 'Ask the old supplier')]
      : consents
        ? [t(`Bestätigen (${code})`, `Confirm (${code})`), 'teal.9']
        : [t(`Ablehnen (${code})`, `Refuse (${code})`), 'red.9'];
  return (
    <Section title={t('Antwort', 'Answer')}>
      <DetailsForm
        entscheidung={entscheidung}
        standing={plain.data!.details}
        draft={given.draft}
        faultOf={(field) => faults[field] ?? problemsAt(refusals, `details.${field}`)}
        onChange={(draft) => setGiven({ ...given, draft })}
      />
      <Loaded query={{ ...walked, data: entscheidung, error: null, isPlaceholderData: !isCurrent }}>
        {() => (
          <Stack gap="sm">
            <Verdict entscheidung={entscheidung} />
            {missingDetails.length > 0 && (
              <Text size="sm" fw={600}>
                {t('Zum Senden fehlt', 'To be sent, it lacks')}: {missingDetails.map(detailLabel).join(', ')}
              </Text>
            )}
            <Problems problems={problems.filter((problem) => problem.code !== 'MISSING_DETAIL')} />
            {drafts.map((draft, index) => (
              <Outgoing key={index} message={draft} />
            ))}
          </Stack>
        )}
      </Loaded>
      {obstacle ? (
        <Text size="sm" c="dimmed">
          {obstacle}
        </Text>
      ) : (
        drafts.length > 0 && (
          <Button
            color={color}
            leftSection={<Send size={15} />}
            loading={sending.isPending}
            disabled={!isCurrent}
            onClick={() => sending.mutate(digest)}
          >
            {label}
          </Button>
        )
      )}
    </Section>
  );
}

/** Whether the answer is a yes or a no, and what its code means. */
export function Verdict({ entscheidung }: { entscheidung: Entscheidung }): ReactNode {
  const consents = consentsIn(entscheidung);
  if (consents === undefined) return null;
  const { code, path } = entscheidung;
  const meaning = path.findLast((step) => step.code === code)?.meaning;
  const word = consents ? t('Bestätigung', 'Confirmation') : t('Ablehnung', 'Refusal');
  return (
    <Alert
      role="note"
      p="xs"
      color={consents ? 'teal' : 'red'}
      icon={consents ? <CircleCheck /> : <CircleX />}
      title={code ? `${word} (${code})` : word}
    >
      {meaning && t(meaning.de, meaning.en)}
    </Alert>
  );
}
