import type { ButtonHTMLAttributes, ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';

type ActProps = Omit<ButtonHTMLAttributes, 'onClick'> & {
  onAct: () => unknown;
  children: ComponentChildren;
};

/** A button that a double click presses only once. */
export function Act({ onAct, ...props }: ActProps): VNode {
  const isBusy = useRef(false);
  const press = async ({ detail }: MouseEvent): Promise<void> => {
    if (detail > 1 || isBusy.current) return;
    isBusy.current = true;
    await Promise.resolve(onAct()).finally(() => (isBusy.current = false));
  };
  return <button type="button" {...props} onClick={(event) => void press(event)} />;
}

interface FieldProps {
  label: string;
  value: string | number;
  /** On Enter, or when it is left. */
  onCommit: (text: string) => unknown;
  type?: 'text' | 'number' | 'date' | 'time';
  placeholder?: string;
  list?: string | undefined;
  isWide?: boolean;
  isLabelHidden?: boolean;
}

/** What is being typed stays, whatever is drawn meanwhile, until it has been saved or refused. */
export function Field({ label, value, onCommit, isWide, isLabelHidden, ...input }: FieldProps): VNode {
  const [typed, setTyped] = useState<string>();
  const sent = useRef<string>();
  const commit = async ({ value: text, validity }: HTMLInputElement): Promise<void> => {
    if (text === sent.current) return;
    sent.current = text;
    if (text !== String(value) && !validity.badInput) await onCommit(text.trim());
    sent.current = undefined;
    setTyped((now) => (now === text ? undefined : now));
  };
  return (
    <label class={`field ${input.type ?? ''} ${isWide ? 'wide' : ''}`}>
      {!isLabelHidden && <span>{label}</span>}
      <input
        {...input}
        step={input.type === 'number' ? 'any' : undefined}
        aria-label={label}
        value={typed ?? value}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onBlur={({ currentTarget }) => void commit(currentTarget)}
        onKeyDown={({ key, currentTarget }) => {
          if (key === 'Enter') void commit(currentTarget);
          if (key === 'Escape') setTyped(undefined);
        }}
      />
    </label>
  );
}

export function Check({
  label,
  isOn,
  onChange,
}: {
  label: string;
  isOn: boolean;
  onChange: (isOn: boolean) => unknown;
}): VNode {
  const [wanted, setWanted] = useState<boolean>();
  const change = (isChecked: boolean): void => {
    setWanted(isChecked);
    void Promise.resolve(onChange(isChecked)).then(() => setWanted(undefined));
  };
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={wanted ?? isOn}
        onChange={({ currentTarget }) => change(currentTarget.checked)}
      />
      {label}
    </label>
  );
}

/** Each as its own name. The `current` one is added if it is not among them. */
export const optionsOf = (names: string[], current: string, none: string): (readonly [string, string])[] =>
  [...new Set(['', ...names, current])].map((name) => [name, name || none]);
