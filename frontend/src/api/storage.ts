/** What this browser remembers. If it refuses storage, values last as long as the page. */
import { useCallback, useEffect, useState } from "react";

const PREFIX = "bidladder:";
const unsaved = new Map<string, unknown>();

export function recall<T>(key: string): T | null {
  if (unsaved.has(key)) return unsaved.get(key) as T;
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

export function remember(key: string, value: unknown) {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
  }
}

/** A remembered value, which follows what this browser's other tabs make of it. */
export function useRemembered<T>(key: string) {
  const [value, setValue] = useState(() => recall<T>(key));
  useEffect(() => {
    const follow = (event: StorageEvent) => event.key === PREFIX + key && setValue(recall<T>(key));
    addEventListener("storage", follow);
    return () => removeEventListener("storage", follow);
  }, [key]);
  const save = useCallback(
    (next: T | null) => {
      remember(key, next);
      setValue(next);
    },
    [key],
  );
  return [value, save] as const;
}

export function forgetEverything() {
  unsaved.clear();
  for (const key of Object.keys(localStorage)) {
    if (key.startsWith(PREFIX)) localStorage.removeItem(key);
  }
}

export const randomKey = () => Math.random().toString(36).slice(2, 10);
