import { useEffect, useId, useRef, useState, type ReactNode } from "react";
import { Link } from "wouter";
import type { Goods } from "../api/types";
import { packageName, sentence } from "./format";
import logo from "./logo.svg";

type Tone = "good" | "warn" | "bad" | "plain";

interface PageProps {
  title: string;
  width?: "narrow" | "wide";
  corner?: ReactNode;
  children: ReactNode;
}

export function Page({ title, width, corner, children }: PageProps) {
  return (
    <div className={`page ${width ?? ""}`}>
      <title>{`${title} · Bidladder`}</title>
      <header className="masthead">
        <Link href="/" className="brand">
          <img src={logo} alt="" /> Bidladder
        </Link>
        <div className="row">{corner}</div>
      </header>
      <main className="stack">
        <h1>{title}</h1>
        {children}
      </main>
    </div>
  );
}

/** Stands in for a page that is still loading, or that cannot be shown. */
export function Pending({ error }: { error?: string }) {
  return (
    <Page title={error ? "This page cannot be shown" : "Loading…"} width="narrow">
      <Problem text={error} />
      {error && <Link href="/">Go to the start page</Link>}
    </Page>
  );
}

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

export const Notice = ({ tone = "plain", children }: { tone?: Tone; children: ReactNode }) => (
  <div className={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
    {children}
  </div>
);

export const Problem = ({ text }: { text?: string }) =>
  text ? <Notice tone="bad">{sentence(text)}</Notice> : null;

interface FieldProps {
  label: string;
  hint?: string;
  children: (control: { id: string; "aria-describedby"?: string }) => ReactNode;
}

export function Field({ label, hint, children }: FieldProps) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, "aria-describedby": hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface CheckProps {
  label: string;
  hint?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  radioGroup?: string;
}

export function Check({ label, hint, checked, onChange, radioGroup }: CheckProps) {
  return (
    <label className="check">
      <input
        type={radioGroup ? "radio" : "checkbox"}
        name={radioGroup}
        checked={checked}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span>
        {label} {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export function Form(props: { onSubmit: () => void; className?: string; children: ReactNode }) {
  return (
    <form
      className={props.className ?? "stack"}
      onSubmit={(event) => {
        event.preventDefault();
        props.onSubmit();
      }}
    >
      {props.children}
    </form>
  );
}

export function Dialog(props: { title: string; onClose: () => void; children: ReactNode }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    return () => opener?.focus();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={props.onClose}>
      <div className="stack">
        <h2 id={id} tabIndex={-1}>
          {props.title}
        </h2>
        {props.children}
      </div>
    </dialog>
  );
}

interface ConfirmProps {
  label: string;
  question: string;
  onConfirm: () => void;
  className?: string;
  disabled?: boolean;
}

export function ConfirmButton({ label, question, onConfirm, ...button }: ConfirmProps) {
  const [asking, setAsking] = useState(false);
  const confirm = () => {
    setAsking(false);
    onConfirm();
  };
  return (
    <>
      <button type="button" {...button} onClick={() => setAsking(true)}>
        {label}
      </button>
      {asking && (
        <Dialog title={`${label}?`} onClose={() => setAsking(false)}>
          <p>{question}</p>
          <div className="row end">
            <button onClick={() => setAsking(false)}>Go back</button>
            <button className="primary" onClick={confirm}>
              {label}
            </button>
          </div>
        </Dialog>
      )}
    </>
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

const ITEMS_SHOWN = 8;

/** A package's items. A long one unfolds on request. */
export function Package({ of: goods }: { of: Goods }) {
  const { items } = goods;
  const [whole, setWhole] = useState(false);
  const folded = !whole && items.length > ITEMS_SHOWN + 1;
  return (
    <span className="package">
      {packageName(folded ? { ...goods, items: items.slice(0, ITEMS_SHOWN) } : goods)}
      {folded && (
        <button type="button" className="link" onClick={() => setWhole(true)}>
          and {items.length - ITEMS_SHOWN} more
        </button>
      )}
    </span>
  );
}

export function Tile({ href, title, text }: { href: string; title: string; text: string }) {
  return (
    <Link href={href} className="tile">
      <strong>{title}</strong>
      <small>{text}</small>
    </Link>
  );
}
