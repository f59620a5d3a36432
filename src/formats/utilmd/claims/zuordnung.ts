import type { Claim } from '../../../domain/statement.js';
import { component } from '../../../edifact/segment.js';
import type { ZuordnungStep } from '../../../katalog/pids/zuordnung-pids.js';
import { findSegment } from '../segments.js';
import type { Vorgang } from '../vorgang.js';
import { msbEndByStilllegung, msbEndConfirmed, msbReplaced, msbStart } from './msb.js';
import { supplyCancel, supplyEnd, supplyStart } from './supply.js';
import { cancels, limitOf } from './words.js';

/** The only answer code of E_0511 that consents. */
const CONSENT_TO_END = 'A01';

export function zuordnungClaims(vorgang: Vorgang, step: ZuordnungStep, hasReference: boolean): Claim[] {
  const { sender, recipient, header } = vorgang;
  const referring = (claim: Claim): Claim[] => {
    if (hasReference) return [claim];
    vorgang.lacks(
      claim.kind === 'withdrawal'
        ? 'RFF+ACW with the number of the Vorgang that it withdraws'
        : 'RFF+TN with the number of the Vorgang that it answers',
    );
    return [];
  };
  const consent = (date?: number, until?: number): Claim[] =>
    referring({ kind: 'consent', ...(date !== undefined && { date }), ...(until !== undefined && { until }) });

  switch (step) {
    case 'supplyStart':
      return supplyStart(vorgang, 'word');
    case 'supplyStartOrRequest':
      return supplyStart(vorgang, header.kategorie === 'Z89' ? 'word' : 'request');
    case 'supplyEnd':
      return supplyEnd(vorgang, 'word', recipient);
    case 'supplyEndOrRequest':
      return supplyEnd(vorgang, header.kategorie === 'Z90' ? 'word' : 'request', recipient);
    case 'supplyEndRequest':
      return supplyEnd(vorgang, 'request', recipient);
    case 'supplyCancel':
      return supplyCancel(vorgang, 'word', recipient);
    case 'abmeldung':
      return (cancels(vorgang) ? supplyCancel : supplyEnd)(vorgang, 'request', sender);
    case 'consentToStart': {
      const date = vorgang.optionalDate('92');
      return consent(date, limitOf(vorgang, date));
    }
    case 'consentToEnd':
      return consent(vorgang.optionalDate(cancels(vorgang) ? '92' : '93'));
    case 'answerToEnd': {
      const sts = findSegment(vorgang.head, 'STS', 'E01') ?? vorgang.lacks('STS+E01, which tells consent from refusal');
      return sts && component(sts, 2) === CONSENT_TO_END ? consent(vorgang.optionalDate('93')) : [];
    }
    case 'withdrawal':
      return referring({ kind: 'withdrawal' });
    case 'consentToWithdrawal':
      return consent();
    case 'msbStart':
      return msbStart(vorgang);
    case 'msbReplaced':
      return msbReplaced(vorgang);
    case 'msbEndConfirmed':
      return msbEndConfirmed(vorgang);
    case 'msbEndByStilllegung':
      return msbEndByStilllegung(vorgang);
  }
}
