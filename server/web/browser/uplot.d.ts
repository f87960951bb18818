// The server hands out the installed uPlot at this place, so the page needs no bundler.
export { default } from "uplot";
