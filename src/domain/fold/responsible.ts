import { ROLLE_OF, type Funktion, type Marktrolle, type Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import { flatMap } from '../groups.js';
import type { Claim } from '../statement.js';

const rollenOf = (funktionen: readonly Funktion[]): Marktrolle[] => [
  ...new Set(funktionen.map((one) => ROLLE_OF[one])),
];

/**
 * Tells the sender of a refused push which role is responsible, and what it can do. It reads only the catalogue, so it
 * gives nothing of the object away. The operator's push has no `rolle`.
 */
export function whoIsResponsible(claims: readonly Claim[], rolle: Marktrolle | undefined, path?: string): string {
  const named = flatMap(claims, (claim) =>
    flatMap(pathsIn(claim), ([objekttyp, own]) => findStammdatum(objekttyp, own) ?? []),
  );
  const isOfOthers = ({ verantwortlich }: Stammdatum): boolean => !rollenOf(verantwortlich).includes(rolle!);
  const stammdatum = path ? named.find((one) => one.path === path) : (named.find(isOfOthers) ?? named[0]);
  if (!stammdatum) return 'The responsible role is NB.';
  const said = `The responsible role for ${stammdatum.path} is ${rollenOf(stammdatum.verantwortlich).join(' or ')}.`;
  const mayAsk = isOfOthers(stammdatum) && rollenOf(stammdatum.berechtigt).some((one) => one === (rolle ?? one));
  return mayAsk ? `${said} A Berechtigter can ask it for a change with raiseAnfrage.` : said;
}

function pathsIn(claim: Claim): [Objekttyp, string][] {
  if (claim.kind === 'supplierPush') return [[claim.lokation.objekttyp, 'lieferant']];
  if (claim.kind !== 'values') return [];
  const paths = new Set(claim.zeitscheiben.flatMap(({ values }) => Object.keys(values ?? {})));
  return [...paths].map((path) => [claim.lokation.objekttyp, path]);
}
