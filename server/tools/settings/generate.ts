import { readFileSync, writeFileSync } from "node:fs";
import { packageFile } from "../../common/package.js";
import { settingsJsonSchema } from "./json-schema.js";
import { settingsPage } from "./markdown.js";

const page = packageFile("docs/settings.md");
writeFileSync(page, settingsPage(readFileSync(page, "utf8")));
writeFileSync(packageFile("config/settings.schema.json"), settingsJsonSchema());
