import { expect, test } from "vitest";
import { accountLabel } from "../../web/words.js";

test("calls an account by its address, unless another has the same", () => {
  const accounts = [
    { name: "example", address: "anna@example.org", user: "anna" },
    { name: "work", address: null, user: "desk@example.net" },
    { name: "old", address: null, user: "me" },
    { name: "new", address: null, user: "me" },
  ];
  const labels = ["example", "work", "old", "removed"].map((name) => accountLabel(accounts, name));
  expect(labels).toEqual(["anna@example.org", "desk@example.net", "old", "removed"]);
});
