import { Alert, Code, Stack, Text } from '@mantine/core';
import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Problem } from '../hub/types.js';
import { t } from '../text/language.js';
import { germanTitleOf } from '../text/problem-titles.js';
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

export function ProblemText({
  code,
  severity,
  message,
  segment,
}: Omit<Problem, 'segment'> & Partial<Pick<Problem, 'segment'>>): ReactNode {
  const title = germanTitleOf(code);
  return (
    <>
      <Text size="sm" fw={600}>
        {severity === 'ERROR' ? t('Fehler', 'Error') : t('Warnung', 'Warning')}
        {segment && ` in ${t('Segment', 'segment')} ${segment}`}
        {title && t(`: ${title}`, '')} <Code>{code}</Code>
      </Text>
      <Text size="sm" lang="en" className="breakable">
        {message}
      </Text>
    </>
  );
}
