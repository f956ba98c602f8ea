import { useId, useState } from "react";
import { Check, Choice, TextField } from "../ui/inputs";
import { DurationField } from "../ui/numbers";
import type { Editing, Timetable } from "./plan";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const OFFICE_HOURS = { days: [1, 2, 3, 4, 5], start: "09:00", end: "17:00" };
const FIRST_LENGTH = 600;

export function TimingForm({ plan, change, changeRules }: Editing) {
  const { rules, format } = plan;
  const timetable = plan.timetable ?? { zone: Intl.DateTimeFormat().resolvedOptions().timeZone };
  const set = (part: Partial<Timetable>) => change({ timetable: { ...timetable, ...part } });
  const [opening, setOpening] = useState(timetable.opens_at ? "timed" : "by hand");
  const [closing, setClosing] = useState(rules.round_seconds ? "timed" : "by hand");
  const zones = useId();
  const chained = format === "rounds";
  const hours = closing === "timed" ? timetable.hours : undefined;
  return (
    <>
      <Choice
        label="Bidding opens"
        value={opening}
        onChange={(to) => {
          setOpening(to);
          set({ opens_at: null });
        }}
        options={[
          ["by hand", "When I start it"],
          ["timed", "At a set time"],
        ]}
      />
      {opening === "timed" && (
        <TextField
          label="Opening time"
          type="datetime-local"
          required
          value={timetable.opens_at?.slice(0, 16) ?? ""}
          onChange={(at) => set({ opens_at: at || null })}
        />
      )}
      <Choice
        label={chained ? "Each round closes" : "Bidding closes"}
        value={closing}
        onChange={(to) => {
          setClosing(to);
          changeRules({ round_seconds: to === "timed" ? FIRST_LENGTH : null });
        }}
        options={[
          ["by hand", "When I close it"],
          ["timed", "By the clock"],
        ]}
      />
      <div className="halves">
        {closing === "timed" && (
          <DurationField
            label="Round length"
            required
            start={rules.round_seconds}
            onChange={(round_seconds) => changeRules({ round_seconds })}
          />
        )}
        {chained && (
          <DurationField
            label="Break between rounds"
            start={rules.break_seconds}
            onChange={(seconds) => changeRules({ break_seconds: seconds ?? 0 })}
          />
        )}
      </div>
      <Check
        label="Close early when all have submitted"
        checked={rules.close_when_all_submitted}
        onChange={(close_when_all_submitted) => changeRules({ close_when_all_submitted })}
      />
      {(chained || hours) && closing === "timed" && (
        <Check
          label="Hold rounds only in working hours"
          hint="Rounds then keep to fixed times, which bidders can add to their calendars."
          checked={!!hours}
          onChange={(on) => set({ hours: on ? OFFICE_HOURS : null })}
        />
      )}
      {hours && (
        <>
          <fieldset className="row days">
            <legend>Working days</legend>
            {DAYS.map((name, at) => (
              <Check
                key={name}
                label={name}
                checked={hours.days.includes(at + 1)}
                onChange={(on) =>
                  set({
                    hours: {
                      ...hours,
                      days: on
                        ? [...hours.days, at + 1].sort()
                        : hours.days.filter((day) => day !== at + 1),
                    },
                  })
                }
              />
            ))}
          </fieldset>
          <div className="row nowrap top">
            <TextField
              label="From"
              type="time"
              required
              value={hours.start.slice(0, 5)}
              onChange={(start) => set({ hours: { ...hours, start } })}
            />
            <TextField
              label="Until"
              type="time"
              required
              value={hours.end.slice(0, 5).replace("24:", "00:")}
              onChange={(end) => set({ hours: { ...hours, end: end === "00:00" ? "24:00" : end } })}
            />
          </div>
        </>
      )}
      {(hours || opening === "timed") && (
        <>
          <TextField
            label="Time zone"
            hint="Such as Europe/Berlin. The times above are read in it, summer and winter."
            required
            list={zones}
            value={timetable.zone}
            onChange={(zone) => set({ zone })}
          />
          <datalist id={zones}>
            {"supportedValuesOf" in Intl &&
              Intl.supportedValuesOf("timeZone").map((zone) => <option key={zone} value={zone} />)}
          </datalist>
        </>
      )}
    </>
  );
}
