import { BUENDELROLLEN } from '../../katalog/buendelrollen.js';
import { BUENDELSTRUKTUREN } from '../../katalog/buendelstrukturen.js';
import { SHORT_NAMES } from '../../katalog/market.js';
import { enumOf } from './enums.js';

export const StrukturnameEnum = enumOf(
  'Strukturname',
  'A structure of the Codeliste, by a plain name. `lokationsbuendelstrukturen` lists the roles of each.',
  Object.fromEntries(BUENDELSTRUKTUREN.map(({ struktur, label, code }) => [struktur, `${label.en} (${code}).`])),
);

export const BuendelrolleEnum = enumOf(
  'Buendelrolle',
  'What a member is in its standard structure.',
  Object.fromEntries(
    Object.entries(BUENDELROLLEN).map(([name, { objekttyp, label }]) => [
      name,
      `${SHORT_NAMES[objekttyp]}: ${label.en}.`,
    ]),
  ),
);
