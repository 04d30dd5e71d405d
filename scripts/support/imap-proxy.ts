import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";

/**
 * What to do with a command: `cut-before` drops the connection with the command unsent, `cut-after` once
 * the server has answered it but before the client hears, `go-silent` leaves the connection open and passes
 * nothing more. `reply` answers in the server's stead, e.g. `NO [OVERQUOTA] full`, and `instead` sends another command.
 */
export type Fault = "cut-before" | "cut-after" | "go-silent" | { reply: string } | { instead: string };

/** Sits between a client and a cleartext IMAP server on loopback, to inject faults and delay. */
export class ImapProxy {
  /** Sees each command without its tag, such as `UID MOVE 3 Junk`. The command waits for it. */
  onCommand: (command: string) => Fault | undefined | void | Promise<Fault | undefined | void> = () =>
    undefined;
  /** Rewrites what the server sends, a chunk at a time. Null drops the connection instead. */
  onReply: (chunk: string) => string | null = (chunk) => chunk;
  /** Added to each exchange, half in each direction. */
  roundTripMs = 0;
  readonly commands: string[] = [];
  bytesFromServer = 0;
  connections = 0;
  private readonly sockets = new Set<Socket>();
  private readonly server: Server = createServer((client) => this.relay(client));

  private constructor(private readonly serverPort: number) {}

  static async start(serverPort: number): Promise<ImapProxy> {
    const proxy = new ImapProxy(serverPort);
    await once(proxy.server.listen(0, "127.0.0.1"), "listening");
    return proxy;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Whether both ends of every connection have closed. */
  get isIdle(): boolean {
    return this.sockets.size === 0;
  }

  cutAll(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  async stop(): Promise<void> {
    this.cutAll();
    await new Promise((resolve) => this.server.close(resolve));
  }

  private later(action: () => void): void {
    if (this.roundTripMs > 0) setTimeout(action, this.roundTripMs / 2);
    else action();
  }

  private relay(client: Socket): void {
    this.connections++;
    const server = connect(this.serverPort, "127.0.0.1");
    const cut = (): void => [client, server].forEach((socket) => socket.destroy());
    const send = (socket: Socket, text: string): void => this.later(() => socket.write(text, "latin1"));
    for (const socket of [client, server]) {
      this.sockets.add(socket);
      socket.setNoDelay().setEncoding("latin1").on("error", cut);
      socket.on("close", () => {
        this.sockets.delete(socket);
        this.later(() => (socket === client ? server : client).end());
      });
    }

    let silent = false;
    let cutAtReply: { tag: string; heard: string } | undefined;
    server.on("data", (chunk: string) => {
      this.bytesFromServer += chunk.length;
      // A request to continue must get through, or the command would never be answered.
      if (cutAtReply && !chunk.startsWith("+")) {
        cutAtReply.heard += chunk;
        if (cutAtReply.heard.includes(`\n${cutAtReply.tag} `)) cut();
      } else if (!silent) {
        const reply = this.onReply(chunk);
        if (reply === null) cut();
        else send(client, reply);
      }
    });

    const pass = async (line: string): Promise<void> => {
      if (silent || client.destroyed) return;
      const [, tag = "", command] = /^([\dA-Z]+) ([A-Z]{2,}\b.*)\r\n$/.exec(line) ?? [];
      if (!command) return send(server, line);
      this.commands.push(command);
      // A compressed stream could not be read.
      const fault = command.startsWith("COMPRESS") ? { reply: "NO not here" } : await this.onCommand(command);
      if (fault === "cut-before") return cut();
      if (typeof fault === "object" && "instead" in fault) return send(server, `${tag} ${fault.instead}\r\n`);
      if (typeof fault === "object") return send(client, `${tag} ${fault.reply}\r\n`);
      if (fault === "cut-after") cutAtReply = { tag, heard: "\n" };
      silent = fault === "go-silent";
      send(server, line);
    };
    let unfinished = "";
    let inOrder = Promise.resolve();
    client.on("data", (chunk: string) => {
      const lines = (unfinished + chunk).split(/(?<=\n)/);
      unfinished = lines.at(-1)?.endsWith("\n") ? "" : (lines.pop() ?? "");
      for (const line of lines) inOrder = inOrder.then(() => pass(line));
    });
  }
}
