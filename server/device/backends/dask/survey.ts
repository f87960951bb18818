// Finding cards through the library, which can only be done by opening them.
import { codeOf, messageOf } from "../../../common/errors.js";
import { MAX_DASK_INDEX } from "../../../config/schema/card.js";
import { daskAddon, daskCard, type DaskSurvey } from "./native.js";

/** `found: "refused"` means that the card is in use, or failed once it was open. */
export type SurveyedIndex = { readonly index: number } & (
  DaskSurvey | { readonly found: "refused"; readonly isInUse: boolean; readonly why: string }
);

/** Opens each card in turn, which may move its outputs. Stops at the first index with no card. */
export function* surveyIndexes(library: string): Generator<SurveyedIndex> {
  for (let index = 0; index <= MAX_DASK_INDEX; index++) {
    const surveyed = surveyIndex(library, index);
    yield surveyed;
    if (surveyed.found === false) return;
  }
}

function surveyIndex(library: string, index: number): SurveyedIndex {
  const addon = daskAddon();
  try {
    const asHr = addon.surveyDaskCard(daskCard(library, "HR", index));
    // It is not known whether the library checks the model.
    return { index, ...(asHr.found ? asHr : addon.surveyDaskCard(daskCard(library, "DG", index))) };
  } catch (error) {
    const isInUse = codeOf(error) === "invalidState";
    return { index, found: "refused", isInUse, why: messageOf(error) };
  }
}
