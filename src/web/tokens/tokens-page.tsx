import { Badge, Button, Group, Modal, Paper, Stack, Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { KeyRound, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { graphql } from '../hub/client.js';
import { gql, type TokensQuery } from '../hub/gql.js';
import { viewAs } from '../hub/session.js';
import { useAction } from '../hub/use-action.js';
import { Page } from '../parts/page.js';
import { Partner } from '../parts/partner.js';
import { Empty, Failure, Loaded } from '../parts/states.js';
import { formatBound, formatDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { NewToken } from './new-token.js';
import { labelOfScope } from './scopes.js';

const TOKENS = gql(`query Tokens {
  tokens { id scopes label createdAt expiresAt revokedAt marktpartnerId rolle furtherParties { marktpartnerId rolle } }
  operatorTokens { id scopes label createdAt expiresAt revokedAt }
}`);

/** A token of the operator's has no parties. */
type Token = TokensQuery['operatorTokens'][number] & { parties: TokensQuery['tokens'][number]['furtherParties'] };

async function loadTokens(): Promise<Token[]> {
  const { tokens, operatorTokens } = await graphql(TOKENS);
  return [
    ...operatorTokens.map((token) => ({ ...token, parties: [] })),
    ...tokens.map((token) => ({ ...token, parties: [token, ...token.furtherParties] })),
  ];
}

const REVOKE = gql(`mutation RevokeToken($id: ID!) { revokeToken(id: $id) }`);

export function TokensPage(): ReactNode {
  const query = useQuery({ queryKey: ['tokens'], queryFn: loadTokens });
  const [creating, setCreating] = useState(false);
  const [revoking, setRevoking] = useState<Token>();
  const close = (): void => {
    setCreating(false);
    setRevoking(undefined);
  };

  return (
    <Page
      title="Tokens"
      lead={t(
        'Jeder Marktpartner liest und schreibt mit einem eigenen Token.',
        'Each party reads and writes with a token of its own.',
      )}
      actions={
        <Button leftSection={<Plus size={16} />} onClick={() => setCreating(true)}>
          {t('Neues Token', 'New token')}
        </Button>
      }
    >
      <Loaded query={query}>
        {(tokens) => (
          <Paper>
            {tokens.length === 0 ? (
              <Empty icon={KeyRound} title={t('Noch kein Marktpartner hat ein Token', 'No party has a token yet')} />
            ) : (
              <TokenTable tokens={tokens} onRevoke={setRevoking} />
            )}
          </Paper>
        )}
      </Loaded>
      <Modal opened={creating} onClose={close} closeOnClickOutside={false} title={t('Neues Token', 'New token')}>
        <NewToken onDone={close} />
      </Modal>
      <Modal opened={Boolean(revoking)} onClose={close} title={t('Token widerrufen?', 'Revoke this token?')}>
        {revoking && <Revoke token={revoking} onDone={close} />}
      </Modal>
    </Page>
  );
}

function TokenTable({ tokens, onRevoke }: { tokens: readonly Token[]; onRevoke(token: Token): void }): ReactNode {
  const navigate = useNavigate();
  return (
    <Table.ScrollContainer minWidth={800} type="native">
      <Table highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>{t('Inhaber', 'Holder')}</Table.Th>
            <Table.Th>{t('Rechte', 'Rights')}</Table.Th>
            <Table.Th>{t('Erstellt', 'Created')}</Table.Th>
            <Table.Th colSpan={2}>Status</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {tokens.map((token) => (
            <Table.Tr key={token.id}>
              <Table.Td>
                {token.parties.length === 0 && t('Betreiber', 'Operator')}
                {token.parties.map(({ marktpartnerId, rolle }) => (
                  <Group key={marktpartnerId} gap={6} wrap="nowrap">
                    <Partner id={marktpartnerId} stacked />
                    <Badge color="gray">{labelOf(rolle)}</Badge>
                  </Group>
                ))}
                <Text inherit c="dimmed" className="breakable">
                  {token.label}
                </Text>
              </Table.Td>
              <Table.Td>{token.scopes.map(labelOfScope).join(', ')}</Table.Td>
              <Table.Td>{formatDate(Date.parse(token.createdAt))}</Table.Td>
              <Table.Td>
                <Validity token={token} />
              </Table.Td>
              <Table.Td>
                <Group gap={4} justify="flex-end">
                  {token.parties[0] && (
                    <Button
                      size="compact-sm"
                      variant="subtle"
                      onClick={() => {
                        void navigate('/');
                        viewAs(token.parties[0]!.marktpartnerId);
                      }}
                    >
                      {t('Als dieser ansehen', 'View as this party')}
                    </Button>
                  )}
                  <Button
                    size="compact-sm"
                    variant="subtle"
                    color="red"
                    disabled={Boolean(token.revokedAt)}
                    onClick={() => onRevoke(token)}
                  >
                    {t('Widerrufen', 'Revoke')}
                  </Button>
                </Group>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

function Validity({ token: { revokedAt, expiresAt } }: { token: Token }): ReactNode {
  const [now] = useState(Date.now);
  const end = expiresAt ? Date.parse(expiresAt) : Infinity;
  const until = expiresAt ? t(` bis ${formatBound(end)}`, ` until ${formatBound(end)}`) : '';
  const ended = revokedAt ? t('Widerrufen', 'Revoked') : end <= now && t('Abgelaufen', 'Expired');
  return (
    <Badge variant="dot" color={ended ? 'gray' : 'teal'}>
      {ended || t('Gültig', 'Valid') + until}
    </Badge>
  );
}

function Revoke({ token, onDone }: { token: Token; onDone(): void }): ReactNode {
  const revoke = useAction(() => graphql(REVOKE, { id: token.id }), { onSuccess: onDone });
  const ids = token.parties.map(({ marktpartnerId }) => marktpartnerId).join(', ') || t('Betreiber', 'Operator');
  const holder = token.label ? `${token.label} (${ids})` : ids;
  return (
    <Stack>
      <Text size="sm">
        {t(
          `${holder} verliert mit diesem Token den Zugang. Das lässt sich nicht zurücknehmen.`,
          `${holder} loses access by this token. That cannot be undone.`,
        )}
      </Text>
      {revoke.error && <Failure error={revoke.error} />}
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={onDone}>
          {t('Abbrechen', 'Cancel')}
        </Button>
        <Button color="red" loading={revoke.isPending} onClick={() => revoke.mutate()}>
          {t('Widerrufen', 'Revoke')}
        </Button>
      </Group>
    </Stack>
  );
}
