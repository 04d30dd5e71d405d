/** A pointer that moved within this time may be on its way to a button. */
const TRAVEL_MS = 1500;

let movedAt = -Infinity;
addEventListener("pointermove", () => (movedAt = performance.now()), { passive: true });

/** Whether a click on one of these could come at any moment. A finger gives no warning, so there it always could. */
export function isPointerNear(targets: HTMLElement[]): boolean {
  if (document.hidden) return false;
  if (matchMedia("(pointer: coarse)").matches || performance.now() - movedAt < TRAVEL_MS) return true;
  return targets.some((target) => target.matches(":hover"));
}
