import type { Schemas } from "../api/types";
import { sentence } from "../ui/format";
import { auctionsNamed, percent } from "./findings";

const MEASURES = [
  { key: "efficiency", name: "Efficiency: the value won", look: "hue0" },
  { key: "revenue_share", name: "Revenue", look: "hue1" },
] as const;

/** The browser's own bars, which grow with the projector's type and keep their labels as text. */
export function TreatmentChart({ treatments }: { treatments: Schemas["TreatmentScore"][] }) {
  const longest = Math.max(1, ...treatments.map((each) => each.revenue_share));
  return (
    <figure className="bars" aria-label="Treatments compared">
      {treatments.map((each) => (
        <div key={each.treatment}>
          <p>
            <b>{each.treatment}</b> <small>{sentence(auctionsNamed(each.games))}</small>
          </p>
          <div>
            {MEASURES.map(({ key, name, look }) => (
              <p key={key} className={look}>
                <span className="bar" style={{ width: `${(80 * each[key]) / longest}%` }} />
                <span className="offscreen">{name}</span> {percent(each[key])}
              </p>
            ))}
          </div>
        </div>
      ))}
      <figcaption>
        {MEASURES.map(({ name, look }) => (
          <span key={name} className={look}>
            <span className="bar" /> {name}
          </span>
        ))}
        <span>Both are shares of the greatest value possible, averaged over the groups.</span>
      </figcaption>
    </figure>
  );
}
