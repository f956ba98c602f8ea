import { Download } from "lucide-react";
import { send } from "../api/client";
import { useAction } from "../api/hooks";
import { Problem } from "./parts";

export function saveFile(name: string, content: Blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export interface Offered {
  label: string;
  path: string;
  name: string;
}

/** Files are fetched rather than linked, so that the token stays out of addresses. */
export function Downloads({ token, files }: { token: string; files: Offered[] }) {
  const { run, busy, error } = useAction();
  const fetchFile = async ({ path, name }: Offered) => {
    const response = await send(
      new Request(path, { headers: { Authorization: `Bearer ${token}` } }),
    );
    saveFile(name, await response.blob());
  };
  return (
    <>
      <div className="row">
        {files.map((file) => (
          <button key={file.path} disabled={busy} onClick={() => run(() => fetchFile(file))}>
            <Download aria-hidden /> {file.label}
          </button>
        ))}
      </div>
      <Problem text={error} />
    </>
  );
}

export const tableFiles = (folder: string, tables: string[]): Offered[] => [
  { label: "All tables (xlsx)", path: `${folder}/all.xlsx`, name: "bidladder.xlsx" },
  ...tables.map((table) => ({
    label: `${table}.csv`,
    path: `${folder}/${table}.csv`,
    name: `${table}.csv`,
  })),
];
