import type { InputHTMLAttributes, TextareaHTMLAttributes } from "react";
import { Field } from "./parts";

interface Props<Value> {
  label: string;
  hint?: string;
  value: Value;
  onChange: (value: Value) => void;
}

type InputOptions = Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange">;

export function TextField({ label, hint, onChange, ...input }: Props<string> & InputOptions) {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <input {...control} {...input} onChange={(event) => onChange(event.target.value)} />
      )}
    </Field>
  );
}

type AreaOptions = Omit<TextareaHTMLAttributes<HTMLTextAreaElement>, "value" | "onChange">;

/** For a list or a table, typed or pasted. */
export function TableField({ label, hint, onChange, ...area }: Props<string> & AreaOptions) {
  return (
    <Field label={label} hint={hint}>
      {(control) => (
        <textarea
          {...control}
          rows={7}
          spellCheck={false}
          {...area}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function SelectField<Value extends string>(
  props: Props<Value> & { options: [Value, string][] },
) {
  return (
    <Field label={props.label} hint={props.hint}>
      {(control) => (
        <select
          {...control}
          value={props.value}
          onChange={(e) => props.onChange(e.target.value as Value)}
        >
          {props.options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}
