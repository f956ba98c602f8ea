import type { ReactNode } from "react";
import * as Aria from "react-aria-components";

import { written } from "./amounts";

export interface Tab {
  name: string;
  badge?: number;
  panel: ReactNode;
}

interface Props {
  label: string;
  tabs: (Tab | false)[];
  /** The first tab shows while this names none. */
  chosen?: string;
  onChoose: (name: string) => void;
}

export function Tabs({ label, tabs, chosen, onChoose }: Props) {
  const present = tabs.filter((tab) => tab !== false);
  const shown = present.find(({ name }) => name === chosen) ?? present[0]!;
  return (
    <Aria.Tabs
      className="tabs"
      selectedKey={shown.name}
      onSelectionChange={(key) => onChoose(`${key}`)}
    >
      <Aria.TabList aria-label={label}>
        {present.map(({ name, badge }) => (
          <Aria.Tab key={name} id={name}>
            {name} {!!badge && <span className="tally">{written(badge)}</span>}
          </Aria.Tab>
        ))}
      </Aria.TabList>
      <Aria.TabPanel key={shown.name} id={shown.name} className="stack">
        {shown.panel}
      </Aria.TabPanel>
    </Aria.Tabs>
  );
}
