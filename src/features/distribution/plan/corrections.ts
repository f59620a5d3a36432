import { flatMap } from '../../../domain/groups.js';
import { FOREVER, type Instant } from '../../../domain/period.js';
import { error, type Problem } from '../../../domain/problem.js';
import type { ObjectState } from '../../../domain/state.js';
import type { HandoverClaim, MpId, Statement } from '../../../domain/statement.js';
import { describeInstant, describePeriod } from '../../../domain/time.js';
import { inside, union } from '../../../domain/timeline.js';
import type { Told } from '../../../domain/told/told.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { keyOf, SUCCESSOR_KEY } from './data-keys.js';
import { DIFFERENZ_KEY } from './differenz.js';
import { BUENDEL_TO_SUCCESSOR, everHolds, HANDOVER, needsData, USES_ABOUT, type Route, type Use } from './route.js';
import { stretchesHeldOn, timeWithValue } from './told-on-route.js';
import type { Span, Truth } from './truth.js';

export interface Retraction {
  /** The journal ID of the retracted Vorgang. */
  id: number;
  retracted: Instant;
}

/**
 * Most corrections after a retraction are changes like any other. This adds the rest: those of a sender that has no role
 * after all, as at an object that is gone, and those that UTILMD cannot carry.
 */
export class Corrections {
  constructor(
    private readonly retractions: readonly Retraction[],
    private readonly truth: Truth,
    private readonly told: Told,
    private readonly version: FormatVersion,
    private readonly now: Instant,
  ) {}

  /**
   * The routes on which the hub wrote while a retracted Vorgang counted. Each comes as its `uncorrectable` twin, and
   * also as itself where the sender has no role left, since the usual `routesOf` then leaves it out.
   */
  routesOf(object: ObjectState, sender: MpId): Route[] {
    if (this.retractions.length === 0) return [];
    const subject = { id: object.id, objekttyp: object.objekttyp };
    return flatMap([...this.told.recipientsOf(object.id, sender)].sort(), (recipient) =>
      flatMap(USES_ABOUT.get(object.objekttyp)!, (use) => {
        const misleading = this.messagesOn({ use, sender, recipient, subject }).filter((one) => this.mayMislead(one));
        const orders = new Set(misleading.flatMap((one) => ordersIn(one, use)));
        return flatMap(orders, (order): Route[] => {
          const route = { use, sender, recipient, subject, order };
          const twin: Route = { ...route, uncorrectable: true };
          return everHolds(object, sender, use.senders) ? [twin] : [route, twin];
        });
      }),
    );
  }

  /** Finds what a route's recipient holds wrongly, and no Vorgang can take back. */
  uncorrectableOn(route: Route): Problem[] {
    const { use, subject, recipient, order } = route;
    const owed = this.truth.stretchesOn(route);
    if (use.pid === HANDOVER) return this.lateHandover(route, owed);
    if (!stretchesHeldOn(route, this.told).some(({ data }) => data)) return [];
    if (owed.length === 0 && needsData(route, this.version)) {
      if (this.isGone(route)) return [goneProblem(route)];
      // A party that has no role after all learns that by "Keine Daten" in the other PIDs. The next NB gets none.
      if (!this.truth.view(subject.id, recipient) && use.pid !== BUENDEL_TO_SUCCESSOR) return [];
      const what = use.kind === 'buendel' ? 'a lokationsbuendel' : order ? `the order ${order}` : 'data';
      return [problemOf(route, `${what} that a retraction has removed`)];
    }
    return use.carried
      .filter(({ onlyOnChange }) => onlyOnChange)
      .flatMap((stammdatum) => {
        const key = keyOf(stammdatum);
        const lacking = owed.filter(({ data }) => !data[key]);
        // The newest Differenz-Netznutzung replaces all others, whatever their periods.
        if (key === DIFFERENZ_KEY && lacking.length < owed.length) return [];
        const [wrong] = union(inside(lacking, timeWithValue(route, this.told, key)));
        return wrong
          ? problemOf(route, `a ${stammdatum.path} ${describePeriod(wrong)} that a retraction has removed`)
          : [];
      });
  }

  /** Replaces the problems of a Vorgang about an object that is gone, as their advice to push a value would mend nothing. */
  explained(route: Route, problems: Problem[]): Problem[] {
    return this.isGone(route) ? [goneProblem(route)] : problems;
  }

  /** Only a statement from before the day of a handover withdraws or postpones it. */
  private lateHandover(route: Route, [owed]: readonly Span[]): Problem[] {
    const messages = this.messagesOn(route);
    const late = messages.flatMap((one, index) =>
      one.claims.filter(
        (claim): claim is HandoverClaim =>
          claim.kind === 'handover' &&
          claim.to !== route.sender &&
          this.mayMislead(one) &&
          claim.from <= (messages[index + 1]?.nachrichtendatum ?? this.now) &&
          !(owed?.data[SUCCESSOR_KEY] === claim.to && owed.from <= claim.from),
      ),
    );
    return late
      .slice(-1)
      .map(({ from, to }) =>
        problemOf(route, `a retracted handover to ${to}, whose day (${describeInstant(from)}) has come`),
      );
  }

  private messagesOn({ subject, sender, recipient, use }: Route): Statement[] {
    const tellings = this.told.tellings(subject.id, sender, recipient, use.pid);
    return tellings.flatMap(({ statement, run }) => (run ? [] : statement));
  }

  private isGone({ subject }: Route): boolean {
    return this.truth.objects.get(subject.id)?.since === FOREVER;
  }

  private mayMislead({ id, origin, nachrichtendatum }: Statement): boolean {
    return origin === 'HUB' && this.retractions.some((one) => one.id < id && nachrichtendatum <= one.retracted);
  }
}

/** The orders that a Vorgang is about, or a single undefined where its PID has none. */
function ordersIn({ claims, recipient }: Statement, { carried }: Use): (string | undefined)[] {
  if (!carried[0]?.perOrder) return [undefined];
  return claims
    .flatMap((claim) => (claim.kind === 'values' ? claim.zeitscheiben : []))
    .flatMap(({ values }) => carried.flatMap(({ path }) => Object.keys(values?.[path] ?? {})))
    .map((key) => key.slice(`${recipient}/`.length));
}

function goneProblem(route: Route): Problem {
  return problemOf(route, `${route.subject.id}, which the hub no longer has since a retraction`);
}

function problemOf({ recipient, use }: Route, what: string): Problem {
  const message = `${recipient} was told of ${what}, and a ${use.pid} cannot take that back. Tell it another way, or push the right data.`;
  return error('NOT_CORRECTABLE', message);
}
