import { Button, Checkbox, CopyButton, Group, SegmentedControl, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { defaultScopes, possibleScopes, type Scope } from '../../domain/scopes.js';
import { graphql, RequestError } from '../hub/client.js';
import { gql, type TokenInput } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { useAction } from '../hub/use-action.js';
import { DateField } from '../parts/date-field.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import { HolderFields, NO_HOLDER } from './holder-fields.js';
import { labelOfScope } from './scopes.js';

const CREATE = gql(`mutation CreateToken($input: TokenInput!) { createToken(input: $input) { token } }`);

export function NewToken({ onDone }: { onDone(): void }): ReactNode {
  const { viewer } = useHub();
  const [form, setForm] = useState({
    operator: false,
    holders: [NO_HOLDER],
    label: '',
    scopes: defaultScopes(false, false),
    expiresAt: '',
  });
  const [tried, setTried] = useState(false);
  const create = useAction((input: TokenInput) => graphql(CREATE, { input }));
  // No token can grant more than it has itself.
  const offered = possibleScopes(form.operator).filter((scope) =>
    scope === 'INGEST_RECEIVED' ? viewer.can('INGEST') && viewer.can('PUSH') : viewer.can(scope),
  );
  const scopes = form.scopes.filter((scope) => offered.includes(scope));
  // The hub has said that others submitted in this party's name. An edit takes that answer back.
  const acceptVouched = create.error instanceof RequestError && create.error.code === 'VOUCHED_FOR';

  function change(part: Partial<typeof form>): void {
    setForm({ ...form, ...part });
    if (create.isError) create.reset();
  }

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    const [first, ...furtherParties] = form.holders;
    const isIncomplete = !form.operator && form.holders.some((holder) => marktpartnerError(holder.marktpartnerId));
    if (isIncomplete || scopes.length === 0) return;
    create.mutate({
      ...(form.operator ? { operator: true } : { ...first, furtherParties }),
      scopes,
      acceptVouched,
      label: form.label || undefined,
      expiresAt: form.expiresAt || undefined,
    });
  }

  if (create.data) return <Secret secret={create.data.createToken.token} onDone={onDone} />;
  return (
    <Stack component="form" gap="sm" onSubmit={submit}>
      <SegmentedControl
        aria-label={t('Inhaber', 'Holder')}
        value={String(form.operator)}
        data={[
          { value: 'false', label: 'Marktpartner' },
          { value: 'true', label: t('Programm des Betreibers', "The operator's program") },
        ]}
        onChange={(value) => change({ operator: value === 'true' })}
      />
      {!form.operator && (
        <HolderFields holders={form.holders} tried={tried} onChange={(holders) => change({ holders })} />
      )}
      <Group grow align="flex-start">
        <TextInput
          label={t('Bezeichnung', 'Label')}
          value={form.label}
          onChange={(event) => change({ label: event.currentTarget.value })}
        />
        <DateField
          label={t('Läuft ab am', 'Expires on')}
          clearable
          value={form.expiresAt}
          onChange={(expiresAt) => change({ expiresAt })}
        />
      </Group>
      <Checkbox.Group
        label={t('Rechte', 'Rights')}
        value={scopes}
        error={scopes.length === 0 && t('Wählen Sie mindestens ein Recht.', 'Choose at least one right.')}
        onChange={(chosen) => change({ scopes: chosen as Scope[] })}
      >
        <SimpleGrid cols={2} my={6} spacing="xs">
          {offered.map((scope) => (
            <Checkbox key={scope} value={scope} label={labelOfScope(scope)} description={scope} />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
      {create.error && <Failure error={create.error} />}
      <Button type="submit" loading={create.isPending}>
        {acceptVouched
          ? t('Nachrichten bestätigen und Token erstellen', 'Accept the messages and create the token')
          : t('Token erstellen', 'Create the token')}
      </Button>
    </Stack>
  );
}

function Secret({ secret, onDone }: { secret: string; onDone(): void }): ReactNode {
  return (
    <Stack>
      <TextInput
        label="Token"
        description={t(
          'Kopieren Sie es jetzt: Es wird nur dieses eine Mal gezeigt.',
          'Copy it now: it is shown only this once.',
        )}
        readOnly
        autoFocus
        value={secret}
        onFocus={(event) => event.currentTarget.select()}
      />
      <Group justify="flex-end" gap="xs">
        <CopyButton value={secret}>
          {({ copied, copy }) => (
            <Button variant="default" onClick={copy}>
              {copied ? t('Kopiert', 'Copied') : t('Kopieren', 'Copy')}
            </Button>
          )}
        </CopyButton>
        <Button onClick={onDone}>{t('Fertig', 'Done')}</Button>
      </Group>
    </Stack>
  );
}
