import { useCallback, useEffect, useEffectEvent, useState, useSyncExternalStore } from "react";
import { ApiError, messageOf } from "./client";

interface Loaded<T> {
  key: string;
  data?: T;
  error?: string;
}

interface LoadOptions {
  delayMs?: number;
  everyMs?: number;
}

/**
 * Load whenever `key` changes, and not while it is null. Earlier data stays until new data
 * comes; `fresh` tells whether it belongs to the present key.
 */
export function useLoad<T>(key: string | null, load: () => Promise<T>, options: LoadOptions = {}) {
  const { delayMs = 0, everyMs } = options;
  const [loaded, setLoaded] = useState<Loaded<T>>();
  const [reloads, setReloads] = useState(0);
  // A timer can fire between a render with another key and this effect's clean-up.
  const latestLoad = useEffectEvent((asked: string) => (asked === key ? load() : undefined));

  useEffect(() => {
    if (key === null) return;
    let wanted = true;
    const attempt = async () => {
      let again = everyMs;
      try {
        const loading = latestLoad(key);
        if (!loading) return;
        const data = await loading;
        if (wanted) setLoaded({ key, data });
      } catch (error) {
        if (wanted) setLoaded((old) => ({ key, data: old?.data, error: messageOf(error) }));
        again = error instanceof ApiError && error.worthRetrying ? 2000 : undefined;
      }
      if (wanted && again) timer = setTimeout(attempt, again);
    };
    let timer = setTimeout(attempt, delayMs);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, delayMs, everyMs, reloads]);

  const current = loaded?.key === key;
  return {
    data: loaded?.data,
    error: current ? loaded.error : undefined,
    fresh: current && !loaded.error,
    reload: useCallback(() => setReloads((count) => count + 1), []),
  };
}

export function useMedia(query: string): boolean {
  const subscribe = useCallback(
    (changed: () => void) => {
      const list = matchMedia(query);
      list.addEventListener("change", changed);
      return () => list.removeEventListener("change", changed);
    },
    [query],
  );
  return useSyncExternalStore(subscribe, () => matchMedia(query).matches);
}

/** Runs something the user asked for, and holds its error until the next attempt. */
export function useAction() {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  const run = async (work: () => Promise<unknown>) => {
    setBusy(true);
    setError(undefined);
    try {
      await work();
    } catch (failure) {
      setError(messageOf(failure));
    } finally {
      setBusy(false);
    }
  };
  return { run, busy, error };
}
