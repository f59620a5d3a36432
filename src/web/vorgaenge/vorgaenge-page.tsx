import { Button, Group, SegmentedControl, TextInput } from '@mantine/core';
import type { ReactNode, SyntheticEvent } from 'react';
import type { VorgangStatus } from '../hub/gql.js';
import { Page } from '../parts/page.js';
import { describeStatus } from '../parts/status.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { VorgangList } from './vorgang-list.js';

const STATUSES: readonly VorgangStatus[] = ['HELD', 'REJECTED', 'APPLIED', 'RECORDED'];

export function VorgaengePage(): ReactNode {
  const [parameters, set] = useParameters();
  const status = STATUSES.find((each) => each === parameters.status);
  const fields = { sender: t('Absender', 'Sender'), vorgangsnummer: 'Vorgangsnummer', pruefidentifikator: 'PID' };
  const filter = Object.fromEntries(Object.keys(fields).map((name) => [name, parameters[name]]));

  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    set(
      Object.fromEntries([...new FormData(event.currentTarget)].map(([name, value]) => [name, String(value).trim()])),
    );
  }

  return (
    <Page
      title="Vorgänge"
      lead={
        status ? describeStatus(status).meaning : t('Das Journal, das Neueste zuerst.', 'The journal, newest first.')
      }
    >
      <Group justify="space-between">
        <SegmentedControl
          aria-label="Status"
          value={status ?? 'ALL'}
          onChange={(chosen) => set({ status: chosen === 'ALL' ? null : chosen })}
          data={[
            { value: 'ALL', label: t('Alle', 'All') },
            ...STATUSES.map((value) => ({ value, label: describeStatus(value).label })),
          ]}
        />
        <form onSubmit={submit}>
          <Group gap="xs">
            {Object.entries(fields).map(([name, label]) => (
              <TextInput
                key={`${name} ${filter[name]}`}
                name={name}
                w={150}
                aria-label={label}
                placeholder={label}
                defaultValue={filter[name]}
              />
            ))}
            <Button type="submit" variant="default">
              {t('Filtern', 'Filter')}
            </Button>
          </Group>
        </form>
      </Group>
      <VorgangList filter={{ ...filter, status }} />
    </Page>
  );
}
