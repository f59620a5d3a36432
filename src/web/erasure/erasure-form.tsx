import { Button, Checkbox, Group, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useQueryClient } from '@tanstack/react-query';
import { Eraser } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { Outdated } from '../change-sets/stage.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { DateField } from '../parts/date-field.js';
import { Failure } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { Outcome } from './outcome.js';
import { Preview } from './preview.js';
import { erase } from './requests.js';

/** `paths` are the object's personal Stammdaten. The address may prefill the form, as the link to a name that remains does. */
export function ErasureForm({ id, paths }: { id: string; paths: string[] }): ReactNode {
  const queryClient = useQueryClient();
  const [given] = useParameters();
  const [form, setForm] = useState({
    from: given.from ?? '',
    until: given.until ?? '',
    reference: given.reference ?? '',
    chosen: paths.filter((path) => given.stammdaten?.split(',').includes(path) ?? true),
  });
  const [tried, setTried] = useState(false);
  const { from, until, reference, chosen } = form;
  // Given no list, the hub erases all Stammdaten, and what a message about this object says of its MeLo's customer.
  const stammdaten = chosen.length === paths.length ? null : chosen;
  const input = from
    ? { lokationId: id, from, until: until || null, stammdaten, reference: reference || null }
    : undefined;
  // Other pages' answers in the cache hold the erased values too.
  const erasure = usePreviewed(input, erase, () => queryClient.removeQueries({ type: 'inactive' }), {
    effectOf: ({ erased }) => erased,
  });
  const change = (part: Partial<typeof form>): void => setForm({ ...form, ...part });

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    setTried(true);
    erasure.check();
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
        <Button
          type="submit"
          variant="default"
          loading={erasure.pending === 'preview'}
          disabled={form.chosen.length === 0}
        >
          {t('Vorschau', 'Preview')}
        </Button>
      </Group>
      {erasure.error && <Failure error={erasure.error} />}
      {erasure.outdated && <Outdated />}
      {erasure.preview && <Preview report={erasure.preview} />}
      {!!erasure.preview?.erased.length && (
        <Group>
          <Button
            color="red.9"
            leftSection={<Eraser size={15} />}
            loading={erasure.pending === 'send'}
            onClick={erasure.send}
          >
            {t('Unwiderruflich löschen', 'Erase for good')}
          </Button>
        </Group>
      )}
      {erasure.sent && <Outcome report={erasure.sent} input={erasure.sentInput!} />}
    </Stack>
  );
}
