import { Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import { component, type Segment } from '../../edifact/segment.js';
import { graphql } from '../hub/client.js';
import { gql, type DatenblockFragment } from '../hub/gql.js';
import type { Vorgang } from '../hub/types.js';
import { OnRequest } from '../parts/on-request.js';
import { Partner } from '../parts/partner.js';
import { Segments } from '../parts/segments.js';
import { Loaded } from '../parts/states.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { describePid } from '../text/pids.js';
import { Answer, Verdict } from './answers.js';
import { Daten, Pushed } from './data.js';
import { Kind, kindOf, Lokationen } from './kind.js';
import { answerCodesIn, factsIn, lokationenIn, parse, partiesIn, referenceIn } from './meaning.js';
import { Original } from './original.js';
import { faultyIn, serviceAnswerIn, type Fault } from './service.js';

// A number is given again after a rejection or a retraction, so several Vorgänge may have it.
const CONTENT = gql(`query MessageContent($sender: ID, $vorgangsnummer: String) {
  vorgaenge(filter: { sender: $sender, vorgangsnummer: $vorgangsnummer }, first: 20) {
    nodes { recordedAt position daten { ...Datenblock } antworten { vorgang { ...Vorgang } } }
  }
}`);
const REFUSED = gql(`query RefusedVorgang($sender: ID, $vorgangsnummer: String) {
  vorgaenge(filter: { sender: $sender, vorgangsnummer: $vorgangsnummer }, first: 20) { nodes { ...Vorgang } }
}`);

const HEIGHT = 420;

interface Props {
  vorgang: Vorgang;
  /** The segments to highlight, as indexes into the Vorgang's own segments. They are then shown at once. */
  marked?: readonly number[];
}

/** A Vorgang as its meaning, with what its recipient has answered, and its segments on request. */
export function Message({ vorgang, marked = [] }: Props): ReactNode {
  const { sender, recipient, vorgangsnummer, nachrichtendatum, recordedAt, position, push } = vorgang;
  const segments = useMemo(() => parse(vorgang.segments, vorgang.headerSegments), [vorgang]);
  const service = serviceAnswerIn(segments);
  const hasContent = Boolean(sender && vorgangsnummer && push === null && !service);
  const query = useQuery({
    queryKey: ['lokation', vorgang.lokationIds[0], 'message', sender?.id, vorgangsnummer],
    queryFn: () => graphql(CONTENT, { sender: sender!.id, vorgangsnummer }),
    select: ({ vorgaenge }) =>
      vorgaenge.nodes.find((one) => one.recordedAt === recordedAt && one.position === position) ?? null,
    enabled: hasContent,
  });
  const { daten = [], antworten = [] } = query.data ?? {};
  const answers = antworten.map((antwort) => {
    const said = parse(antwort.vorgang.segments, antwort.vorgang.headerSegments);
    return { answer: antwort.vorgang, codes: answerCodesIn(said), verdict: serviceAnswerIn(said) };
  });
  const faulty = [
    ...marked,
    ...faultyIn(
      vorgang,
      answers.flatMap(({ verdict }) => verdict?.faults ?? []),
    ),
  ];
  return (
    <Stack gap="sm">
      <Facts
        facts={[
          [t('Art', 'Kind'), <Kind key="kind" name={kindOf(vorgang)} pid={vorgang.pruefidentifikator} />],
          [t('Absender', 'Sender'), sender && <Partner id={sender.id} />],
          [t('Empfänger', 'Recipient'), recipient && <Partner id={recipient.id} />],
          ['Nachrichtendatum', nachrichtendatum && formatDateTime(Date.parse(nachrichtendatum))],
          ...factsOf(segments, vorgang.lokationIds, daten),
        ]}
      />
      {push !== null && <Pushed push={push} />}
      {hasContent && <Loaded query={query}>{() => <Daten daten={daten} />}</Loaded>}
      {service && <Verdict {...service} />}
      {service?.type === 'APERAK' && !service.accepted && (
        <Refused aperak={vorgang} segments={segments} faults={service.faults} />
      )}
      {answers.map(({ answer, codes, verdict }, index) =>
        verdict ? (
          <Verdict key={index} {...verdict} />
        ) : (
          <Stack key={index} gap={4} fz="sm">
            <p className="caption">{`${t('Beantwortet mit', 'Answered by')} ${kindOf(answer)} · ${answer.vorgangsnummer}`}</p>
            {codes.map((code, at) => (
              <Answer key={at} {...code} />
            ))}
          </Stack>
        ),
      )}
      <OnRequest
        label={push === null ? segmentsLabel() : t('Eingabe im Original', 'The input as it came')}
        opened={faulty.length > 0}
      >
        <Original vorgang={vorgang} marked={faulty} height={HEIGHT} />
      </OnRequest>
    </Stack>
  );
}

/** A Vorgang that is not in the journal yet. */
export function Draft(props: {
  segments: readonly string[];
  recipient?: string;
  daten?: readonly DatenblockFragment[];
}): ReactNode {
  const { segments: texts, recipient, daten = [] } = props;
  const segments = parse(texts);
  const pid = referenceIn(segments, 'Z13');
  return (
    <Stack gap="sm">
      <Facts
        facts={[
          [t('Art', 'Kind'), <Kind key="kind" name={describePid(pid)} pid={pid} />],
          [t('Empfänger', 'Recipient'), recipient && <Partner id={recipient} />],
          ...factsOf(segments, lokationenIn(segments), daten),
        ]}
      />
      <Daten daten={daten} />
      <OnRequest label={segmentsLabel()}>
        <Segments lines={texts.map((text) => ({ text }))} height={HEIGHT} />
      </OnRequest>
    </Stack>
  );
}

const segmentsLabel = (): string => t('Segmente (EDIFACT)', 'Segments (EDIFACT)');

function factsOf(
  segments: readonly Segment[],
  ids: readonly string[],
  daten: readonly DatenblockFragment[],
): [string, ReactNode][] {
  const codes = answerCodesIn(segments);
  const parties = partiesIn(segments);
  return [
    ['Lokation', ids.length > 0 && <Lokationen ids={ids} atMost={10} />],
    ...factsIn(segments, !daten.some(({ qualitaet }) => qualitaet === 'GUELTIG')),
    [
      t('Beteiligt', 'Involved'),
      parties.length > 0 &&
        parties.map((id) => (
          <div key={id}>
            <Partner id={id} />
          </div>
        )),
    ],
    [t('Antwort', 'Answer'), codes.length > 0 && codes.map((code, index) => <Answer key={index} {...code} />)],
  ];
}

/** The Vorgang that an APERAK refuses, with the faults marked. It is the one from the interchange that the APERAK names. */
function Refused({
  aperak,
  segments,
  faults,
}: {
  aperak: Vorgang;
  segments: readonly Segment[];
  faults: readonly Fault[];
}): ReactNode {
  const variables = { sender: aperak.recipient?.id, vorgangsnummer: referenceIn(segments, 'TN') };
  const query = useQuery({
    queryKey: ['vorgang', 'refused', variables],
    queryFn: () => graphql(REFUSED, variables),
    enabled: Boolean(variables.sender && variables.vorgangsnummer),
  });
  // An APERAK that refuses a whole message names no Vorgang, so only the segments that it quotes can be shown.
  const lines = faults.flatMap(({ segment }) => (segment ? { text: segment, marked: true } : []));
  const quoted = lines.length > 0 && <Segments lines={lines} />;
  if (!query.isEnabled) return quoted;
  const isOfInterchange = ({ headerSegments }: Vorgang): boolean =>
    parse(headerSegments.slice(0, 1), headerSegments).some((unb) => component(unb, 4) === referenceIn(segments, 'ACE'));
  return (
    <Loaded query={query}>
      {({ vorgaenge: { nodes } }) => {
        const refused = nodes.find(isOfInterchange) ?? nodes[0];
        if (!refused) return quoted;
        return (
          <Stack gap={4}>
            <p className="caption">{`${t('Abgewiesen', 'Refused')}: ${kindOf(refused)} · ${refused.vorgangsnummer}`}</p>
            <Original vorgang={refused} marked={faultyIn(refused, faults)} height={HEIGHT} />
          </Stack>
        );
      }}
    </Loaded>
  );
}
