import { z } from "zod";
import { ROLES } from "../../common/roles.js";

export const securitySchema = z.strictObject({
  anonymous: z
    .enum(["none", ...ROLES])
    .default("none")
    .describe("The role of a client that gives no account."),
  allowUnencrypted: z.boolean().default(false).describe("Offers an endpoint without encryption."),
});
export type SecuritySettings = z.output<typeof securitySchema>;
