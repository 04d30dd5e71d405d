import type { Login, ServerChoice } from "../../../src/daemon/page/types.js";
import { button, element } from "../../dom.js";
import { field, form, input, select, warning } from "../forms.js";
import { call } from "../session.js";
import type { Steps } from "./steps.js";

type Chosen = (server: ServerChoice) => void;

const USUAL_PORTS = { implicit: 993, starttls: 143, none: 143 };

function thunderbirdAccounts(servers: ServerChoice[], onChosen: Chosen): HTMLElement {
  const choice = (server: ServerChoice): Node =>
    element(
      "li",
      {},
      button(`Filter ${server.login.address ?? server.login.user}`, () => onChosen(server), {
        class: "mail",
        title: server.sentence,
      }),
    );
  return element(
    "div",
    { class: "stack" },
    element("h3", {}, "Your accounts in Thunderbird"),
    element("ul", { class: "stack choices" }, ...servers.map(choice)),
  );
}

export async function askAddress(
  steps: Steps,
  isFirst: boolean,
  onChosen: Chosen,
  known = "",
): Promise<void> {
  const { servers } = await call("GET /page/servers", {});
  const address = input({ inputmode: "email", autocomplete: "email", value: known });
  const find = async (): Promise<void> => {
    const server = await call("POST /page/servers/find", { address: address.value });
    if (server.existing) throw new Error(`Spambroom has this account already, as "${server.existing}".`);
    onChosen(server);
  };
  steps.show(
    isFirst ? "Welcome to Spambroom" : "Add an account",
    element(
      "p",
      {},
      "Spambroom learns from the mail that you keep, and moves the spam that your provider misses. It never deletes a message, and your mail stays between your provider and this computer.",
    ),
    servers.length > 0 && thunderbirdAccounts(servers, onChosen),
    form(
      { submit: "Continue", working: "Looking for its server…", onSubmit: find },
      field(servers.length > 0 ? "Or another mail address" : "Your mail address", address),
    ),
  );
}

/** The fields of a server, for the user to fill in or change. */
function serverFields(known: Login): { root: HTMLElement; read(): Login } {
  const host = input({ value: known.host });
  const port = input({ type: "number", min: "1", max: "65535", value: String(known.port) });
  const user = input({ value: known.user, autocomplete: "username" });
  const tls = select(
    [
      ["implicit", "TLS"],
      ["starttls", "STARTTLS"],
      ["none", "None"],
    ],
    known.tls,
  );
  tls.addEventListener("change", () => {
    if (Object.values(USUAL_PORTS).includes(port.valueAsNumber))
      port.valueAsNumber = USUAL_PORTS[tls.value as Login["tls"]];
  });
  return {
    root: element(
      "div",
      { class: "stack" },
      field("IMAP server", host),
      element("div", { class: "pair" }, field("Security", tls), field("Port", port)),
      field("User name", user),
    ),
    read: () => ({
      host: host.value,
      port: port.valueAsNumber,
      tls: tls.value as Login["tls"],
      user: user.value,
      address: known.address ?? known.user,
    }),
  };
}

/** Asked apart from the password, since the server decides how one signs in. */
export function askServer(steps: Steps, known: ServerChoice, onChosen: Chosen, back: () => void): void {
  const fields = serverFields(known.login);
  const check = async (): Promise<void> => {
    const server = await call("POST /page/servers/find", { login: fields.read() });
    if (server.existing) throw new Error(`Spambroom has this account already, as "${server.existing}".`);
    onChosen(server);
  };
  steps.show(
    "Your mail server",
    known.certainty === "guessed" && warning(known.sentence),
    form({ submit: "Continue", onSubmit: check, others: [button("Back", back)] }, fields.root),
  );
}
