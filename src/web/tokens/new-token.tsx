import { Button, Checkbox, CopyButton, Group, NativeSelect, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { defaultScopes, possibleScopes, type Scope } from '../../domain/scopes.js';
import { MARKTROLLEN } from '../../katalog/market.js';
import { graphql } from '../hub/client.js';
import { gql, type Marktrolle, type TokenInput } from '../hub/gql.js';
import { DateField } from '../parts/date-field.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';

const CREATE = gql(`mutation CreateToken($input: TokenInput!) { createToken(input: $input) { token } }`);

export function NewToken({ onDone }: { onDone(): void }): ReactNode {
  const [form, setForm] = useState({
    marktpartnerId: '',
    rolle: 'LF' as Marktrolle,
    label: '',
    readOnly: false,
    scopes: [...defaultScopes(false, false)],
    expiresAt: '',
  });
  const [tried, setTried] = useState(false);
  const change = (part: Partial<typeof form>): void => setForm({ ...form, ...part });
  const create = useMutation({
    mutationFn: () => {
      const scopes = form.readOnly ? undefined : form.scopes;
      const input: TokenInput = {
        ...form,
        scopes,
        label: form.label || undefined,
        expiresAt: form.expiresAt || undefined,
      };
      return graphql(CREATE, { input });
    },
    // The new token's secret is dropped from the cache when the dialog closes.
    gcTime: 0,
  });

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    if (!marktpartnerError(form.marktpartnerId)) create.mutate();
  }

  if (create.data) return <Secret secret={create.data.createToken.token} onDone={onDone} />;
  return (
    <Stack component="form" onSubmit={submit}>
      <Group grow align="flex-start">
        <TextInput
          label="MP-ID"
          data-autofocus
          inputMode="numeric"
          value={form.marktpartnerId}
          error={tried && marktpartnerError(form.marktpartnerId)}
          onChange={(event) => change({ marktpartnerId: event.currentTarget.value.trim() })}
        />
        <NativeSelect
          label="Marktrolle"
          data={MARKTROLLEN.map((value) => ({ value, label: labelOf(value) }))}
          value={form.rolle}
          onChange={(event) => change({ rolle: event.currentTarget.value as Marktrolle })}
        />
      </Group>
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
      <Checkbox
        label={t('Nur lesen', 'Read only')}
        checked={form.readOnly}
        onChange={(event) => change({ readOnly: event.currentTarget.checked })}
      />
      {!form.readOnly && (
        <Checkbox.Group label="Scopes" value={form.scopes} onChange={(scopes) => change({ scopes: scopes as Scope[] })}>
          <Group mt={4} gap="sm">
            {possibleScopes(false).map((scope) => (
              <Checkbox key={scope} value={scope} label={scope} />
            ))}
          </Group>
        </Checkbox.Group>
      )}
      {create.error && <Failure error={create.error} />}
      <Button type="submit" loading={create.isPending}>
        {t('Token erstellen', 'Create the token')}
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
