import { Accordion, Badge, Button, Grid, Paper, Stack, Text, Title } from '@mantine/core';
import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Send } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import type { EbdAnswerInput, EntscheidungQueryVariables, RequestInput } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { LokationLink } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Problems } from '../parts/problems.js';
import { Segments } from '../parts/segments.js';
import { Failure, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { Original } from '../vorgaenge/original.js';
import { DetailsForm } from './details-form.js';
import {
  ANSWER_REQUEST,
  ENTSCHEIDUNG,
  isSameStep,
  type Details,
  type Entscheidung,
  type Question,
} from './entscheidung.js';
import { Path } from './path.js';

function describe(status: Entscheidung['status']): { label: string; color: string } {
  return {
    QUESTION: { label: t('Frage offen', 'Question open'), color: 'orange' },
    INQUIRY_DUE: { label: t('Altlieferant zu fragen', 'Old supplier to be asked'), color: 'orange' },
    WAITING: { label: t('Wartet', 'Waiting'), color: 'blue' },
    DECIDED: { label: t('Entschieden', 'Decided'), color: 'blue' },
    ANSWERED: { label: t('Beantwortet', 'Answered'), color: 'teal' },
    WITHDRAWN: { label: t('Storniert', 'Withdrawn'), color: 'gray' },
  }[status];
}

export function EntscheidungPage(): ReactNode {
  const [{ sender = '', vorgangsnummer = '' }] = useParameters();
  // The key resets the page, so that the answers given for one request do not pass to the next.
  return <Decision key={`${sender} ${vorgangsnummer}`} request={{ sender, vorgangsnummer }} />;
}

function Decision({ request }: { request: RequestInput }): ReactNode {
  const { viewer } = useHub();
  const client = useQueryClient();
  const [answers, setAnswers] = useState<EbdAnswerInput[]>([]);
  const [details, setDetails] = useState<Details>({});
  const [unapplied, setUnapplied] = useState(false);
  const variables = { request, answers, details } satisfies EntscheidungQueryVariables;
  const query = useQuery({
    queryKey: ['entscheidung', variables],
    queryFn: async () => (await graphql(ENTSCHEIDUNG, variables)).entscheidung,
    placeholderData: keepPreviousData,
  });
  // A detail that the hub refuses must leave the form standing, so that it can be put right.
  const last = useRef<Entscheidung>(undefined);
  const data = (last.current = query.data ?? last.current);
  const sending = useMutation({
    mutationFn: (expect: string) => graphql(ANSWER_REQUEST, { ...variables, expect }),
    onSettled: () => client.invalidateQueries(),
  });

  const onAnswer = ({ ebd, step, round }: Question, answer: boolean, overrule: boolean): void => {
    const given = { ebd, step, round, answer, overrule };
    setAnswers([...answers.filter((other) => !isSameStep(other, given)), given]);
  };
  const { label, color } = data ? describe(data.status) : {};
  return (
    <Page
      title={`${t('Entscheidung', 'Decision')} ${request.vorgangsnummer}`}
      lead={t(
        'Der Hub beantwortet jeden Prüfschritt, den seine Daten entscheiden. Die übrigen beantworten Sie.',
        'The hub answers each step that its data decides. You answer the others.',
      )}
      actions={
        label && (
          <Badge role="status" size="lg" variant="dot" color={color}>
            {[label, data?.code].filter(Boolean).join(': ')}
          </Badge>
        )
      }
    >
      <Loaded query={{ ...query, data }}>
        {(entscheidung) => {
          const { status, ebd, sent, drafts, code, problems } = entscheidung;
          const open = status !== 'ANSWERED' && status !== 'WITHDRAWN';
          return (
            <Grid>
              <Grid.Col span={{ base: 12, md: 7 }}>
                <Paper p="md">
                  {entscheidung.path.length === 0 && !entscheidung.question && (
                    <Text size="sm">
                      {t('Der Hub hat diesen Vorgang nicht geprüft.', 'The hub has not walked this one.')}
                    </Text>
                  )}
                  <Path
                    entscheidung={entscheidung}
                    // The steps that were decided before the old supplier was asked can no longer be changed.
                    isOpen={(step) => open && (sent.length === 0 || step.ebd !== ebd)}
                    onAnswer={onAnswer}
                  />
                </Paper>
              </Grid.Col>
              <Grid.Col span={{ base: 12, md: 5 }}>
                <Stack>
                  <Request entscheidung={entscheidung} />
                  {open && (
                    <Section title={t('Antwort', 'Answer')}>
                      <DetailsForm
                        pid={entscheidung.request.pruefidentifikator!}
                        missing={entscheidung.missingDetails}
                        details={details}
                        onChange={setDetails}
                        onUnapplied={setUnapplied}
                      />
                      <Problems problems={problems.filter((problem) => problem.code !== 'MISSING_DETAIL')} />
                      <Messages
                        messages={drafts.map(({ pruefidentifikator, recipient, segments }) => ({
                          title: `${pruefidentifikator} → ${recipient.id}`,
                          body: <Segments lines={segments.map((text) => ({ text }))} height={320} />,
                        }))}
                      />
                      {sending.error && <Failure error={sending.error} />}
                      {viewer.canWrite && drafts.length > 0 && (
                        <Button
                          leftSection={<Send size={15} />}
                          loading={sending.isPending}
                          disabled={unapplied || query.isFetching || query.isError}
                          onClick={() => sending.mutate(status === 'INQUIRY_DUE' ? 'INQUIRY' : code!)}
                        >
                          {status === 'INQUIRY_DUE'
                            ? t('Altlieferanten fragen', 'Ask the old supplier')
                            : t(`Mit ${code} beantworten`, `Answer with ${code}`)}
                        </Button>
                      )}
                    </Section>
                  )}
                  {sent.length > 0 && (
                    <Section title={t('Gesendet', 'Sent')}>
                      <Messages
                        messages={sent.map((vorgang) => ({
                          title: `${vorgang.pruefidentifikator} → ${vorgang.recipient?.id}`,
                          body: <Original vorgang={vorgang} marked={[]} height={320} />,
                        }))}
                      />
                    </Section>
                  )}
                </Stack>
              </Grid.Col>
            </Grid>
          );
        }}
      </Loaded>
    </Page>
  );
}

function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Paper p="md" component="section" aria-label={title}>
      <Stack gap="sm">
        <Title order={2} size="h5">
          {title}
        </Title>
        {children}
      </Stack>
    </Paper>
  );
}

function Messages({ messages }: { messages: readonly { title: string; body: ReactNode }[] }): ReactNode {
  return (
    messages.length > 0 && (
      <Accordion variant="contained">
        {messages.map(({ title, body }, index) => (
          <Accordion.Item key={index} value={String(index)}>
            <Accordion.Control fz="sm">{title}</Accordion.Control>
            <Accordion.Panel>{body}</Accordion.Panel>
          </Accordion.Item>
        ))}
      </Accordion>
    )
  );
}

function Request({
  entscheidung: { request, produktpakete, confirmedProduktpaket },
}: {
  entscheidung: Entscheidung;
}): ReactNode {
  const [lokationId] = request.lokationIds;
  const pakete = produktpakete.map(({ id, prioritaet, vollumfaenglich, feasible, produkte }): [string, ReactNode] => {
    const verdict =
      id === confirmedProduktpaket
        ? t('gewählt', 'chosen')
        : feasible === null
          ? t('ungeprüft', 'not judged')
          : feasible
            ? t('umsetzbar', 'can be met')
            : t('nicht umsetzbar', 'cannot be met');
    const degree = vollumfaenglich ? t('vollumfänglich', 'all of it') : t('in Teilen', 'in parts');
    return [
      `Produktpaket ${id}`,
      <>
        {t('Priorität', 'Priority')} {prioritaet}, {degree}: <b>{verdict}</b>
        {produkte.map(({ code, name, eigenschaft, wert }, index) => (
          <Text key={index} size="xs" c="dimmed" className="breakable">
            {[name ?? code, eigenschaft, wert].filter(Boolean).join(' ')}
          </Text>
        ))}
      </>,
    ];
  });
  return (
    <Section title={t('Anfrage', 'Request')}>
      <Facts
        facts={[
          ['Nachrichtendatum', formatDateTime(Date.parse(request.nachrichtendatum!))],
          ['Lokation', lokationId && <LokationLink key={lokationId} id={lokationId} />],
          ...pakete,
        ]}
      />
      <Messages
        messages={[
          {
            title: `${request.pruefidentifikator}: ${request.sender?.id} → ${request.recipient?.id}`,
            body: <Original vorgang={request} marked={[]} height={320} />,
          },
        ]}
      />
    </Section>
  );
}
