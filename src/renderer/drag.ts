/** A press that moves less than this many pixels is a click. */
export const CLICK_RADIUS = 3;

export interface DragHandlers {
  /** `dx` and `dy` are in pixels from where the drag began. */
  move(event: PointerEvent, dx: number, dy: number): void;
  end?(event: PointerEvent, hasMoved: boolean): void;
}

/** Follows the pointer, wherever it goes, from a press until its release. */
export function followDrag(
  press: { clientX: number; clientY: number },
  handlers: DragHandlers,
): void {
  const { clientX, clientY } = press;
  const listening = new AbortController();
  let hasMoved = false;
  const move = (event: PointerEvent): void => {
    const [dx, dy] = [event.clientX - clientX, event.clientY - clientY];
    hasMoved ||= Math.hypot(dx, dy) >= CLICK_RADIUS;
    if (hasMoved) handlers.move(event, dx, dy);
  };
  const end = (event: PointerEvent): void => {
    listening.abort();
    handlers.end?.(event, hasMoved);
  };
  const options = { signal: listening.signal };
  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', end, options);
  window.addEventListener('pointercancel', end, options);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
