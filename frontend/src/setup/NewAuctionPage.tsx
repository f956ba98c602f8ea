import { useState } from "react";
import { useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { saveStaffToken } from "../api/keys";
import { recall } from "../api/storage";
import type { Rules, Schemas } from "../api/types";
import { bidderColumns, itemColumns, limitColumns, type Columns } from "../reading/columns";
import { Upload } from "../reading/Upload";
import { useReading, type Files, type Parsed, type Query } from "../reading/useReading";
import { TableField, TextField } from "../ui/inputs";
import { Card, Check, Form, Notice, Page, Pending, Problem } from "../ui/parts";
import { DirectionField, type Direction } from "./DirectionField";
import {
  bidderReader,
  biddersText,
  itemReader,
  itemsText,
  limitReader,
  LIMITS_HINT,
  limitsText,
} from "./listings";
import { RulesForm, rulesToSend, typedRules, withLabels } from "./RulesForm";

/** Names the start that a cleared table leaves for this page. */
export const FROM_TABLE = "from-table";

/** What the form starts from. */
export interface Start {
  name: string;
  format: Schemas["Preset"]["format"];
  items: Schemas["Item-Input"][];
  bidders: Schemas["Bidder-Input"][];
  limits?: Schemas["Limit"][];
  rules: Partial<Rules>;
}

export function NewAuctionPage({ token, preset }: { token: string; preset?: string }) {
  const { data, error } = useLoad(token, () => reply(api(token).GET("/api/presets")));
  if (!data) return <Pending error={error} />;
  const start = preset === FROM_TABLE ? recall<Start>(FROM_TABLE) : data.presets[Number(preset)];
  return <AuctionForm token={token} catalogue={data} preset={start ?? undefined} />;
}

interface Props {
  token: string;
  catalogue: Schemas["Catalogue"];
  preset?: Start;
}

function AuctionForm({ token, catalogue, preset }: Props) {
  const [, navigate] = useLocation();
  const [name, setName] = useState(preset?.name ?? "");
  const [format, setFormat] = useState(preset?.format ?? "rounds");
  const [access, setAccess] = useState<"code" | "links">("code");
  const [rules, setRules] = useState(() =>
    typedRules({ ...catalogue.recommended, ...preset?.rules }),
  );
  const direction = rules.direction as Direction;
  const asItems = itemsText(direction);
  const items = useListing(
    "Items",
    itemReader(token, direction),
    asItems,
    preset && asItems(preset.items),
    direction,
  );
  const bidders = useListing(
    "Bidders",
    bidderReader(token),
    biddersText,
    preset && biddersText(preset.bidders),
  );
  const [stock, seats] = [items.reading.parsed?.rows, bidders.reading.parsed?.rows];
  const limits = useListing(
    "Limits",
    limitReader(
      token,
      stock,
      seats?.map(({ id }) => id),
    ),
    limitsText,
    limitsText(preset?.limits ?? []),
    JSON.stringify([stock && items.reading.key, seats && bidders.reading.key]),
  );
  const { run, busy, error } = useAction();
  const termsDiffer =
    seats?.some(({ preference, credit }) => preference || credit) ||
    limits.reading.parsed?.rows.some((limit) => limit.bidders?.length);

  const create = async () => {
    const body = {
      name,
      format,
      access,
      items: await items.reading.rows("items"),
      bidders: await bidders.reading.rows("bidders"),
      limits: limits.reading.isGiven ? await limits.reading.rows("limits") : [],
      rules: rulesToSend(rules, format),
    };
    const made = await reply(api(token).POST("/api/auctions", { body }));
    saveStaffToken("auctioneer", { id: made.id, token: made.auctioneer_token });
    saveStaffToken("observer", { id: made.id, token: made.observer_token });
    navigate(`/console/${made.id}`);
  };

  return (
    <Page title="New auction">
      <Form onSubmit={() => run(create)}>
        <Card title="The auction">
          <TextField label="Name" required maxLength={200} value={name} onChange={setName} />
          <div className="halves">
            <DirectionField
              value={direction}
              onChange={(to) => setRules({ ...rules, direction: to })}
            />
            <fieldset>
              <legend>Format</legend>
              <Check
                radioGroup="format"
                label="Live rounds"
                hint={`Prices ${direction === "buy" ? "fall from your ceilings" : "rise"} until the bidding stops.`}
                checked={format === "rounds"}
                onChange={() => setFormat("rounds")}
              />
              <Check
                radioGroup="format"
                label="Sealed bids"
                hint="One round decides."
                checked={format === "sealed"}
                onChange={() => setFormat("sealed")}
              />
            </fieldset>
            <fieldset>
              <legend>How bidders get in</legend>
              <Check
                radioGroup="access"
                label="Join code"
                hint="Anyone with the code can take a free seat."
                checked={access === "code"}
                onChange={() => setAccess("code")}
              />
              <Check
                radioGroup="access"
                label="Private links only"
                hint="Choose this when money is at stake."
                checked={access === "links"}
                onChange={() => setAccess("links")}
              />
            </fieldset>
          </div>
        </Card>
        <div className="halves">
          <Listing
            title="Items"
            hint={`One on each line. Or paste a table headed item, with any of name, ${direction === "buy" ? "ceiling" : "reserve"}, quantity, units, row and column.`}
            listing={items}
            columns={itemColumns}
          />
          <Listing
            title="Bidders"
            hint="One seat on each line. Or paste a table headed bidder, with any of eligibility, preference, credit and credit cap."
            listing={bidders}
            columns={bidderColumns}
          />
        </div>
        <Listing
          title="Limits"
          hint={`Optional. ${LIMITS_HINT}`}
          listing={limits}
          columns={limitColumns}
          optional
        />
        {access === "code" && termsDiffer && (
          <Notice tone="warn">
            Some seats have terms of their own, and anyone with the join code can choose any free
            seat. Choose “Private links only” to be sure who gets which.
          </Notice>
        )}
        <Card title="Rules">
          <RulesForm format={format} rules={rules} catalogue={catalogue} onChange={setRules} />
        </Card>
        <div className="actionbar">
          <div>
            {error ? (
              <Problem text={withLabels(error)} />
            ) : (
              <small>You start it on the next page.</small>
            )}
          </div>
          <button className="primary" disabled={busy}>
            Create auction
          </button>
        </div>
      </Form>
    </Page>
  );
}

/** A text, and what the server reads in it. An upload fills the text in. */
function useListing<Row>(
  name: string,
  read: (files: Files, query: Query) => Promise<Parsed<Row>>,
  asText: (rows: NoInfer<Row>[]) => string,
  start = "",
  dependsOn = "",
) {
  const [text, setText] = useState(start);
  const reading = useReading(read, {
    typed: [name, text],
    dependsOn,
    onUploaded: (rows) => setText(asText(rows)),
  });
  const type = (typed: string) => {
    setText(typed);
    reading.type(name, typed);
  };
  return { text, type, reading };
}

interface ListingProps<Row> {
  title: string;
  hint: string;
  listing: ReturnType<typeof useListing<Row>>;
  columns: Columns<Row>;
  optional?: boolean;
}

function Listing<Row>({ title, hint, listing, columns, optional }: ListingProps<Row>) {
  const noun = title.toLowerCase();
  return (
    <Card title={title}>
      <TableField
        label={`List of ${noun}`}
        hint={hint}
        required={!optional}
        rows={optional ? 3 : 7}
        value={listing.text}
        onChange={listing.type}
      />
      <Upload label={`Upload ${noun}`} reading={listing.reading} columns={columns} />
    </Card>
  );
}
