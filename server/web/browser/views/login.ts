import type { Who } from "../../protocol.js";
import { logIn } from "../api.js";
import { button, el, panel, setText } from "../dom.js";
import { attempt } from "../notice.js";

export class LoginForm {
  readonly element: HTMLElement;
  private readonly reason = el("p", { className: "warn name", role: "alert" });
  private readonly cancel: HTMLElement;

  constructor(done: () => void) {
    const name = el("input", { required: true, autocomplete: "username", autocapitalize: "off" });
    const password = el("input", { required: true, type: "password" });
    password.autocomplete = "current-password";
    this.cancel = button("", done);
    const form = el(
      "form",
      {},
      el("label", {}, "Name", name),
      el("label", {}, "Password", password),
      el("div", "toolbar", el("button", {}, "Log in"), this.cancel),
    );
    form.onsubmit = async (event) => {
      event.preventDefault();
      if (await attempt(() => logIn(name.value, password.value))) done();
      else password.select();
    };
    const command = el("code", {}, "pci9111 user add");
    const hint = el("p", "quiet", "Accounts are made with ", command, ".");
    this.element = el("div", "login", panel("PCI-9111 console", this.reason, form, hint));
  }

  /** `reason` says why the last login ended. `anonymous` is given if the console needs no login. */
  draw(reason: string | undefined, anonymous: Who | undefined): void {
    setText(this.reason, reason ?? "");
    this.reason.hidden = reason === undefined;
    setText(this.cancel, reason === undefined ? "Cancel" : `Go on as ${anonymous?.name ?? ""}`);
    this.cancel.hidden = anonymous === undefined;
  }
}
