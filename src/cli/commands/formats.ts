import { readHubAddress } from '../common/client-settings.js';
import { download, withParameters } from '../common/download.js';

interface ExportOptions {
  at?: string;
  knownAt?: string;
  objekttyp?: string;
  /** The conditions, each as NAME=VALUE. */
  filter?: string[];
  columns?: string;
  as?: string;
  output?: string;
}

export function exportCsv(options: ExportOptions): Promise<void> {
  return get('csv', options);
}

/** The format follows the name of the file, and is CSV on standard output. */
export function writeTemplate({ output }: { output?: string }): Promise<void> {
  const format = output && !/\.csv$/i.test(output) ? 'xlsx' : 'csv';
  return download(readHubAddress(), withParameters('csv/template', { format }), output);
}

export function exportBo4e(id: string | undefined, options: ExportOptions): Promise<void> {
  return get('bo4e', { ...options, id });
}

function get(path: string, { as, output, filter = [], ...parameters }: ExportOptions & { id?: string }): Promise<void> {
  const conditions = filter.map((condition) => {
    const [, name, value] = /^([^=]+)=(.*)$/.exec(condition) ?? [];
    if (!name) throw new Error(`--filter ${condition} is not NAME=VALUE, such as postleitzahl=10115.`);
    return `&${new URLSearchParams([[name, value!]])}`;
  });
  const hub = { ...readHubAddress(), marktpartner: as };
  return download(hub, withParameters(path, parameters) + conditions.join(''), output);
}
