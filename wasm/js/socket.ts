// The transport over a WebSocket.

import type { Link } from "./driver.js";
import { BusyError, ConnectionError, InputError } from "./errors.js";
import { platform } from "./platform.js";

export const MAX_PACKET_BYTES = 2 ** 18 + 17;
/** An honest prover gets this far ahead of the verifier only with a huge result, which is read as it comes. */
const MAX_UNREAD_PACKETS = 1024;
const MAX_UNSENT_BYTES = 2 ** 22;
/** The verifier rejects this, which is right for anything that is not a packet. */
const MALFORMED = new Uint8Array();

const PROGRESS = 3;
/** A server that speaks version 3 chooses this subprotocol. */
const PROTOCOL_3 = "polycert.3";

/** What Node's `ws` has beside a browser's interface. */
interface NodeSocket extends WebSocket {
  on?(event: "ping" | "pong", listener: () => void): void;
  ping?(): void;
  terminate?(): void;
}

function parse(address: string | URL): URL | undefined {
  try {
    return new URL(address);
  } catch {
    return undefined;
  }
}

/** Node tries each address of a host, and reports their failures under one empty message. */
function describe(error: unknown): string | undefined {
  if (error instanceof AggregateError) return error.errors.map(describe).join(", ");
  return error instanceof Error ? error.message : undefined;
}

export class SocketTransport implements Link {
  movedAt = 0;
  readonly #url: URL;
  readonly #protocols = ["polycert", PROTOCOL_3];
  readonly #unread: Uint8Array[] = [];
  #socket: NodeSocket | undefined;
  #wasOpen = false;
  #isSending = false;
  #failure: Error | undefined;
  #wake: () => void = () => undefined;

  constructor(address: string | URL, token: string | undefined) {
    const url = parse(address);
    if (url === undefined || !["ws:", "wss:"].includes(url.protocol) || url.hash !== "" || url.port === "0") {
      throw new InputError(
        "a prover's address looks like ws://HOST:PORT or wss://HOST, with a port from 1 to 65535",
      );
    }
    this.#url = url;
    if (token !== undefined) {
      const digits = Array.from(new TextEncoder().encode(token), (byte) =>
        byte.toString(16).padStart(2, "0"),
      );
      this.#protocols.push(`token.${digits.join("")}`);
    }
  }

  async version(): Promise<number> {
    const socket = (this.#socket ??= this.#connect());
    while (!this.#failure && !this.#wasOpen) await this.#change();
    return socket.protocol === PROTOCOL_3 ? 3 : 2;
  }

  async send(packet: Uint8Array): Promise<void> {
    this.#isSending = true;
    // It connects only now, since some claims are settled without a prover.
    const socket = (this.#socket ??= this.#connect());
    while (!this.#failure && (!this.#wasOpen || socket.bufferedAmount > MAX_UNSENT_BYTES)) {
      const unsent = socket.bufferedAmount;
      await this.#change(10);
      if (socket.bufferedAmount < unsent) this.movedAt = performance.now();
    }
    // If the prover has hung up, `receive` gives its last words and then the failure.
    if (this.#failure) return;
    socket.send(packet);
    // A long upload ends in a buffer. Even a prover that says nothing meanwhile answers a ping.
    if (packet.length > MAX_PACKET_BYTES / 2) socket.ping?.();
  }

  async receive(): Promise<Uint8Array> {
    this.#isSending = false;
    for (;;) {
      const packet = this.#unread.shift();
      if (packet) return packet;
      if (this.#failure) throw this.#failure;
      await this.#change();
    }
  }

  async probe(timeoutMs: number): Promise<boolean> {
    const timer = setTimeout(this.close.bind(this), timeoutMs);
    try {
      this.#socket = this.#connect();
      while (!this.#failure && !this.#wasOpen) await this.#change();
      return this.#wasOpen;
    } catch {
      return false;
    } finally {
      clearTimeout(timer);
      this.close();
    }
  }

  close(): void {
    this.#fail("the run has ended");
    this.#socket?.close();
    // A prover that ignores the closing handshake must not keep Node alive.
    this.#socket?.terminate?.();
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
    this.movedAt = performance.now();
    // A long upload brings much word of progress, which nobody reads until it is over.
    if (packet[0] === PROGRESS && this.#unread.at(-1)?.[0] === PROGRESS && this.#isSending)
      this.#unread.pop();
    if (this.#unread.length <= MAX_UNREAD_PACKETS) {
      const fits = this.#unread.length < MAX_UNREAD_PACKETS && packet.length <= MAX_PACKET_BYTES;
      this.#unread.push(fits ? packet : MALFORMED);
    }
    this.#wake();
  }

  #connect(): NodeSocket {
    const socket: NodeSocket = platform.connect(this.#url.href, this.#protocols);
    socket.binaryType = "arraybuffer";
    for (const event of ["ping", "pong"] as const)
      socket.on?.(event, () => (this.movedAt = performance.now()));
    socket.onopen = () => {
      this.#wasOpen = true;
      this.#wake();
    };
    socket.onmessage = ({ data }) => {
      this.#accept(data instanceof ArrayBuffer ? new Uint8Array(data) : MALFORMED);
    };
    socket.onerror = (event) => {
      // Only Node says why.
      const { error } = event as { error?: unknown };
      if (error instanceof RangeError) this.#accept(MALFORMED);
      this.#fail(
        describe(error) ??
          (this.#wasOpen ? "it broke off" : "it is not running, or does not admit this page or token"),
      );
    };
    socket.onclose = () => {
      this.#fail("it closed the connection");
    };
    return socket;
  }
}
