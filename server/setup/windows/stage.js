// Makes the unpacked Windows program in the folder that is named. It is quick when repeated.
import path from "node:path";
import { setUp, SetupError } from "../tools.js";
import { copyFiles } from "./copy.js";
import { packageFiles } from "./files.js";

await setUp(async () => {
  const folder = process.argv[2];
  if (!folder) throw new SetupError("Usage: node server/setup/windows/stage.js FOLDER");
  copyFiles(await packageFiles(), path.resolve(folder));
});
