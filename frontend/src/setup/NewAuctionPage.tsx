import { useState, type ReactNode } from "react";
import { useLocation } from "wouter";
import { api, reply } from "../api/client";
import { useAction, useLoad } from "../api/hooks";
import { saveStaffToken } from "../api/keys";
import type { Schemas } from "../api/types";
import { TextField } from "../ui/inputs";
import { Card, Check, Field, Form, Page, Pending, Problem } from "../ui/parts";
import { Upload, uploadRequest, type UploadRequest } from "../ui/Upload";
import { biddersText, itemsText, readBidders, readItems } from "./listings";
import { RulesForm, rulesToSend, typedRules, withLabels } from "./RulesForm";

export function NewAuctionPage({ token, preset }: { token: string; preset?: string }) {
  const { data, error } = useLoad(token, () => reply(api(token).GET("/api/presets")));
  if (!data) return <Pending error={error} />;
  return <AuctionForm token={token} catalogue={data} preset={data.presets[Number(preset)]} />;
}

type Reader<Row> = (token: string, request: UploadRequest) => Promise<{ rows: Row[] }>;

interface Props {
  token: string;
  catalogue: Schemas["Catalogue"];
  preset?: Schemas["Preset"];
}

function AuctionForm({ token, catalogue, preset }: Props) {
  const [, navigate] = useLocation();
  const [name, setName] = useState(preset?.name ?? "");
  const [format, setFormat] = useState(preset?.format ?? "rounds");
  const [access, setAccess] = useState<"code" | "links">("code");
  const [items, setItems] = useState(preset ? itemsText(preset.items) : "");
  const [bidders, setBidders] = useState(preset ? biddersText(preset.bidders) : "");
  const [rules, setRules] = useState(() => typedRules(preset?.rules ?? catalogue.recommended));
  const { run, busy, error } = useAction();

  async function readTyped<Row>(read: Reader<Row>, filename: string, text: string) {
    return (await read(token, uploadRequest(new Blob([text]), { filename }))).rows;
  }

  const create = async () => {
    const body = {
      name,
      format,
      access,
      items: await readTyped(readItems, "Items", items),
      bidders: await readTyped(readBidders, "Bidders", bidders),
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
            <fieldset>
              <legend>Format</legend>
              <Check
                radioGroup="format"
                label="Live rounds"
                hint="Prices rise until the bidding stops."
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
            hint="One on each line. Or paste a table headed item, with any of name, reserve, units, row and column."
            text={items}
            onChange={setItems}
            upload={
              <Upload
                label="Upload items"
                read={(request) => readItems(token, request)}
                onRead={(rows) => setItems(itemsText(rows))}
              />
            }
          />
          <Listing
            title="Bidders"
            hint="One seat on each line. Or paste a table headed bidder and eligibility."
            text={bidders}
            onChange={setBidders}
            upload={
              <Upload
                label="Upload bidders"
                read={(request) => readBidders(token, request)}
                onRead={(rows) => setBidders(biddersText(rows))}
              />
            }
          />
        </div>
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

interface ListingProps {
  title: string;
  hint: string;
  text: string;
  onChange: (text: string) => void;
  upload: ReactNode;
}

function Listing({ title, hint, text, onChange, upload }: ListingProps) {
  return (
    <Card title={title}>
      <Field label={`List of ${title.toLowerCase()}`} hint={hint}>
        {(control) => (
          <textarea
            {...control}
            required
            rows={7}
            spellCheck={false}
            value={text}
            onChange={(event) => onChange(event.target.value)}
          />
        )}
      </Field>
      {upload}
    </Card>
  );
}
