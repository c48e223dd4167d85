// Every change that the console makes goes through one of these.
import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useRef, useState } from "react";
import type { AgentIdPClient } from "../../../sdk/typescript/src/index.ts";
import { noteRefusal, queryClient } from "../data/queries.ts";
import { useSession } from "../data/session.ts";
import { Button, type ButtonProps } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Form, type Values } from "../ui/form.tsx";
import { describeError } from "../ui/states.tsx";
import { toast } from "../ui/toasts.tsx";

interface ActionProps extends Pick<ButtonProps, "look" | "small" | "icon"> {
  label: string;
  /** Said once it has worked. */
  done?: string;
}

/** Also after a failure, which may mean that the screen is out of date, or that only the answer was lost. */
const readAgain = (): void => void queryClient.invalidateQueries();

function reportFailure(error: unknown): void {
  toast(describeError(error), "bad");
  readAgain();
}

async function change(work: Promise<unknown>, done: string | undefined): Promise<void> {
  try {
    await work;
    if (done) toast(done);
    readAgain();
  } catch (error) {
    noteRefusal(error);
    throw error;
  }
}

/** For what needs no input, and does no harm. */
export function ActionButton({
  label,
  done,
  run,
  ...button
}: ActionProps & { run: (client: AgentIdPClient) => Promise<unknown> }): ReactNode {
  const { client } = useSession();
  const { mutate, isPending } = useMutation({
    mutationFn: () => change(run(client), done),
    onError: reportFailure,
  });
  return (
    <Button {...button} busy={isPending} onClick={() => mutate()}>
      {label}
    </Button>
  );
}

interface DialogProps extends ActionProps {
  /** For a destructive action, a question that names its object. */
  title: string;
  submitLabel?: string;
  run: (client: AgentIdPClient, values: Values) => Promise<unknown>;
  wide?: boolean;
  /** The form and `run` stay as they were when it opened, though the page reads again behind it. */
  keepsSnapshot?: boolean;
  children: ReactNode;
}

/** A button that opens a form. With the look `danger`, that form is the confirmation. */
export function ActionDialog({
  label,
  done,
  title,
  submitLabel = label,
  run,
  wide,
  keepsSnapshot,
  children,
  ...button
}: DialogProps): ReactNode {
  const { client } = useSession();
  const [isOpen, setOpen] = useState(false);
  const [snapshot, setSnapshot] = useState<Pick<DialogProps, "run" | "children">>();
  const form = snapshot ?? { run, children };
  const opening = useRef({ isClosed: false, hasFailed: false });

  function open(): void {
    opening.current = { isClosed: false, hasFailed: false };
    if (keepsSnapshot) setSnapshot({ run, children });
    setOpen(true);
  }
  function close(): void {
    opening.current.isClosed = true;
    setOpen(false);
    // After a failure, data is read again only on closing: a row that went sooner would take the dialog with it.
    if (opening.current.hasFailed) readAgain();
  }
  async function submit(values: Values): Promise<void> {
    const own = opening.current;
    own.hasFailed = false;
    try {
      await change(form.run(client, values), done);
      if (!own.isClosed) close();
    } catch (error) {
      own.hasFailed = true;
      if (own.isClosed) reportFailure(error);
      throw error;
    }
  }
  return (
    <>
      <Button {...button} aria-haspopup="dialog" onClick={open}>
        {label}
      </Button>
      {isOpen && (
        <Dialog title={title} wide={wide} onClose={close}>
          <Form
            submitLabel={submitLabel}
            look={button.look === "danger" ? "destroy" : "primary"}
            onCancel={close}
            onSubmit={submit}
          >
            {form.children}
          </Form>
        </Dialog>
      )}
    </>
  );
}

/** What it saves is compared with what it showed, and never with a later read that its fields do not show. */
export function EditDialog(props: DialogProps): ReactNode {
  return <ActionDialog submitLabel="Save" done="Saved." keepsSnapshot {...props} />;
}
