/** Makes one file of several exports that have the same header. */
export async function joinTables(tables: readonly Blob[]): Promise<Blob> {
  const texts = await Promise.all(tables.map((table) => table.text()));
  const rows = texts.map((text, index) => (index === 0 ? text : text.slice(text.indexOf('\n') + 1)));
  // Decoding has taken off the BOM, which Excel needs.
  return new Blob(['\ufeff', ...rows], { type: 'text/csv' });
}
