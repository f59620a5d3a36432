import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

export const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
/** The first cell of the sheet that explains a template. A load passes over a sheet that begins with it. */
export const NOTES_TITLE = 'Hinweise zu den Spalten (dieses Blatt wird nicht geladen)';

export interface SheetToWrite {
  name: string;
  /** The format of each whole column, and its width in characters. */
  columns: readonly { format: keyof typeof STYLES; width: number }[];
  /** The first row is bold, and stays in view. */
  rows: readonly (readonly string[])[];
}

const STYLES = { number: 0, text: 1, date: 2 };
const HEADING_STYLE = 3;
const OOXML = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${OOXML}/spreadsheetml/2006/main"`;
const RELATIONS = `${OOXML}/officeDocument/2006/relationships`;
const STYLE_SHEET = `<styleSheet ${MAIN}><fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="49" applyNumberFormat="1"/><xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" applyFont="1"/></cellXfs></styleSheet>`;

/** A workbook of texts. None of its cells is a formula. */
export function writeWorkbook(sheets: readonly SheetToWrite[]): Promise<Buffer> {
  const paths = sheets.map((_, index) => `worksheets/sheet${index + 1}.xml`);
  const typeOf = (path: string, kind: string): string =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
  return zipped({
    '[Content_Types].xml': `<Types xmlns="${OOXML}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${typeOf('workbook.xml', 'sheet.main')}${typeOf('styles.xml', 'styles')}${paths.map((path) => typeOf(path, 'worksheet')).join('')}</Types>`,
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': relations([...paths.map((path) => ['worksheet', path]), ['styles', 'styles.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${sheets.map(({ name }, index) => `<sheet name="${escaped(name)}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`).join('')}</sheets></workbook>`,
    'xl/styles.xml': STYLE_SHEET,
    ...Object.fromEntries(sheets.map((sheet, index) => [`xl/${paths[index]}`, worksheet(sheet)])),
  });
}

export function zipped(files: Readonly<Record<string, string>>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [path, xml] of Object.entries(files))
    zip.addBuffer(Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`), path);
  zip.end();
  return buffer(zip.outputStream);
}

function relations(targets: readonly string[][]): string {
  const items = targets.map(
    ([kind, path], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${OOXML}/package/2006/relationships">${items.join('')}</Relationships>`;
}

function worksheet({ columns, rows }: SheetToWrite): string {
  const cols = columns.map(
    ({ format, width }, index) =>
      `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1" style="${STYLES[format]}"/>`,
  );
  const data = rows.map((cells, index) => {
    const style = index === 0 ? HEADING_STYLE : STYLES.text;
    return `<row r="${index + 1}">${cells.map((text, column) => `<c r="${lettersOf(column)}${index + 1}" s="${style}" t="inlineStr"><is><t>${escaped(text)}</t></is></c>`).join('')}</row>`;
  });
  const view =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
  return `<worksheet ${MAIN}>${view}<cols>${cols.join('')}</cols><sheetData>${data.join('')}</sheetData></worksheet>`;
}

/** Column 27, counted from 0, is AB. Some readers need each cell's reference, although the format leaves it optional. */
function lettersOf(column: number): string {
  return (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

function escaped(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
