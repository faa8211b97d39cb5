// Runs problems and certificates, and shows what came of them.

import { describeCheat, makeLie } from "./cheat";
import type { Connection, Endpoint } from "./connection";
import { Conversation } from "./conversation";
import { hideCosts, showCosts } from "./costs";
import { button, byId, download, element, notify } from "./dom";
import { Form, type Draft } from "./form";
import { Helper, type Failure } from "./helper";
import type { Outcome } from "./jobs";
import { hideResult, showResult } from "./result";
import type { Shelf } from "./shelf";
import { revealVerdict, showIdle, showReport, showState } from "./verdict";
import { inControls } from "./wording";

export class Runner {
  readonly #helper = new Helper();
  readonly #conversation = new Conversation();
  readonly #form: Form;
  readonly #connection: Connection;
  readonly #shelf: Shelf;
  /** Tells a run whether a later one has taken over. */
  #turn = 0;

  constructor(form: Form, connection: Connection, shelf: Shelf) {
    this.#form = form;
    this.#connection = connection;
    this.#shelf = shelf;
    this.#helper.onStep = (step) => {
      if (step.type === "progress")
        byId("outcome-text", HTMLElement).textContent = `The prover says: ${step.text}`;
      else this.#conversation.add(step);
    };
  }

  /** It only saves time, so its failure is of no interest. */
  warmUp(): Promise<void> {
    return this.#helper.call("warmUp").catch(() => undefined);
  }

  /** A verdict must never stand beside a problem that it is not about. */
  reset(): void {
    this.#stop();
    this.#conversation.clear();
    hideResult();
    hideCosts();
    showIdle();
  }

  cancel(): void {
    this.#stop();
    hideResult();
    showState("idle", "Cancelled", "The run was stopped. Your input is still here.");
    byId("run", HTMLElement).focus();
  }

  run(): Promise<void> {
    return this.#attend("Reading the problem and sending it to the prover.", async (isCurrent) => {
      const [draft] = await Promise.all([this.#form.read(), this.#connection.ready]);
      if (!isCurrent()) return;
      const { cheat, options } = this.#connection;
      if (cheat) await this.#runCheat(draft, cheat);
      else this.#show(await this.#ask(draft, options), draft);
    });
  }

  async #ask(draft: Draft, prover: Endpoint): Promise<Outcome> {
    const outcome = await this.#helper.call("run", Form.problem(draft), prover);
    if (outcome.report.round_trips > 0) this.#connection.show(true);
    return outcome;
  }

  async #runCheat(draft: Draft, cheat: Endpoint): Promise<void> {
    const lie = this.#form.isClaim ? undefined : await makeLie(draft, this.#helper, this.#connection);
    this.#conversation.clear();
    const defended = lie ? { ...draft, claim: lie.claim } : draft;
    const outcome = await this.#ask(defended, cheat);
    this.#show(outcome, defended);
    const account = describeCheat(outcome.report, lie, this.#conversation.failedCheck);
    byId("outcome-details", HTMLElement).prepend(account);
  }

  verify(file: File): Promise<void> {
    return this.#attend("Checking the certificate.", async (isCurrent) => {
      const outcome = await this.#helper.call("verify", file).catch((failure: unknown) => {
        // The last problem must not pass for this file's.
        if (isCurrent()) this.#clearForm();
        throw failure;
      });
      this.#form.write(outcome.problem ?? {});
      this.#shelf.putAside(`This is the problem in ${file.name}.`);
      this.#show(outcome, undefined);
    });
  }

  #clearForm(): void {
    this.#form.write({});
    this.#shelf.putAside();
  }

  #stop(): void {
    this.#turn++;
    this.#helper.cancel();
    byId("cancel", HTMLElement).hidden = true;
  }

  async #attend(activity: string, work: (isCurrent: () => boolean) => Promise<void>): Promise<void> {
    this.reset();
    const turn = this.#turn;
    const isCurrent = (): boolean => turn === this.#turn;
    byId("cancel", HTMLElement).hidden = false;
    showState("running", "Working", activity, element("progress", { "aria-label": "Progress" }));
    try {
      await work(isCurrent);
    } catch (failure) {
      if (isCurrent()) this.#showFailure(failure as Failure);
    }
    if (!isCurrent()) return;
    byId("cancel", HTMLElement).hidden = true;
    revealVerdict();
  }

  #show(outcome: Outcome, draft: Draft | undefined): void {
    const { verdict } = outcome.report;
    const actions = [
      outcome.isAlterable && button("Alter one coefficient and retry", () => this.#tamper()),
      draft && verdict !== "unproven" && button("Download a certificate", () => this.#certify(draft)),
    ];
    showReport(
      outcome.report,
      { isLive: draft !== undefined, hasClaim: this.#form.isClaim || draft?.claim !== undefined },
      ...actions.filter((action) => action instanceof HTMLElement),
    );
    showResult(outcome, this.#helper);
    showCosts(outcome.report, draft !== undefined);
  }

  async #tamper(): Promise<void> {
    const { claim, change } = await this.#helper.call("tamper");
    this.#form.setClaim(claim);
    this.#shelf.putAside(change);
    await this.run();
    byId("outcome", HTMLElement).focus();
  }

  async #certify(draft: Draft): Promise<void> {
    notify("The prover is proving it again, with challenges drawn from a hash.");
    download(
      `${draft.task ?? "proof"}.pcert`,
      await this.#helper.call("certify", Form.problem(draft), this.#connection.options),
    );
  }

  #showFailure({ name, message }: Failure): void {
    const sentence = `${message.charAt(0).toUpperCase()}${message.slice(1)}`;
    if (name === "ConnectionError") {
      const isLost = message.startsWith("lost");
      this.#connection.show(false);
      const advice = element(
        "p",
        {},
        "Your input is still here. Start a prover with this command, and try again:",
      );
      showState(
        "error",
        isLost ? "The prover went away" : "No prover answers",
        `${sentence}.`,
        advice,
        element("pre", {}, this.#connection.command),
      );
    } else if (message.startsWith("the certificate is damaged")) {
      showState(
        "error",
        "This certificate is damaged",
        `${sentence}. It proves nothing, so ask for the file again.`,
      );
    } else {
      const titles: Partial<Record<string, string>> = {
        BusyError: "The prover is busy",
        TimeoutError: "The prover is too slow",
      };
      showState("error", titles[name] ?? "This cannot be run", inControls(message));
    }
  }
}
