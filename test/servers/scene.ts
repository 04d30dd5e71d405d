import { afterAll, beforeAll, expect } from "vitest";
import { ImapProxy } from "../../scripts/support/imap-proxy.js";
import { digest } from "../../scripts/support/imap-user.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { Product } from "../../scripts/support/product.js";

export const TRAINED = { ham: 80, spam: 40 };

/** Starts a server for the enclosing `describe`, and gives a function that sets up a trained account on it. */
export function useScenes(Server) {
  let server;
  beforeAll(async () => {
    server = await Server.start();
  });
  afterAll(() => server?.stop());

  // The imported onTestFinished cannot tell concurrent tests apart.
  return async ({ onTestFinished }) => {
    const [box, proxy] = [await server.newUser(), await ImapProxy.start(server.port)];
    const [product, mail] = [new Product(), new MadeUpMail()];
    onTestFinished(async () => {
      await product.remove();
      await proxy.stop();
    });
    const old = { inbox: mail.hams(TRAINED.ham), junk: mail.spams(TRAINED.spam) };
    await Promise.all([box.appendAll("INBOX", old.inbox, ["\\Seen"]), box.appendAll("Junk", old.junk)]);
    await product.addAccount("home", { ...box, port: proxy.port });

    /** Runs a command, and gives its result for the account. */
    const spambroom = async (...args) => (await product.json(args)).accounts[0];
    const history = async (action) => (await spambroom("history", "--action", action)).entries;
    const learned = async () => (await spambroom("status")).filter;

    /** The server holds the old mail and just these besides, once each and unaltered. */
    async function expectMail({ inbox = [], junk = [] }, when?) {
      const [inInbox, inJunk] = await Promise.all([box.contents("INBOX"), box.contents("Junk")]);
      expect(inInbox, when).toEqual([...old.inbox, ...inbox].map(digest).sort());
      expect(inJunk, when).toEqual([...old.junk, ...junk].map(digest).sort());
    }

    await spambroom("train");
    return { box, proxy, product, mail, old, spambroom, history, learned, expectMail };
  };
}
