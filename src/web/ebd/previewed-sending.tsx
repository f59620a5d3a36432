import { Button, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Send } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, type Operation } from '../hub/client.js';
import { gql, type MessagePreviewFragment } from '../hub/gql.js';
import { useAction } from '../hub/use-action.js';
import { Failure, Loaded } from '../parts/states.js';
import { t } from '../text/language.js';
import { Outgoing } from './outgoing.js';

gql(
  `fragment MessagePreview on MessagePreview { digest drafts { recipient { id } segments daten { ...Datenblock } } }`,
);

interface Props<Input> {
  input: Input;
  preview: Operation<{ preview: MessagePreviewFragment }, { input: NoInfer<Input> }>;
  send: Operation<unknown, { input: NoInfer<Input>; expect: string }>;
  label: string;
  onDone(): void;
}

/** The messages that an input gives, and the button that sends just those. */
export function PreviewedSending<Input>({ input, preview, send, label, onDone }: Props<Input>): ReactNode {
  const query = useQuery({
    queryKey: ['preview', preview.toString(), input],
    queryFn: async () => (await graphql(preview, { input })).preview,
    gcTime: 0,
    // A message must not change between its reading and the click. The hub refuses one that is outdated.
    refetchOnWindowFocus: false,
  });
  const sending = useAction((expect: string) => graphql(send, { input, expect }), { onSuccess: onDone });
  return (
    <Loaded query={query}>
      {({ drafts, digest }) => (
        <Stack>
          {drafts.map((draft, index) => (
            <Outgoing key={index} message={draft} />
          ))}
          {sending.error && <Failure error={sending.error} />}
          {drafts.length === 0 ? (
            <Text size="sm">{t('Die Nachricht ist schon gesendet.', 'The message has been sent already.')}</Text>
          ) : (
            <Button
              leftSection={<Send size={15} />}
              loading={sending.isPending || query.isFetching}
              disabled={query.isError}
              onClick={() => sending.mutate(digest)}
            >
              {label}
            </Button>
          )}
        </Stack>
      )}
    </Loaded>
  );
}
