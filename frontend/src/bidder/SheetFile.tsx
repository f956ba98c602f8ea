import { api, reply } from "../api/client";
import type { Live } from "../api/live";
import { bidColumns } from "../reading/columns";
import { Upload } from "../reading/Upload";
import { oneFile, useReading } from "../reading/useReading";
import { Downloads } from "../ui/Download";
import { linesOf, type Draft } from "./draft";

export function SheetFile({ live: { access }, draft }: { live: Live; draft: Draft }) {
  const template = {
    label: "Download template",
    path: `/api/auctions/${access.id}/template.xlsx`,
    name: "sheet.xlsx",
  };
  const reading = useReading(
    (files, query) => {
      const request = oneFile(files, query);
      const params = { ...request.params, path: { auction_id: access.id } };
      return reply(
        api(access.token).POST("/api/auctions/{auction_id}/tables/sheet", { ...request, params }),
      );
    },
    { onUploaded: (bids) => draft.setLines(linesOf(bids)) },
  );
  return (
    <details>
      <summary>Use a spreadsheet</summary>
      <div className="stack">
        <small>An upload replaces the sheet above. You then check it and submit.</small>
        <Downloads token={access.token} files={[template]} />
        <Upload label="Upload a sheet" reading={reading} columns={bidColumns} />
      </div>
    </details>
  );
}
