/** Fields for numbers. Each reads what is typed by `understand`, and asks where it is in doubt. */
import { useEffect, useId, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { asTyped, trimmed, understand, written, type Typed } from "./amounts";
import { SelectField } from "./inputs";
import { useSale } from "./sale";
import { unitOf, UNITS } from "./times";

const TYPING_PAUSE_MS = 900;

interface TypedProps {
  label: string;
  hint?: ReactNode;
  decimals: number;
  isMoney?: boolean;
  required?: boolean;
  typed: Typed;
  onType: (typed: Typed) => void;
  /** Buttons on either side of the input. */
  before?: ReactNode;
  after?: ReactNode;
}

/** A form with such a field cannot be submitted while the field is in doubt. */
export function TypedField(props: TypedProps) {
  const { label, hint, decimals, required, typed, onType } = props;
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const sale = useSale();
  const currency = props.isMoney ? sale.currency : undefined;
  const { doubt, choices = [] } =
    typed.text.trim() || required ? understand(typed, decimals, currency) : {};
  // Half a number is often in doubt, so the question waits for a pause or an attempt to submit.
  const [askedOf, setAskedOf] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => typed.text && setAskedOf(typed.text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed.text]);
  useEffect(() => input.current?.setCustomValidity(doubt ?? ""), [doubt]);
  // Text that the page fills in under the caret is to be typed over, not added to.
  useLayoutEffect(() => {
    if (typed.amount && document.activeElement === input.current) input.current?.select();
  }, [typed.amount]);
  const isAsking = !!doubt && askedOf === typed.text;
  return (
    <div className="field number-field">
      <label htmlFor={id}>{label}</label>
      <div className="row nowrap">
        {props.before}
        <input
          id={id}
          ref={input}
          inputMode={decimals ? "decimal" : "numeric"}
          autoComplete="off"
          aria-invalid={isAsking}
          aria-describedby={`${id}-said`}
          value={typed.text}
          onChange={(event) => onType({ text: event.target.value })}
          onFocus={(event) => event.target.select()}
          onInvalid={(event) => {
            event.preventDefault();
            setAskedOf(typed.text);
            event.currentTarget.scrollIntoView({ block: "nearest" });
          }}
        />
        {props.after}
      </div>
      <div id={`${id}-said`}>
        {isAsking ? (
          <div className="row" role="alert">
            <span className="fault">{doubt}</span>
            {choices.map((amount) => (
              <button
                key={amount}
                type="button"
                onClick={() => {
                  onType(asTyped(amount));
                  input.current?.focus();
                }}
              >
                {written(props.isMoney ? amount : trimmed(amount), currency)}
              </button>
            ))}
          </div>
        ) : (
          hint && <small>{hint}</small>
        )}
      </div>
    </div>
  );
}

interface NumberProps extends Pick<TypedProps, "label" | "hint" | "isMoney" | "required"> {
  decimals?: number;
  /** Only the first value is shown; after that the field keeps what is typed. */
  start: string | number | null | undefined;
  /** Null while the field is empty or in doubt. */
  onChange: (amount: string | null) => void;
}

export function NumberField({ start, onChange, decimals = 0, ...field }: NumberProps) {
  const { currency } = useSale();
  const [typed, setTyped] = useState<Typed>(() =>
    start === null || start === undefined ? { text: "" } : asTyped(`${trimmed(start)}`),
  );
  const type = (next: Typed) => {
    const { amount } = understand(next, decimals, field.isMoney ? currency : undefined);
    setTyped(next);
    onChange(amount === undefined ? null : field.isMoney ? amount : `${Number(amount)}`);
  };
  return <TypedField {...field} decimals={decimals} typed={typed} onType={type} />;
}

interface DurationProps extends Pick<TypedProps, "label" | "hint" | "required"> {
  start: number | null;
  onChange: (seconds: number | null) => void;
}

export function DurationField({ start, onChange, ...field }: DurationProps) {
  const [unit, setUnit] = useState<number>(() => unitOf(start || 60)[1]);
  const [number, setNumber] = useState(start === null ? null : `${start / unit}`);
  const change = (number: string | null, unit: number) => {
    setNumber(number);
    setUnit(unit);
    onChange(number === null ? null : Math.round(Number(number) * unit * 10) / 10);
  };
  return (
    <div className="duration" role="group" aria-label={`${field.label}, with its unit`}>
      <NumberField {...field} decimals={2} start={number} onChange={(to) => change(to, unit)} />
      <SelectField
        label="Unit"
        value={`${unit}`}
        onChange={(to) => change(number, Number(to))}
        options={UNITS.map(([name, size]) => [`${size}`, `${name}s`])}
      />
    </div>
  );
}
