import { z } from "zod";
import { ROLES } from "../../common/roles.js";
import { filePath } from "./values.js";

export const securitySchema = z.strictObject({
  anonymous: z
    .enum(["none", ...ROLES])
    .default("none")
    .describe("The role of a client that does not log in. `none` refuses such clients."),
  allowUnencrypted: z
    .boolean()
    .default(false)
    .describe("Also offers the security modes None and Sign. Passwords stay encrypted."),
  allowOldPolicies: z
    .boolean()
    .default(false)
    .describe(
      "Also offers the weak security policies Basic256 and Basic128Rsa15, for old gateways.",
    ),
  certificate: z
    .strictObject({
      file: filePath.describe(
        "The certificate, PEM or DER, followed by its issuers if it has any.",
      ),
      key: filePath.describe("The certificate's RSA private key, as PEM without a passphrase."),
    })
    .optional()
    .describe("Your own server certificate. Without one, the server makes its own."),
});
export type SecuritySettings = z.output<typeof securitySchema>;
