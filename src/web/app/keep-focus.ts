/** Where the focus was, in the page or in one dialog. */
interface Place {
  element: HTMLElement;
  layer: Element;
  /** The element's ancestors from the inside out, each with the index of its child on the way. */
  trail: [parent: HTMLElement, index: number][];
}

const CONTROLS = 'a, button, input, select, textarea, summary, [tabindex="0"]';

/** The newest place is the last. */
let places: Place[] = [];
/** The container that holds the focus for a control which cannot. */
let standIn: { element: HTMLElement; hadTabIndex: boolean } | undefined;

/**
 * A browser drops the focus when its control is removed or disabled, as a button is while it acts. The focus then goes to what
 * stands in that control's place, and returns to the control if that comes back. A page that knows better moves the focus itself.
 */
export function keepFocus(): void {
  addEventListener('focusin', ({ target }) => target instanceof HTMLElement && remember(target));
  // A control that a style hides loses the focus only with the next frame.
  addEventListener('focusout', () => setTimeout(restore));
  new MutationObserver(restore).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ['disabled', 'inert'],
  });
}

function remember(element: HTMLElement): void {
  if (element === standIn?.element) return;
  dismissStandIn();
  const layer = element.closest('[role=dialog]') ?? document.body;
  const trail: Place['trail'] = [];
  for (let child = element; child !== layer && child.parentElement; child = child.parentElement)
    trail.push([child.parentElement, [...child.parentElement.children].indexOf(child)]);
  places = [...places.filter((place) => place.layer !== layer && place.layer.isConnected), { element, layer, trail }];
}

function restore(): void {
  const active = document.activeElement;
  // The page around the focus may have changed, and a window in the background sends no focusin.
  if (active instanceof HTMLElement && active !== document.body) remember(active);
  // A control that could have the focus still has it, or the user has left it.
  if (places.length === 0 || (!standIn && canHoldFocus(places.at(-1)!.element))) return;
  const place = places.findLast(({ layer }) => layer.checkVisibility());
  if (!place) return;
  if (canHoldFocus(place.element)) return place.element.focus({ preventScroll: true });
  if (standIn?.element === active && canHoldFocus(standIn.element)) return;
  // Only containers stand in, as a key that is still held down would press another control.
  const containers = place.trail.flatMap(([parent, index]) => [parent.children[index], parent]);
  for (const element of containers) {
    if (!(element instanceof HTMLElement) || element.matches(CONTROLS) || !canHoldFocus(element)) continue;
    dismissStandIn();
    standIn = { element, hadTabIndex: element.hasAttribute('tabindex') };
    element.tabIndex = -1;
    element.toggleAttribute('data-stand-in', true);
    return element.focus({ preventScroll: true });
  }
}

function canHoldFocus(element: HTMLElement): boolean {
  if (element.matches(':disabled, [inert], [inert] *')) return false;
  // The first test spares the browser a layout on each change of the page.
  return element === document.activeElement || element.checkVisibility({ visibilityProperty: true });
}

function dismissStandIn(): void {
  standIn?.element.removeAttribute('data-stand-in');
  if (standIn && !standIn.hadTabIndex) standIn.element.removeAttribute('tabindex');
  standIn = undefined;
}
