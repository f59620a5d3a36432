export type Filter = Readonly<Record<string, string>>;

export { lokationIdIn } from './ids.js';

/** The filters that a search text may mean. One text can mean several: any text may be a meter number. */
export function filtersFor(text: string): Filter[] {
  const query = text.trim().replace(/\s+/g, ' ');
  const filters: Filter[] = [{ geraetenummer: query }];
  if (/^\d{13}$/.test(query)) {
    const roles = ['lieferant', 'messstellenbetreiber', 'netzbetreiber', 'uebertragungsnetzbetreiber'];
    filters.push(...roles.map((role) => ({ [role]: query })));
  } else if (/^\d\d[A-Z][A-Z\d-]{13}$/i.test(query)) {
    filters.push({ bilanzkreis: query }, { bilanzierungsgebiet: query });
  } else filters.push(...addressesIn(query));
  return filters;
}

/** Address filters for "Musterweg 1a, 00001 Musterstadt" or "00001 Musterweg 1a". The postcode stands for the town. */
function addressesIn(query: string): Filter[] {
  const [, before = query, postleitzahl, after = ''] = /^(.*?)\b(\d{5})\b(.*)$/.exec(query) ?? [];
  const place: Filter = postleitzahl ? { postleitzahl } : {};
  const streetFirst = before.trim() !== '';
  const street = (streetFirst ? before.split(',')[0]! : after.split(',').at(-1)!).trim();
  if (!/\p{L}/u.test(street)) return postleitzahl ? [place] : [];
  const [, name = street, hausnummer] = /^(.*\D) (\d+ ?[a-z]?(?:[-/]\d+)?)$/i.exec(street) ?? [];
  const address = { strasse: name, ...(hausnummer && { hausnummer }), ...place };
  // After a postcode, a bare name may be the town's.
  return streetFirst || hausnummer ? [address] : [address, place];
}
