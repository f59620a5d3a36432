import { Alert, Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { CircleCheck, Hourglass, SearchX } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { gql, type IdentFragment } from '../hub/gql.js';
import { describeEnd } from '../parts/due.js';
import { OnRequest } from '../parts/on-request.js';
import { Partner } from '../parts/partner.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';

gql(`fragment Ident on MaloIdent { id status frist error lokationId code meaning successor netzbetreiber }`);

const IDENT = gql(`query Ident($id: ID!) { maloIdents(id: $id) { nodes { ...Ident outgoing } } }`);
const POLL_MS = 2000;

const SEVERAL = 'Mehrere MaLos passen. Ergänzen Sie die Zählernummer oder den Namen.';
const MOVED = 'Die MaLo gehört inzwischen zu einem anderen Netzbetreiber. Fragen Sie diesen.';

/** The codes of E_0594. The hub gives their meaning in English. */
const GERMAN: Readonly<Record<string, string>> = {
  A01: 'Keine Angabe passt zu einer MaLo. Prüfen Sie den Netzbetreiber und die Schreibweise.',
  A02: 'Die Angaben reichen nicht aus. Ergänzen Sie den Namen, die Anschrift oder die Zählernummer.',
  A03: SEVERAL,
  A04: MOVED,
  A05: MOVED,
  A06: SEVERAL,
  A07: MOVED,
  A08: MOVED,
  A09: MOVED,
  A10: 'Die MaLo ist stillgelegt.',
  A13: 'Der Netzbetreiber erkennt die Vollmacht nicht an.',
  A14: 'Der Netzbetreiber kennt diese ID nicht.',
};

const waits = ({ status }: IdentFragment): boolean => status === 'SENDING' || status === 'WAITING';

interface Props {
  asked: IdentFragment;
  onTake(ident: IdentFragment): void;
  onAgain(): void;
}

/** The NB's answer, which is asked for until it has come. */
export function IdentOutcome({ asked, onTake, onAgain }: Props): ReactNode {
  const { data: ident = asked, error: failure } = useQuery({
    queryKey: ['ident', asked.id],
    queryFn: async () =>
      (await graphql(IDENT, { id: asked.id })).maloIdents.nodes.find(({ outgoing }) => outgoing) ?? asked,
    enabled: waits(asked),
    refetchInterval: ({ state }) => waits(state.data ?? asked) && POLL_MS,
  });
  const { status, lokationId, code, meaning, successor, error, frist } = ident;
  const alert = useRef<HTMLDivElement>(null);
  // It takes the place of the button that had the focus.
  useEffect(() => alert.current?.focus(), [status]);
  const shared = { ref: alert, tabIndex: -1, role: 'status', className: 'scrolled-to' };
  const fault = error && (
    <OnRequest label={t('Meldung des Hubs (englisch)', "The hub's own message")}>{error}</OnRequest>
  );
  if (failure) return <Failure error={failure} />;
  if (lokationId) {
    return (
      <Alert {...shared} color="teal" icon={<CircleCheck />} title={`MaLo ${lokationId}`}>
        <Button size="xs" onClick={() => onTake(ident)}>
          {t('In die Anfrage übernehmen', 'Use it in the request')}
        </Button>
      </Alert>
    );
  }
  if (waits(ident)) {
    return (
      <Alert
        {...shared}
        icon={<Hourglass />}
        title={
          status === 'SENDING'
            ? t('Die Frage wird zugestellt', 'The question is being delivered')
            : t('Der Netzbetreiber hat die Frage erhalten', 'The grid operator has the question')
        }
      >
        {t(
          `Seine Antwort ist bis ${describeEnd(frist)} fällig und erscheint hier.`,
          `Its answer is due by ${describeEnd(frist)}, and will appear here.`,
        )}
        {fault}
      </Alert>
    );
  }
  return (
    <Alert {...shared} color="orange" icon={<SearchX />} title={t('Keine MaLo ermittelt', 'No MaLo identified')}>
      {code
        ? `${t(GERMAN[code] ?? '', meaning ?? '')} (${code}) `
        : t(
            'Die Frage ließ sich nicht zustellen. Verständigen Sie den Betreiber.',
            'The question could not be delivered. Tell the operator.',
          )}
      <Partner id={successor} />
      {fault}
      {!code && (
        <Button size="xs" mt="xs" variant="default" display="block" onClick={onAgain}>
          {t('Neu fragen', 'Ask anew')}
        </Button>
      )}
    </Alert>
  );
}
