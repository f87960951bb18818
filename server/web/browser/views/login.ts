import { logIn } from "../api.js";
import { button, el, panel } from "../dom.js";
import { attempt } from "../notice.js";

export function loginView(done: () => void, mayCancel: boolean): HTMLElement {
  const name = el("input", { required: true, autocomplete: "username", autocapitalize: "off" });
  const password = el("input", { required: true, type: "password" });
  password.autocomplete = "current-password";
  const form = el(
    "form",
    {},
    el("label", {}, "Name", name),
    el("label", {}, "Password", password),
    el("div", "toolbar", el("button", {}, "Log in"), mayCancel && button("Cancel", done)),
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (await attempt(() => logIn(name.value, password.value))) done();
    else password.select();
  };
  const hint = el("p", "quiet", "Accounts are made with ", el("code", {}, "pci9111 user add"), ".");
  return el("div", "login", panel("PCI-9111 console", form, hint));
}
