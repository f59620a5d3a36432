/** The codes of a Korrekturliste, by the decision tree that applies (EBD 4.3, "Marktlokationen mit LF-CL abgleichen"). */
export interface Korrekturcodes {
  ebd: string;
  /**
   * The codes for a wrong month, Zählpunkt and version refuse the whole list. A subscription asks for no month, and has
   * no code for it.
   */
  monat?: string;
  zaehlpunkt: string;
  version: string;
  FEHLEND: string;
  FALSCHER_LIEFERANT: string;
  UEBERZAEHLIG: string;
  ABWEICHEND: string;
}

const ON_REQUEST = {
  monat: 'A01',
  zaehlpunkt: 'A02',
  version: 'A03',
  FEHLEND: 'A04',
  FALSCHER_LIEFERANT: 'A05',
  UEBERZAEHLIG: 'A06',
  ABWEICHEND: 'A07',
};
const SUBSCRIBED = {
  zaehlpunkt: 'A01',
  version: 'A02',
  FEHLEND: 'A03',
  FALSCHER_LIEFERANT: 'A04',
  UEBERZAEHLIG: 'A05',
};

export function korrekturcodes(from: 'NB' | 'UENB', abonnement: boolean): Korrekturcodes {
  if (!abonnement) return { ebd: from === 'NB' ? 'E_0047' : 'E_0014', ...ON_REQUEST };
  return from === 'NB'
    ? { ebd: 'E_0049', ...SUBSCRIBED, ABWEICHEND: 'A07' }
    : { ebd: 'E_0004', ...SUBSCRIBED, ABWEICHEND: 'A06' };
}

/** How a Bilanzkreiszuordnungsliste says that no supplier uses the Bilanzkreis. */
export function noSupplierAnswer(from: 'NB' | 'UENB', abonnement: boolean): { code: string; ebd: string } {
  const [onRequest, subscribed] = from === 'NB' ? ['E_0068', 'E_0104'] : ['E_0039', 'E_0105'];
  return { code: 'A01', ebd: abonnement ? subscribed : onRequest };
}
