// Puts the page together.

import { Connection } from "./connection";
import { byId, copy, on } from "./dom";
import { Form } from "./form";
import { Helper } from "./helper";
import { toLink } from "./link";
import { Runner } from "./runner";
import { Shelf } from "./shelf";
import { showState } from "./verdict";

async function isCertificate(file: File): Promise<boolean> {
  return (await file.slice(1, 6).text()) === "PCERT";
}

async function start(): Promise<void> {
  if (location.protocol === "file:") return;
  byId("unserved", HTMLElement).remove();
  document.querySelector("main")?.removeAttribute("hidden");
  const [helper, connection] = [new Helper(), new Connection()];
  const intercept = async (file: File): Promise<boolean> =>
    (await isCertificate(file)) && runner.verify(file).then(() => true);
  const onEdit = (): void => {
    shelf.noteEdit();
    runner.reset();
  };
  const form = new Form(await helper.call("tasks"), await helper.call("dialects"), {
    helper,
    onEdit,
    intercept,
  });
  const shelf: Shelf = new Shelf(form, helper, () => {
    runner.reset();
  });
  const runner: Runner = new Runner(form, connection, shelf);
  shelf.start();

  const picker = byId("certificate-file", HTMLInputElement);
  on(byId("problem", HTMLElement), "submit", (event) => {
    event.preventDefault();
    return runner.run();
  });
  on(document.documentElement, "keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    byId("problem", HTMLFormElement).requestSubmit();
  });
  on(byId("cancel", HTMLElement), "click", runner.cancel.bind(runner));
  on(byId("share", HTMLElement), "click", async () => copy(toLink(await form.read()), "The link was"));
  on(byId("open-certificate", HTMLElement), "click", picker.click.bind(picker));
  on(
    picker,
    "change",
    () => picker.files?.[0] && runner.verify(picker.files[0]).finally(() => (picker.value = "")),
  );
  on(document.documentElement, "dragover", (event) => {
    event.preventDefault();
  });
  on(document.documentElement, "drop", async (event) => {
    const file = event.defaultPrevented ? undefined : event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    if (!(await intercept(file))) await form.first.open(file);
  });
  await runner.warmUp();
  document.body.dataset.ready = "";
}

start().catch((error: unknown) => {
  showState("error", "The page could not start", error instanceof Error ? error.message : String(error));
});
