import { Alert, Code, Group, Stack, Text } from '@mantine/core';
import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { RequestError } from '../hub/client.js';
import type { Problem } from '../hub/types.js';
import { t } from '../text/language.js';
import { wordingOf, type Worded } from '../text/problems.js';
import { OnRequest } from './on-request.js';
import { Partner } from './partner.js';
import { Segments } from './segments.js';

/** The positions of the segments that are shown with a problem. */
export function around({ segment }: Problem): number[] {
  return segment ? [segment - 2, segment - 1, segment, segment + 1].filter((position) => position > 0) : [];
}

export function Problems(props: { problems: readonly Problem[]; segments?: ReadonlyMap<number, string> }): ReactNode {
  return props.problems.map((problem, index) => {
    const isError = problem.severity === 'ERROR';

    const lines = around(problem).flatMap((position) => {
      const text = props.segments?.get(position);
      return text === undefined ? [] : { position, text, marked: position === problem.segment };
    });
    return (
      <Alert
        key={index}
        p="xs"
        role="note"
        color={isError ? 'red' : 'orange'}
        icon={isError ? <CircleAlert /> : <TriangleAlert />}
      >
        <Stack gap={6}>
          <ProblemText {...problem} />
          {lines.length > 0 && <Segments lines={lines} />}
        </Stack>
      </Alert>
    );
  });
}

/** What is wrong and what to do, with the hub's own message on request. An error of a request has no `severity`. */
export function ProblemText(problem: Worded & { segment?: number | null }): ReactNode {
  const { code, severity, message, segment } = problem;
  const { field, fault, remedy, particulars } = wordingOf(problem);
  const kind = severity && (severity === 'ERROR' ? t('Fehler', 'Error') : t('Warnung', 'Warning'));
  const place = [kind && segment ? `${kind} in ${t('Segment', 'segment')} ${segment}` : kind, field].filter(Boolean);
  return (
    <Stack gap={2} className="breakable" fz="sm" data-code={code}>
      <div>
        <Text span inherit fw={600}>
          {place.length > 0 && `${place.join(' · ')}: `}
          {fault}
        </Text>{' '}
        {remedy}
      </div>
      {particulars.length > 0 && (
        <Group gap="0 16px">
          {particulars.map(({ label, values, kind }) => (
            <div key={label}>
              {label}:{' '}
              {values.map((value, index) => (
                <Text key={value} span inherit fw={500}>
                  {index > 0 && ', '}
                  {kind === 'partner' ? <Partner id={value} /> : value}
                </Text>
              ))}
            </div>
          ))}
        </Group>
      )}
      <OnRequest label={t('Meldung des Hubs (englisch)', "The hub's own message")}>
        <Text size="xs" lang="en">
          <Code>{code}</Code> {message}
        </Text>
      </OnRequest>
    </Stack>
  );
}

/** The text of anything thrown. */
export function ErrorText({ error }: { error: Error }): ReactNode {
  if (error instanceof RequestError) return <ProblemText code={error.code} message={error.message} />;
  return <Text size="sm">{error.message}</Text>;
}
