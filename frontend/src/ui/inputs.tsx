import {
  useId,
  type InputHTMLAttributes,
  type ReactNode,
  type TextareaHTMLAttributes,
} from "react";
import * as Aria from "react-aria-components";

interface Props<Value> {
  label: string;
  hint?: string;
  value: Value;
  onChange: (value: Value) => void;
}

function Labelled(props: Props<string> & { required?: boolean; children: ReactNode }) {
  const { label, hint, value, onChange, required, children } = props;
  return (
    <Aria.TextField className="field" value={value} onChange={onChange} isRequired={required}>
      <Aria.Label>{label}</Aria.Label>
      {children}
      {hint && <Aria.Text slot="description">{hint}</Aria.Text>}
      <Aria.FieldError className="fault" />
    </Aria.TextField>
  );
}

type InputOptions = Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange">;

export function TextField(props: Props<string> & InputOptions) {
  const { label, hint, value, onChange, required, ...input } = props;
  return (
    <Labelled {...{ label, hint, value, onChange, required }}>
      <Aria.Input {...input} />
    </Labelled>
  );
}

type AreaOptions = Omit<TextareaHTMLAttributes<HTMLTextAreaElement>, "value" | "onChange">;

export function ProseField(props: Props<string> & AreaOptions) {
  const { label, hint, value, onChange, required, ...area } = props;
  return (
    <Labelled {...{ label, hint, value, onChange, required }}>
      <Aria.TextArea rows={4} {...area} />
    </Labelled>
  );
}

/** For a list or a table, typed or pasted. */
export const TableField = (props: Props<string> & AreaOptions) => (
  <ProseField className="cells" rows={7} spellCheck={false} {...props} />
);

/** The browser's own menu, which phones do best. */
export function SelectField<Value extends string>(
  props: Props<Value> & { options: [Value, string][] },
) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{props.label}</label>
      <select
        id={id}
        aria-describedby={props.hint && `${id}-hint`}
        value={props.value}
        onChange={(event) => props.onChange(event.target.value as Value)}
      >
        {props.options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
      {props.hint && <small id={`${id}-hint`}>{props.hint}</small>}
    </div>
  );
}

interface CheckProps {
  label: ReactNode;
  hint?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Check({ label, hint, checked, onChange }: CheckProps) {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(e) => onChange(e.target.checked)} />
      <span>
        {label} {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export type Option<Value> = [value: Value, name: string, explanation?: string];

/** One of a few, each with a line on what it means. As `segments` the label is only spoken. */
export function Choice<Value extends string>(
  props: Props<Value> & { options: Option<Value>[]; segments?: boolean },
) {
  const group = useId();
  return (
    <fieldset className={props.segments ? "segments" : "choice"}>
      <legend className={props.segments ? "offscreen" : ""}>{props.label}</legend>
      <div>
        {props.options.map(([value, name, explanation]) => (
          <label key={value} className={value === props.value ? "chosen" : ""}>
            <input
              type="radio"
              name={group}
              checked={value === props.value}
              onChange={() => props.onChange(value)}
            />
            <span>
              {name} {explanation && <small>{explanation}</small>}
            </span>
          </label>
        ))}
      </div>
      {props.hint && <small>{props.hint}</small>}
    </fieldset>
  );
}
