/** Telling a bidder who is looking elsewhere that a round has opened or a bid is beaten. */
import { useEffect, useEffectEvent, useRef } from "react";
import { recall, useRemembered } from "../api/storage";
import { packageKey } from "../ui/format";
import { Check } from "../ui/inputs";
import { statusLine } from "../ui/LivePage";
import { Card } from "../ui/parts";
import { lossesIn } from "./Losses";
import type { Seat } from "./seat";
import { canDraft } from "./sheets";

let speaker: AudioContext | undefined;

function chime() {
  speaker ??= new AudioContext();
  void speaker.resume();
  const [tone, volume, now] = [
    speaker.createOscillator(),
    speaker.createGain(),
    speaker.currentTime,
  ];
  tone.frequency.setValueAtTime(660, now);
  tone.frequency.setValueAtTime(880, now + 0.15);
  volume.gain.setValueAtTime(0.2, now);
  volume.gain.exponentialRampToValueAtTime(0.001, now + 0.6);
  tone.connect(volume).connect(speaker.destination);
  tone.start(now);
  tone.stop(now + 0.6);
}

function notify(title: string, body: string) {
  try {
    new Notification(title, { body, tag: title });
  } catch {
    // Phones allow these only to an installed app. The sound and the title remain.
  }
}

/** Returns what the tab's title should say first. No alert holds an amount, as others may see it. */
export function useAlerts({ auction, you, side, draft, result, inClass }: Seat): string {
  const isBeaten =
    !!result && canDraft(auction) && !you.submitted && lossesIn(result, you.bidder).length > 0;
  const moment =
    auction.status === "open" || auction.status === "closed" ? statusLine(auction) : undefined;
  const held = you.standing.map(packageKey).join("\n");
  const last = useRef({ moment, held });
  const alert = useEffectEvent((news: string) => {
    if (recall("sound")) chime();
    if (recall("notifications") && document.hidden) notify(auction.name, news);
  });
  const beaten = `You have been ${side.beaten.toLowerCase()}`;
  useEffect(() => {
    const lost = last.current.held
      .split("\n")
      .some((key) => key && !held.split("\n").includes(key));
    const news = [lost && beaten, moment !== last.current.moment && moment].filter(Boolean);
    last.current = { moment: moment ?? last.current.moment, held };
    if (news.length) alert(`${news.join(". ")}.`);
  }, [moment, held, beaten]);
  const first = draft.changed && !inClass ? "Not submitted" : isBeaten && side.beaten;
  return [first && `(!) ${first}`, statusLine(auction)].filter(Boolean).join(" · ");
}

export function AlertSettings() {
  const [sound, setSound] = useRemembered<boolean>("sound");
  const [notified, setNotified] = useRemembered<boolean>("notifications");
  const canNotify = "Notification" in window && isSecureContext;
  return (
    <Card title="Alerts">
      <p>
        While this page is open, it can tell you when a round opens or a bid of yours is beaten.
      </p>
      <Check
        label="Play a sound"
        checked={!!sound}
        onChange={(on) => {
          setSound(on);
          if (on) chime();
        }}
      />
      {canNotify && (
        <Check
          label="Show a notification"
          hint={
            notified === false && Notification.permission === "denied"
              ? "Your browser's settings forbid them for this site."
              : undefined
          }
          checked={!!notified}
          onChange={async (on) =>
            setNotified(on && (await Notification.requestPermission()) === "granted")
          }
        />
      )}
    </Card>
  );
}
