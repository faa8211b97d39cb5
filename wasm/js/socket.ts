// The transport over a WebSocket.

import { BusyError, ConnectionError, InputError } from "./errors.js";
import { platform } from "./platform.js";
import type { Transport } from "./types.js";

export const MAX_PACKET_BYTES = 2 ** 18 + 17;
/** An honest prover gets this far ahead of the verifier only with a huge result, which is read as it comes. */
const MAX_UNREAD_PACKETS = 1024;
const MAX_UNSENT_BYTES = 2 ** 22;
/** The verifier rejects this, which is right for anything that is not a packet. */
const MALFORMED = new Uint8Array();

export class SocketTransport implements Transport {
  readonly #url: URL;
  readonly #protocols = ["polycert"];
  readonly #unread: Uint8Array[] = [];
  #socket: WebSocket | undefined;
  #wasOpen = false;
  #failure: Error | undefined;
  #wake: () => void = () => undefined;

  constructor(address: string | URL, token: string | undefined) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (url === undefined || !["ws:", "wss:"].includes(url.protocol) || url.hash !== "") {
      throw new InputError("a prover's address looks like ws://HOST:PORT or wss://HOST");
    }
    this.#url = url;
    if (token !== undefined) {
      const digits = Array.from(new TextEncoder().encode(token), (byte) =>
        byte.toString(16).padStart(2, "0"),
      );
      this.#protocols.push(`token.${digits.join("")}`);
    }
  }

  async send(packet: Uint8Array): Promise<void> {
    // It connects only now, since some claims are settled without a prover.
    const socket = (this.#socket ??= this.#connect());
    while (!this.#failure && (!this.#wasOpen || socket.bufferedAmount > MAX_UNSENT_BYTES)) {
      await this.#change(10);
    }
    // If the prover has hung up, `receive` gives its last words and then the failure.
    if (!this.#failure) socket.send(packet);
  }

  async receive(): Promise<Uint8Array> {
    for (;;) {
      const packet = this.#unread.shift();
      if (packet) return packet;
      if (this.#failure) throw this.#failure;
      await this.#change();
    }
  }

  close(): void {
    this.#fail("the run has ended");
    // A prover that ignores the closing handshake must not keep Node alive.
    const socket: (WebSocket & { terminate?: () => void }) | undefined = this.#socket;
    if (socket?.terminate) socket.terminate();
    else socket?.close();
  }

  #change(pollMs?: number): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
      if (pollMs !== undefined) setTimeout(resolve, pollMs);
    });
  }

  #fail(cause: string): void {
    const failure = this.#wasOpen ? "lost the connection to" : "cannot reach";
    const Kind = cause.endsWith(": 503") ? BusyError : ConnectionError;
    this.#failure ??= new Kind(
      `${failure} the prover at ${this.#url.host}: ${cause.replace(/\p{C}/gu, " ")}`,
    );
    this.#wake();
  }

  #accept(packet: Uint8Array): void {
    if (this.#unread.length <= MAX_UNREAD_PACKETS) {
      const fits = this.#unread.length < MAX_UNREAD_PACKETS && packet.length <= MAX_PACKET_BYTES;
      this.#unread.push(fits ? packet : MALFORMED);
    }
    this.#wake();
  }

  #connect(): WebSocket {
    const socket = platform.connect(this.#url.href, this.#protocols);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      this.#wasOpen = true;
      this.#wake();
    };
    socket.onmessage = ({ data }) => {
      this.#accept(data instanceof ArrayBuffer ? new Uint8Array(data) : MALFORMED);
    };
    socket.onerror = (event) => {
      // Only Node says why.
      const { message, error } = event as { message?: string; error?: unknown };
      if (error instanceof RangeError) this.#accept(MALFORMED);
      this.#fail(
        message ??
          (this.#wasOpen ? "it broke off" : "it is not running, or does not admit this page or token"),
      );
    };
    socket.onclose = () => {
      this.#fail("it closed the connection");
    };
    return socket;
  }
}
