import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import { useEffect, useId, useRef, type ReactNode } from "react";
import { Link } from "wouter";
import { inPlainWords } from "./format";

export type Tone = "good" | "warn" | "bad" | "plain";

export function Card(props: { title: string; aside?: ReactNode; children: ReactNode }) {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={id}>
      <div className="row spread">
        <h2 id={id}>{props.title}</h2>
        {props.aside}
      </div>
      {props.children}
    </section>
  );
}

export const Badge = ({ tone = "plain", children }: { tone?: Tone; children: ReactNode }) => (
  <span className={`badge ${tone}`}>{children}</span>
);

const ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleAlert, plain: Info };

export function ToneIcon({ tone }: { tone: Tone }) {
  const Icon = ICONS[tone];
  return <Icon aria-hidden />;
}

interface NoticeProps {
  tone?: Tone;
  action?: ReactNode;
  /** The page scrolls to it when it appears. */
  urgent?: boolean;
  children: ReactNode;
}

export function Notice(props: NoticeProps) {
  const { tone = "plain", urgent } = props;
  const notice = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (urgent) notice.current?.scrollIntoView({ block: "nearest" });
  }, [urgent]);
  return (
    <div
      ref={notice}
      className={`notice ${tone} ${props.action ? "with-action" : ""}`}
      role={tone === "bad" ? "alert" : "status"}
    >
      <ToneIcon tone={tone} />
      <div>{props.children}</div>
      {props.action}
    </div>
  );
}

export const Problem = ({ text }: { text?: string }) =>
  text ? <Notice tone="bad">{inPlainWords(text)}</Notice> : null;

export const Empty = ({ children }: { children: ReactNode }) => <p className="empty">{children}</p>;

/** Names with their values: `figures` large and side by side, `facts` as a list. */
export function Pairs(props: { look: "figures" | "facts"; of: ([string, ReactNode] | false)[] }) {
  return (
    <dl className={props.look}>
      {props.of
        .filter((pair) => pair !== false)
        .map(([name, value], at) => (
          <div key={at}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Form(props: { onSubmit: () => void; className?: string; children: ReactNode }) {
  return (
    <form
      className={props.className ?? "stack"}
      // The browser cannot point at a field that is folded away.
      onInvalid={({ target }) => (target as Element).closest("details")?.setAttribute("open", "")}
      onSubmit={(event) => {
        event.preventDefault();
        // React would hand a dialog's submission on to the form that opened it.
        event.stopPropagation();
        props.onSubmit();
      }}
    >
      {props.children}
    </form>
  );
}

interface FileButtonProps {
  label: string;
  multiple?: boolean;
  onFiles: (files: [File, ...File[]]) => void;
}

export function FileButton({ label, multiple, onFiles }: FileButtonProps) {
  return (
    <label className="button">
      {label}
      <input
        type="file"
        className="offscreen"
        multiple={multiple}
        onChange={({ target }) => {
          const [first, ...more] = target.files ?? [];
          if (first) onFiles([first, ...more]);
          target.value = "";
        }}
      />
    </label>
  );
}

export function Tile(props: { href: string; icon: ReactNode; title: string; text: string }) {
  return (
    <Link href={props.href} className="tile">
      {props.icon}
      <strong>{props.title}</strong>
      <small>{props.text}</small>
    </Link>
  );
}
