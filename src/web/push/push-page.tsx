import { Button, Group, NativeSelect, Paper, Stack, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Pencil } from 'lucide-react';
import type { ReactNode, SyntheticEvent } from 'react';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { loadSlices } from '../hub/history.js';
import { useHub } from '../hub/hub-context.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { useParameters } from '../parts/use-parameters.js';
import { lokationIdIn } from '../search/filters.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { PushForm } from './push-form.js';

export function PushPage(): ReactNode {
  const { catalogue } = useHub();
  const [{ id, from, objekttyp }, set] = useParameters();
  const query = useQuery({
    queryKey: ['lokation', id, 'to change'],
    enabled: id !== undefined,
    queryFn: () => loadSlices(catalogue, id!),
  });
  const chosen = catalogue.get(OBJEKTTYPEN.find((each) => each === objekttyp) ?? OBJEKTTYPEN[0])!;

  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault();
    const text = String(new FormData(event.currentTarget).get('id'));
    set({ id: lokationIdIn(text) ?? text.trim() });
  }

  return (
    <Page
      title={t('Änderung erfassen', 'Enter a change')}
      lead={t(
        'Nur die gewählten Stammdaten ändern sich. Vor dem Senden sehen Sie eine Vorschau.',
        'Only the Stammdaten that you choose change. You see a preview before you send.',
      )}
    >
      <Stack maw={920}>
        <Paper component="form" p="md" onSubmit={submit}>
          <Group align="flex-end" gap="xs">
            <TextInput
              key={id}
              name="id"
              label={t('ID der Lokation', 'ID of the Lokation')}
              defaultValue={id}
              w={340}
            />
            <Button type="submit" variant="default">
              {t('Öffnen', 'Open')}
            </Button>
            {query.data === null && (
              <NativeSelect
                ml="auto"
                label={t('Unbekannte ID, neu anlegen als', 'Unknown ID, create it as')}
                data={OBJEKTTYPEN.map((value) => ({ value, label: labelOf(value) }))}
                value={chosen.objekttyp}
                onChange={(event) => set({ objekttyp: event.currentTarget.value })}
              />
            )}
          </Group>
        </Paper>
        {id === undefined ? (
          <Empty icon={Pencil} title={t('Welche Lokation ändert sich?', 'Which Lokation changes?')}>
            {t(
              'Geben Sie ihre ID ein, oder wählen Sie „Ändern“ auf ihrer Seite.',
              'Enter its ID, or choose "Change" on its page.',
            )}
          </Empty>
        ) : (
          <Loaded query={query}>
            {(known) => {
              const { kind, slices } = known ?? { kind: chosen, slices: [] };
              return <PushForm key={`${id} ${kind.objekttyp}`} id={id} kind={kind} slices={slices} from={from} />;
            }}
          </Loaded>
        )}
      </Stack>
    </Page>
  );
}
