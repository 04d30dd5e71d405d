import { text } from "../shared/strings.js";
import type { StringKey } from "../shared/strings.js";

/** Fills in every element that names a string in `data-text`. */
export function translatePage(): void {
  document.documentElement.lang = messenger.i18n.getUILanguage();
  for (const target of document.querySelectorAll<HTMLElement>("[data-text]")) {
    target.textContent = text(target.dataset.text as StringKey);
  }
}
