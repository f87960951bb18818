// The frame around the views. It keeps a view until the card or the user changes, or the server
// restarts.
import type { CardInfo } from "../protocol.js";
import { logOut } from "./api.js";
import { lockBox } from "./controls.js";
import { button, el, keepingFocus, setText } from "./dom.js";
import { timeText } from "./format.js";
import { identity, navigation } from "./header.js";
import { heartbeats } from "./heartbeat.js";
import { Link, showsAllCards, type Live } from "./link.js";
import { Locks } from "./locks.js";
import { attempt, notice } from "./notice.js";
import { Page } from "./page.js";
import { parameter } from "./place.js";
import { OVERVIEW, VIEWS, type View } from "./views/index.js";
import { LoginForm } from "./views/login.js";
import { noSuchCardView } from "./views/no-such-card.js";

const header = el("header");
const banner = el("div", { className: "banner", role: "alert" });
const main = el("main");
const footer = el("footer");
document.body.append(header, main, footer, el("div", "dock", heartbeats.element, banner), notice);

const link = new Link(render);
const locks = new Locks(render);
let page: Page | undefined;
/** What the open view was built for. */
let openedFor: string | undefined;
let login: LoginForm | undefined;

addEventListener("hashchange", () => {
  const { live } = link;
  if (login && live && !link.loginEnd) closeLogin();
  if (live && isOfOtherCard(live)) {
    closePage();
    link.hurry();
  }
  render();
});

function render(): void {
  const { live, needsLogin, loginEnd } = link;
  if (needsLogin || loginEnd) openLogin();
  if (login) {
    login.draw(loginEnd, live?.description.who);
    return;
  }
  document.body.classList.toggle("stale", link.isStale || !live);
  setText(banner, bannerText(live));
  if (!live || isOfOtherCard(live)) return;
  setText(footer, `pci9111-opcua ${live.description.version} · ${live.description.opcUaUrl}`);
  const { runId, who, cards } = live.description;
  const wanted = JSON.stringify([
    runId,
    viewOf(live).title,
    cardWanted(live),
    cardsShown(live),
    cards,
    who,
  ]);
  if (wanted === openedFor) page?.update(live);
  else keepingFocus(() => openPage(live));
  openedFor = wanted;
  header.hidden = main.hidden = false;
}

function cardWanted({ description: { cards } }: Live): string | undefined {
  return parameter("card") ?? cards[0]?.name;
}

function cardsShown({ description, card }: Live): readonly CardInfo[] {
  return showsAllCards(description) ? description.cards : [card];
}

function isCardUnknown(live: Live): boolean {
  return !live.description.cards.some(({ name }) => name === cardWanted(live));
}

/** The answer was asked for before the address changed. */
function isOfOtherCard(live: Live): boolean {
  return cardWanted(live) !== live.card.name && !isCardUnknown(live);
}

function viewsOffered(live: Live): View[] {
  return VIEWS.filter(({ isOffered }) => isOffered?.(live) ?? true);
}

function viewOf(live: Live): View {
  const isWanted = ({ title }: View) => title.toLowerCase() === parameter("view");
  return viewsOffered(live).find(isWanted) ?? OVERVIEW;
}

function bannerText(live: Live | undefined): string {
  if (!live) return "Connecting to the server…";
  const { time, failures } = live.snapshot;
  if (link.isStale) return `No connection to the server. These values are from ${timeText(time)}.`;
  const failed = Object.entries(failures).map(([card, why]) => `${card} has failed: ${why}`);
  return failed.join(" ");
}

function closePage(): void {
  page?.close();
  page = openedFor = undefined;
  for (const part of [header, main]) part.replaceChildren();
}

function openPage(live: Live): void {
  closePage();
  const { description, card } = live;
  if (isCardUnknown(live)) {
    document.title = "No such card · PCI-9111";
    main.append(noSuchCardView(cardWanted(live) ?? "", description.cards));
    return;
  }
  const view = viewOf(live);
  page = new Page(link, live, locks, cardsShown(live));
  header.append(
    identity(page),
    navigation(page, viewsOffered(live), view),
    el("div", "account", lockBox(page), ...account(live)),
  );
  // A chart takes its size from the page, so that must be in sight.
  main.hidden = false;
  main.append(view.build(page));
  document.title = `${page.cards.length > 1 ? "All cards" : card.name} ${view.title} · PCI-9111`;
}

function account({ description: { who } }: Live): HTMLElement[] {
  async function leave(): Promise<void> {
    if (!(await heartbeats.releaseForLogout())) return;
    await attempt(logOut);
    locks.clear();
    closePage();
    link.reset();
  }
  return [
    el("span", "quiet", who.name === who.role ? who.name : `${who.name} (${who.role})`),
    who.isLoggedIn ? button("Log out", leave) : button("Log in", openLogin),
  ];
}

/** The view is only hidden, so the same user finds it as it was. */
function openLogin(): void {
  if (login) return;
  login = new LoginForm(() => {
    closeLogin();
    link.reset();
  });
  header.hidden = main.hidden = true;
  for (const part of [banner, footer]) part.replaceChildren();
  document.body.classList.remove("stale");
  main.after(login.element);
  login.draw(link.loginEnd, link.live?.description.who);
  login.element.querySelector("input")?.focus();
}

function closeLogin(): void {
  login?.element.remove();
  login = undefined;
  // Whoever comes next finds a real card's controls locked.
  locks.clear();
}
