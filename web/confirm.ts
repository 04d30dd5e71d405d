import { button, element } from "./dom.js";

/** Asks before something large is done. Escape and Cancel say no. */
export function confirmed(question: string, explanation: string, yes: string): Promise<boolean> {
  const dialog: HTMLDialogElement = element(
    "dialog",
    { class: "card", "aria-label": question },
    element(
      "div",
      { class: "stack" },
      element("h2", {}, question),
      element("p", {}, explanation),
      element(
        "div",
        { class: "row wrap" },
        button(yes, () => dialog.close("yes"), { class: "primary" }),
        button("Cancel", () => dialog.close(), { autofocus: "" }),
      ),
    ),
  );
  const dismiss = (): void => dialog.close();
  addEventListener("hashchange", dismiss);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      removeEventListener("hashchange", dismiss);
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    }),
  );
}
