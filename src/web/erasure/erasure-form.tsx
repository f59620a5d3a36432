import { Alert, Button, Checkbox, Group, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Eraser } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import type { ErasureInput } from '../hub/gql.js';
import { DateField } from '../parts/date-field.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { Preview } from './preview.js';
import { erase } from './requests.js';

/** `paths` are the object's personal Stammdaten. Only the very input that was previewed can be carried out. */
export function ErasureForm({ id, paths }: { id: string; paths: string[] }): ReactNode {
  const queryClient = useQueryClient();
  const [form, setForm] = useState({ from: '', until: '', reference: '', chosen: paths });
  const [tried, setTried] = useState(false);
  // A preview holds personal data, so it is dropped from the cache when the form closes.
  const preview = useMutation({ mutationFn: (input: ErasureInput) => erase(input, true), gcTime: 0 });
  const run = useMutation({
    mutationFn: async (input: ErasureInput) => (await erase(input, false)).id,
    onSuccess() {
      preview.reset();
      queryClient.removeQueries({ type: 'inactive' });
      return queryClient.invalidateQueries();
    },
  });

  function change(part: Partial<typeof form>): void {
    setForm({ ...form, ...part });
    preview.reset();
    run.reset();
  }

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    const { from, until, reference, chosen } = form;
    // Given no list, the hub erases all Stammdaten, and what a message about this object says of its MeLo's customer.
    const stammdaten = chosen.length === paths.length ? null : chosen;
    if (from) preview.mutate({ lokationId: id, from, until: until || null, stammdaten, reference: reference || null });
  }

  return (
    <Stack component="form" onSubmit={submit}>
      <Group align="flex-start">
        <DateField
          label={t('Von', 'From')}
          value={form.from}
          error={tried && !form.from && t('Bitte ein Datum angeben', 'Give a date')}
          onChange={(from) => change({ from })}
        />
        <DateField
          label={t('Bis (ausschließlich)', 'Until (exclusive)')}
          clearable
          w={180}
          value={form.until}
          onChange={(until) => change({ until })}
        />
        <TextInput
          label={t('Aktenzeichen, ohne Namen', 'File number, without names')}
          w={260}
          value={form.reference}
          onChange={(event) => change({ reference: event.currentTarget.value })}
        />
      </Group>
      <Checkbox.Group label="Stammdaten" value={form.chosen} onChange={(chosen) => change({ chosen })}>
        <SimpleGrid cols={{ base: 1, sm: 2, lg: 3 }} mt="xs" verticalSpacing="xs">
          {paths.map((path) => (
            <Checkbox key={path} value={path} label={labelOf(path)} />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
      <Group>
        <Button type="submit" variant="default" loading={preview.isPending} disabled={form.chosen.length === 0}>
          {t('Vorschau', 'Preview')}
        </Button>
      </Group>
      {preview.error && <Failure error={preview.error} />}
      {preview.data && <Preview report={preview.data} />}
      {run.error && <Failure error={run.error} />}
      {!!preview.data?.erased.length && (
        <Group>
          <Button
            color="red.9"
            leftSection={<Eraser size={15} />}
            loading={run.isPending}
            onClick={() => run.mutate(preview.variables!)}
          >
            {t('Unwiderruflich löschen', 'Erase for good')}
          </Button>
        </Group>
      )}
      {run.data && (
        <Alert color="teal" role="status">
          {t(`Gelöscht, und als Löschung ${run.data} vermerkt.`, `Erased, and on record as erasure ${run.data}.`)}
        </Alert>
      )}
    </Stack>
  );
}
