import { readFileSync, writeFileSync } from "node:fs";
import { CHOICES_FILE, choicesModule } from "./choices.js";
import { readDesign } from "./design.js";
import { DESIGN_FOLDER, NODESET_FILE, REFERENCE_PAGE } from "../../opcua/names.js";
import { nodesetXml } from "./nodeset-xml.js";
import { addressSpacePage } from "./reference.js";

const design = readDesign(DESIGN_FOLDER);
writeFileSync(NODESET_FILE, nodesetXml(design));
writeFileSync(CHOICES_FILE, choicesModule(design));
writeFileSync(REFERENCE_PAGE, addressSpacePage(readFileSync(REFERENCE_PAGE, "utf8"), design));
