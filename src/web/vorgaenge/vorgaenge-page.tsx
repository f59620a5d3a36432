import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import type { VorgangStatus } from '../hub/gql.js';
import { Page } from '../parts/page.js';
import { describeStatus } from '../parts/status.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { Filters } from './filters.js';
import { VorgangList } from './vorgang-list.js';

const STATUSES: readonly VorgangStatus[] = ['HELD', 'REJECTED', 'APPLIED', 'RECORDED'];

export function VorgaengePage(): ReactNode {
  const [parameters, set] = useParameters();
  const status = STATUSES.find((each) => each === parameters.status);
  return (
    <Page
      title="Vorgänge"
      lead={
        status ? describeStatus(status).meaning : t('Das Journal, das Neueste zuerst.', 'The journal, newest first.')
      }
    >
      <SegmentedControl
        aria-label="Status"
        w="fit-content"
        maw="100%"
        value={status ?? 'ALL'}
        onChange={(chosen) => set({ status: chosen === 'ALL' ? null : chosen })}
        data={[
          { value: 'ALL', label: t('Alle', 'All') },
          ...STATUSES.map((value) => ({ value, label: describeStatus(value).label })),
        ]}
      />
      <Filters names={['sender', 'recipient', 'id', 'pruefidentifikator', 'vorgangsnummer']}>
        {({ id, ...filter }) => <VorgangList filter={{ ...filter, lokationId: id, status }} />}
      </Filters>
    </Page>
  );
}
