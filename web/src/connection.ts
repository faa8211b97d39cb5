// The prover's address, and whether anything answers there.

import { isReachable } from "polycert";

import { byId, on } from "./dom";

const DEFAULT_ADDRESS = "ws://127.0.0.1:7878";
const STORAGE_KEY = "polycert prover";

function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

function parse(address: string): URL | undefined {
  try {
    return new URL(address);
  } catch {
    return undefined;
  }
}

export interface Endpoint {
  prover: string;
  token: string | undefined;
}

export class Connection {
  /** Settles once the first search for a prover is over. */
  readonly ready: Promise<void>;
  readonly #address = byId("address", HTMLInputElement);
  readonly #token = byId("token", HTMLInputElement);
  readonly #light = byId("connection", HTMLButtonElement);
  readonly #dishonest = byId("dishonest", HTMLInputElement);

  constructor() {
    this.ready = this.#search();
    on(this.#token, "change", () => this.#check());
    on(this.#address, "change", () => {
      storage()?.setItem(STORAGE_KEY, this.#address.value);
      return this.#check();
    });
    on(this.#light, "click", () => {
      byId("settings", HTMLDetailsElement).open = true;
      this.#address.focus();
      return this.#check();
    });
  }

  get options(): Endpoint {
    return { prover: this.#address.value.trim(), token: this.#token.value || undefined };
  }

  /** The same prover as a cheat, if the visitor asks for that. */
  get cheat(): Endpoint | undefined {
    const { prover, token } = this.options;
    return this.#dishonest.checked ? { prover: `${prover.replace(/\/$/, "")}/dishonest`, token } : undefined;
  }

  /** The command that starts a prover for this page. */
  get command(): string {
    const url = parse(this.#address.value);
    const listen =
      url?.hostname === "127.0.0.1" && url.port !== "" && url.port !== "7878" ? ` --listen ${url.host}` : "";
    return `polycert serve${listen} --allow-origin ${location.origin}${this.#dishonest.checked ? " --dishonest" : ""}`;
  }

  show(isUp: boolean): void {
    this.#light.dataset.state = isUp ? "up" : "down";
    this.#light.textContent = isUp
      ? `Prover at ${parse(this.#address.value)?.host ?? ""}`
      : "No prover answers";
  }

  /** The saved address, or else the server that the page came from, or else the default. */
  async #search(): Promise<void> {
    const saved = storage()?.getItem(STORAGE_KEY);
    const own = `${location.protocol === "https:" ? "wss" : "ws"}://${location.host}`;
    this.#address.value = saved || own;
    if (!(await this.#check()) && !saved && this.#address.value === own)
      this.#address.value = DEFAULT_ADDRESS;
  }

  async #check(): Promise<boolean> {
    const address = this.#address.value;
    const isUp = await isReachable(address.trim(), { token: this.#token.value || undefined }).catch(
      () => false,
    );
    if (address === this.#address.value) this.show(isUp);
    return isUp;
  }
}
