import { Alert, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { CircleAlert, CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { meaningOf } from '../../katalog/fehlercodes.js';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { language, t } from '../text/language.js';
import type { AnswerCode } from './meaning.js';
import type { ServiceAnswer } from './service.js';

const CODES = gql(
  `query AnswerMeanings($ebd: String!) { ebds(ebd: $ebd) { codes { code cluster meaning { de en } } } }`,
);

/** An answer code with its meaning, where the hub has its decision tree. */
export function Answer({ code, ebd, zeitraumId, passedOn }: AnswerCode): ReactNode {
  const { data } = useQuery({
    queryKey: ['ebd', 'codes', ebd],
    queryFn: () => graphql(CODES, { ebd }),
    staleTime: 'static',
  });
  const known = data?.ebds[0]?.codes.find((one) => one.code === code);
  return (
    <div>
      {passedOn && t('Antwort des Dritten: ', "The third party's answer: ")}
      {zeitraumId && `${t('Zeitraum', 'Period')} ${zeitraumId}: `}
      {known?.cluster && <b>{known.cluster}: </b>}
      {known?.meaning?.[language.get()]}{' '}
      <Text span size="xs" c="dimmed">
        {code} {ebd}
      </Text>
    </div>
  );
}

/** The verdict of an APERAK or a CONTRL, with each of its faults. */
export function Verdict({ type, accepted, faults }: ServiceAnswer): ReactNode {
  const title = accepted
    ? t(`Per ${type} angenommen`, `Accepted by ${type}`)
    : t(`Per ${type} abgewiesen`, `Refused by ${type}`);
  return (
    <Alert p="xs" role="note" color={accepted ? 'teal' : 'red'} icon={accepted ? <CircleCheck /> : <CircleAlert />}>
      <Stack gap={6} fz="sm" className="breakable">
        <b>{title}</b>
        {faults.map(({ code, description, place, values }, index) => (
          <div key={index}>
            {meaningOf(type, code)[language.get()]} ({code}){place && <div>{`${t('Stelle', 'Place')}: ${place}`}</div>}
            {values.length > 0 && <div>{`${t('Angabe', 'Value')}: ${values.join(', ')}`}</div>}
            {description && <div>{`${t('Text der APERAK', 'Text of the APERAK')}: „${description}“`}</div>}
          </div>
        ))}
      </Stack>
    </Alert>
  );
}
