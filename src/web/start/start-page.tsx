import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Navigate, useLocation } from 'react-router';
import { CLEARING } from '../clearing/list.js';
import { useLiveRequests, useRefresh } from '../feed/use-refresh.js';
import { useHub } from '../hub/hub-context.js';
import { useSenders } from '../hub/use-senders.js';
import { NewRequest } from '../own-requests/new-request.js';
import { OWN, seesOwnRequests } from '../own-requests/own-requests.js';
import { Page } from '../parts/page.js';
import { seesGaps } from '../requests/gaps.js';
import { t } from '../text/language.js';
import { FristenPart, GapsPart, OwnRequestsPart, RequestsPart, SchiefstaendePart, UnsentPart } from './parts.js';
import { ReadinessPart } from './readiness-part.js';

export function StartPage(): ReactNode {
  const { search } = useLocation();
  // A bookmark of release 0.1.0 has its search at this address.
  return search ? <Navigate replace to={{ pathname: '/suche', search }} /> : <Today />;
}

function Today(): ReactNode {
  const { viewer } = useHub();
  const { senders, marktpartnerId, operator } = viewer;
  const [suppliers, grids] = [useSenders('LF'), useSenders('NB')];
  useLiveRequests();
  useRefresh(CLEARING);
  useRefresh(OWN);
  useRefresh('outbox');
  const sends = viewer.sendsFor();
  // An operator's hub is that of the parties for which it sends.
  const has = (parties: readonly string[] | undefined): boolean => !operator || !sends || Boolean(parties?.length);
  const scanned = sends || !marktpartnerId ? senders : [marktpartnerId];
  return (
    <Page
      title={t('Heute', 'Today')}
      lead={t('Was ansteht, das Dringendste zuerst.', 'What needs you, the most urgent first.')}
      actions={<NewRequest />}
    >
      <div className="start-parts">
        {sends && <RequestsPart />}
        {(sends || !operator) && <FristenPart />}
        {sends && <UnsentPart />}
        <SchiefstaendePart />
        {seesGaps(viewer) && has(grids) && <GapsPart />}
        {seesOwnRequests(viewer) && has(suppliers) && <OwnRequestsPart />}
        {scanned.length > 0 && <ReadinessPart senders={scanned} />}
      </div>
      {!sends && (
        <Text size="sm" c="dimmed">
          {operator
            ? t(
                'Der Hub sendet für keinen Marktpartner. Deshalb führt er keine Arbeitsliste und schreibt keine Nachrichten.',
                'The hub sends for no party. So it keeps no work list, and writes no messages.',
              )
            : t(
                'Der Hub sendet nicht für Sie. Deshalb führt er für Sie keine Arbeitsliste und schreibt keine Nachrichten.',
                'The hub does not send for you. So it keeps no work list for you, and writes no messages.',
              )}
        </Text>
      )}
    </Page>
  );
}
