import { Button, Group, Text, ThemeIcon } from '@mantine/core';
import { Dropzone } from '@mantine/dropzone';
import { useIsMutating } from '@tanstack/react-query';
import { Download, FileUp, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { getFile } from '../hub/client.js';
import { useHub } from '../hub/hub-context.js';
import { useAction } from '../hub/use-action.js';
import { Page } from '../parts/page.js';
import { saveFile } from '../parts/save-file.js';
import { Empty, Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import { Bo4eLoad } from './bo4e-load.js';
import { EdifactLoad } from './edifact-load.js';
import { formatOf, type Format } from './format.js';
import { TableLoad } from './table-load.js';

const LOADS = { edifact: EdifactLoad, table: TableLoad, bo4e: Bo4eLoad };

export function UploadPage(): ReactNode {
  const { viewer } = useHub();
  const opening = useAction(open, { reloads: false });
  const template = useAction(async () => saveFile(await getFile('csv/template', {}), 'vorlage.xlsx'), {
    reloads: false,
  });
  const isBusy = useIsMutating() > 0;
  const { file, format } = opening.data ?? {};
  const takesEdifact = viewer.can('INGEST') || viewer.can('INGEST_RECEIVED');
  const takesTables = viewer.can('PUSH') || viewer.can('INGEST_RECEIVED');
  const Load = format && (format === 'edifact' ? takesEdifact : takesTables) && LOADS[format];
  const kinds = [
    takesTables && t('Bestand als Excel, CSV oder BO4E', 'A portfolio as Excel, CSV or BO4E'),
    takesEdifact && t('Marktnachrichten in EDIFACT', 'Market messages in EDIFACT'),
  ]
    .filter(Boolean)
    .join(' · ');

  return (
    <Page
      title={t('Datei einlesen', 'Read a file')}
      lead={t(
        'Sie sehen zuerst eine Vorschau. Gespeichert wird erst, wenn Sie sie übernehmen.',
        'You first see a preview. Nothing is stored until you apply it.',
      )}
      actions={
        takesTables && (
          <Button
            variant="default"
            leftSection={<Download size={16} />}
            loading={template.isPending}
            onClick={() => template.mutate()}
          >
            {t('Leere Vorlage', 'Empty template')}
          </Button>
        )
      }
    >
      <Dropzone
        onDrop={opening.mutate}
        useFsAccessApi={false}
        disabled={isBusy}
        p={file ? 'xs' : 'md'}
        inputProps={{ 'aria-label': t('Tabelle, BO4E- oder UTILMD-Datei', 'Table, BO4E or UTILMD file') }}
      >
        <Group justify="center" mih={file ? undefined : 200}>
          <ThemeIcon size={44} radius="xl" variant="light">
            <FileUp size={22} />
          </ThemeIcon>
          <div>
            <Text fw={600} className="breakable">
              {file?.name ?? t('Datei hier ablegen oder auswählen', 'Drop a file here, or choose one')}
            </Text>
            <Text size="sm" c="dimmed">
              {file
                ? t('Eine andere Datei hier ablegen oder auswählen', 'Drop another file here, or choose one')
                : kinds}
            </Text>
          </div>
        </Group>
      </Dropzone>
      {[opening.error, template.error].map((error, index) => error && <Failure key={index} error={error} />)}
      {Load && <Load key={opening.submittedAt} file={file!} />}
      {file && !Load && (
        <Empty
          icon={Lock}
          title={t('Eine solche Datei darf Ihr Token nicht einlesen', 'Your token may not read such a file')}
        >
          {kinds && `${t('Erlaubt', 'Allowed')}: ${kinds}`}
        </Empty>
      )}
    </Page>
  );
}

async function open([dropped, ...more]: readonly File[]): Promise<{ file: File; format: Format }> {
  if (!dropped || more.length > 0) throw new Error(t('Bitte genau eine Datei.', 'One file at a time, please.'));
  // The file is copied, so that the bytes applied are the bytes previewed, whatever becomes of the file on disk.
  const file = new File([await dropped.arrayBuffer()], dropped.name);
  return { file, format: await formatOf(file) };
}
