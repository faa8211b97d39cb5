// Puts the page together.

import { Connection } from "./connection";
import { button, byId, copy, fill, on } from "./dom";
import { EXAMPLES, type Example } from "./examples";
import { Form } from "./form";
import { Helper } from "./helper";
import { fromLink, toLink } from "./link";
import { Runner } from "./runner";
import { showState } from "./verdict";

async function isCertificate(file: File): Promise<boolean> {
  return (await file.slice(1, 6).text()) === "PCERT";
}

function tell(story?: string, example?: Example): void {
  Object.assign(byId("story", HTMLElement), { textContent: story ?? "", hidden: story === undefined });
  for (const chip of byId("examples", HTMLElement).children)
    chip.ariaPressed = String(chip.textContent === example?.title);
}

async function start(): Promise<void> {
  const [helper, connection] = [new Helper(), new Connection()];
  const intercept = async (file: File): Promise<boolean> =>
    (await isCertificate(file)) && runner.verify(file).then(() => true);
  const onEdit = (): void => {
    tell();
    runner.reset();
  };
  const form = new Form(await helper.call("tasks"), await helper.call("dialects"), {
    helper,
    onEdit,
    intercept,
  });
  const runner: Runner = new Runner(form, connection, tell);

  const open = (example: Example): void => {
    runner.reset();
    form.write(example.draft);
    if (example.random) void form.first.expect(helper.call("random", form.reading, ...example.random, 1));
    tell(example.story, example);
  };
  const openLink = (): boolean => {
    const draft = fromLink();
    if (!draft) return false;
    onEdit();
    form.write(draft);
    return true;
  };
  const chip = (example: Example): HTMLElement =>
    button(example.title, () => {
      open(example);
    });
  fill(byId("examples", HTMLElement), ...EXAMPLES.map(chip));
  if (!openLink()) open(EXAMPLES[0]);
  addEventListener("hashchange", openLink);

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
