import { loadSettings } from "../config/settings.js";
import type { Examiner } from "../daemon/page/doctor.js";
import { diagnose } from "./doctor.js";
import { makePrivate } from "./files.js";

/** The doctor's findings, with fixes that need no terminal wherever the page has one. */
export function doctorForPage(hasService: boolean): Examiner {
  return {
    async *findings() {
      for await (const { check, account, status, message, fix, onPage } of diagnose(undefined, hasService)) {
        const remedy = onPage?.remedy ?? null;
        yield { check, account, status, message, fix: onPage ? (onPage.fix ?? null) : fix, remedy };
      }
    },
    makePrivate: () => makePrivate(loadSettings()),
  };
}
