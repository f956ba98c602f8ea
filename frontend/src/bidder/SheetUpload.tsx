import { api, reply } from "../api/client";
import type { Live } from "../api/live";
import { bidColumns } from "../reading/columns";
import { Upload } from "../reading/Upload";
import { oneFile, useReading } from "../reading/useReading";
import { Actions, Dialog } from "../ui/Dialog";
import { Downloads } from "../ui/Download";
import { count } from "../ui/format";
import { Notice } from "../ui/parts";
import type { Draft } from "./draft";
import { linesOf } from "./lines";

export default function SheetUpload({
  live: { access },
  draft,
  onClose,
}: {
  live: Live;
  draft: Draft;
  onClose: () => void;
}) {
  const template = {
    label: "Download template",
    path: `/api/auctions/${access.id}/template.xlsx`,
    name: "sheet.xlsx",
  };
  const reading = useReading((files, query) => {
    const request = oneFile(files, query);
    const params = { ...request.params, path: { auction_id: access.id } };
    return reply(
      api(access.token).POST("/api/auctions/{auction_id}/tables/sheet", { ...request, params }),
    );
  });
  const bids = reading.parsed?.rows;
  const take = () => {
    draft.setLines(linesOf(bids!));
    onClose();
  };
  return (
    <Dialog title="Bid from a spreadsheet" wide onClose={onClose}>
      <p>
        Fill in the template, or bring a table of your own. You check the bids before they are
        submitted.
      </p>
      <Downloads token={access.token} files={[template]} />
      <Upload label="Upload a sheet" reading={reading} columns={bidColumns} unfolded />
      {bids && draft.lines.length > 0 && (
        <Notice tone="warn">
          These take the place of the {count(draft.lines.length, "bid")} on your page.
        </Notice>
      )}
      <Actions>
        <button onClick={onClose}>Cancel</button>
        <button className="primary" disabled={!bids} onClick={take}>
          Use these bids
        </button>
      </Actions>
    </Dialog>
  );
}
