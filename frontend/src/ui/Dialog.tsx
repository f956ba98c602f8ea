import { useState, type ReactNode } from "react";
import * as Aria from "react-aria-components";

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, wide, onClose, children }: DialogProps) {
  return (
    <Aria.ModalOverlay isOpen className="overlay" onOpenChange={onClose}>
      <Aria.Modal className={`modal ${wide ? "wide" : ""}`}>
        <Aria.Dialog className="stack">
          <Aria.Heading slot="title">{title}</Aria.Heading>
          {children}
        </Aria.Dialog>
      </Aria.Modal>
    </Aria.ModalOverlay>
  );
}

export const Actions = ({ children }: { children: ReactNode }) => (
  <div className="actions">{children}</div>
);

interface ConfirmProps {
  label: string;
  question: ReactNode;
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
          <Actions>
            <button onClick={() => setAsking(false)}>Go back</button>
            <button
              className={button.className?.includes("danger") ? "primary danger" : "primary"}
              onClick={confirm}
            >
              {label}
            </button>
          </Actions>
        </Dialog>
      )}
    </>
  );
}
