import { Alert, Anchor, Badge, Button, Grid, Stack, Text } from '@mantine/core';
import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useLiveRequests } from '../feed/use-refresh.js';
import type { RequestInput } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { decisionPath } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Failure, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { AnswerSection, Verdict } from './answer-section.js';
import { consentsIn, isSameStep, type Entscheidung, type Question } from './entscheidung.js';
import { Outgoing } from './outgoing.js';
import { Path } from './path.js';
import { RequestSection } from './request-section.js';
import { Section } from './section.js';
import { useDecision, type Decision } from './use-decision.js';

function describe(entscheidung: Entscheidung): { label: string; color: string } {
  const consents = consentsIn(entscheidung);
  if (entscheidung.stornierung) return { label: t('Stornierung liegt vor', 'Stornierung received'), color: 'orange' };
  if (entscheidung.status === 'ANSWERED' && consents !== undefined)
    return consents
      ? { label: t('Bestätigt', 'Confirmed'), color: 'teal' }
      : { label: t('Abgelehnt', 'Refused'), color: 'red' };
  return {
    QUESTION: { label: t('Frage offen', 'Question open'), color: 'orange' },
    INQUIRY_DUE: { label: t('Altlieferant zu fragen', 'Old supplier to be asked'), color: 'orange' },
    WAITING: { label: t('Wartet', 'Waiting'), color: 'blue' },
    DECIDED: { label: t('Geprüft, nicht gesendet', 'Checked, not sent'), color: 'orange' },
    ANSWERED: { label: t('Beantwortet', 'Answered'), color: 'teal' },
    WITHDRAWN: { label: t('Storniert', 'Withdrawn'), color: 'gray' },
  }[entscheidung.status];
}

const isSettled = ({ status }: Entscheidung): boolean => status === 'ANSWERED' || status === 'WITHDRAWN';

export function EntscheidungPage(): ReactNode {
  const [{ sender = '', vorgangsnummer = '' }] = useParameters();
  useLiveRequests();
  // The key resets the page, so that nothing of one request is shown under the number of the next.
  return <DecisionPage key={`${sender} ${vorgangsnummer}`} request={{ sender, vorgangsnummer }} />;
}

function DecisionPage({ request }: { request: RequestInput }): ReactNode {
  const { viewer } = useHub();
  const decision = useDecision(request);
  const { plain, walked } = decision;
  const shown = plain.data && (isSettled(plain.data) ? plain.data : (walked.data ?? plain.data));
  const status = shown && !plain.error && describe(shown);
  return (
    <Page
      title={`${t('Entscheidung', 'Decision')} ${request.vorgangsnummer}`}
      lead={t(
        'Der Hub prüft, was seine Daten entscheiden. Den Rest beantworten Sie.',
        'The hub checks what its data decides. You answer the rest.',
      )}
      actions={
        <>
          {viewer.sendsFor() && (
            <Anchor component={Link} to="/requests" size="sm">
              {t('Zur Arbeitsliste', 'To the work list')}
            </Anchor>
          )}
          {status && (
            <Badge role="status" size="lg" variant="dot" color={status.color}>
              {status.label}
            </Badge>
          )}
        </>
      }
    >
      <Loaded query={{ ...plain, data: shown }}>
        {(entscheidung) => (
          <Grid>
            <Grid.Col span={{ base: 12, md: 6, xl: 5 }}>
              <RequestSection entscheidung={entscheidung} />
            </Grid.Col>
            <Grid.Col span={{ base: 12, md: 6, xl: 7 }}>
              <Steps entscheidung={entscheidung} decision={decision} />
            </Grid.Col>
          </Grid>
        )}
      </Loaded>
    </Page>
  );
}

function Steps({ entscheidung, decision }: { entscheidung: Entscheidung; decision: Decision }): ReactNode {
  const { ebd, sent, path, question, stornierung, dueAt } = entscheidung;
  const { walked, given, setGiven, sending } = decision;
  const open = !isSettled(entscheidung);
  // The steps that were decided before the old supplier was asked can no longer be changed.
  const isOpen = (step: { ebd: string }): boolean => open && (sent.length === 0 || step.ebd !== ebd);
  const onAnswer = ({ ebd, step, round }: Question, answer: boolean, overrule: boolean): void => {
    const said = { ebd, step, round, answer, overrule };
    setGiven({ ...given, answers: [...given.answers.filter((other) => !isSameStep(other, said)), said] });
  };
  const refusal = open && !walked.error?.message.startsWith('details.') && walked.error;
  return (
    <Stack>
      {stornierung && (
        <Alert
          color="orange"
          icon={<Undo2 />}
          title={t('Der Absender will diese Anfrage stornieren', 'Its sender asks to withdraw this request')}
        >
          {t(
            'Sie lässt sich weder bestätigen noch ablehnen, bis die Stornierung beantwortet ist.',
            'It can be neither confirmed nor refused until the Stornierung is answered.',
          )}
          <Button component={Link} to={decisionPath(stornierung)} display="block" w="fit-content" mt="xs" size="xs">
            {t('Zur Stornierung', 'To the Stornierung')}
          </Button>
        </Alert>
      )}
      {(path.length > 0 || question || refusal) && (
        <Section title={t('Prüfung', 'Check')}>
          {refusal && <Failure error={refusal} retry={walked.refetch} />}
          <Loaded
            query={{
              ...walked,
              data: entscheidung,
              error: null,
              isPlaceholderData: open && (walked.isPlaceholderData || walked.isError),
            }}
          >
            {() => (
              <Stack gap="sm">
                <Path entscheidung={entscheidung} isOpen={isOpen} onAnswer={onAnswer} />
              </Stack>
            )}
          </Loaded>
          {given.answers.some(isOpen) && (
            <Anchor component="button" size="xs" ta="left" onClick={() => setGiven({ ...given, answers: [] })}>
              {t('Meine Antworten verwerfen', 'Drop my answers')}
            </Anchor>
          )}
        </Section>
      )}
      {open && dueAt && !stornierung && <AnswerSection entscheidung={entscheidung} decision={decision} />}
      {sending.error && <Failure error={sending.error} />}
      {entscheidung.status === 'WITHDRAWN' && (
        <Text size="sm">
          {t(
            'Der Absender hat die Anfrage storniert. Sie braucht keine Antwort.',
            'Its sender has withdrawn the request. It needs no answer.',
          )}
        </Text>
      )}
      {sent.length > 0 && (
        <Section title={t('Gesendet', 'Sent')}>
          {!open && <Verdict entscheidung={entscheidung} />}
          {sent.map((vorgang, index) => (
            <Outgoing key={index} message={vorgang} />
          ))}
        </Section>
      )}
    </Stack>
  );
}
