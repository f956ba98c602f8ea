import { useEffect, useRef } from "react";

const MARGIN = 48;
const OPENERS = ".lots button, .map button, [aria-label^=Change]";

/** Keeps the panel for a new bid from hiding its lot, and within the keyboard's reach. */
export function usePanel() {
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    const picked = document.querySelector("[aria-pressed=true]")?.getBoundingClientRect();
    const { top, left } = panel.current!.getBoundingClientRect();
    const isCovered =
      picked && left < picked.right && picked.bottom > top && picked.top < innerHeight;
    if (isCovered) scrollBy(0, picked.bottom - top + MARGIN);
  }, []);

  // Space picks further lots, and Enter goes on to the amount. The focus comes back afterwards.
  useEffect(() => {
    let opener: HTMLElement | undefined;
    const onEnter = (event: KeyboardEvent) => {
      const target = event.target as HTMLElement;
      if (event.key !== "Enter" || !target.matches(OPENERS)) return;
      if (target.getAttribute("aria-pressed") === "true") event.preventDefault();
      if (event.type === "keydown") return;
      opener = target;
      panel.current?.querySelector<HTMLElement>(".amount input")?.focus();
    };
    const listening = new AbortController();
    addEventListener("keydown", onEnter, listening);
    addEventListener("keyup", onEnter, listening);
    return () => {
      listening.abort();
      if (document.activeElement === document.body) opener?.focus();
    };
  }, []);
  return panel;
}
