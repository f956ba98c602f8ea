import { QRCodeSVG } from "qrcode.react";
import { useRef, useState } from "react";
import { about, api, reply } from "../api/client";
import { useLoad } from "../api/hooks";
import { linkTo } from "../api/keys";
import type { Access } from "../api/types";
import { Notice } from "./parts";

export const useJoinCode = (access: Access) =>
  useLoad(access.id, () =>
    reply(api(access.token).GET("/api/auctions/{auction_id}/join-code", about(access))),
  ).data?.code;

export function JoinCode({ code }: { code: string }) {
  return (
    <div className="joincode">
      <QRCodeSVG value={linkTo(`/join/${code}`)} marginSize={2} title="QR code to join" />
      <div>
        <p>
          Scan, or go to <strong>{location.host}</strong> and enter
        </p>
        <p className="code" data-testid="join-code">
          {code.slice(0, 3)} {code.slice(3)}
        </p>
      </div>
    </div>
  );
}

export function LocalAddressWarning() {
  if (!["localhost", "127.0.0.1", "[::1]"].includes(location.hostname)) return null;
  return (
    <Notice tone="warn">
      This address works only on this computer. To let phones in, start the server with{" "}
      <code>make run FLAGS="--host 0.0.0.0"</code> and open the link that it prints.
    </Notice>
  );
}

export function CopyLink({ label, link }: { label: string; link: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);
  const copy = () => {
    input.current?.select();
    // The clipboard API is missing on plain http, which is how a classroom network serves this.
    setCopied(document.execCommand("copy"));
  };
  return (
    <div className="row nowrap">
      <input ref={input} readOnly value={link} aria-label={label} />
      <button type="button" onClick={copy}>
        {copied ? "Copied" : "Copy"}
      </button>
    </div>
  );
}
