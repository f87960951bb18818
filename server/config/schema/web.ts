import { z } from "zod";
import { isLoopback } from "../../common/listening.js";
import { serverSchema } from "./server.js";
import { complain, filePath } from "./values.js";

export const webSchema = z
  .strictObject({
    host: serverSchema.shape.host.describe(
      "The address to listen on. Any address but loopback requires `certificate`, and every user must then log in.",
    ),
    port: z.int().min(0).max(65535).default(8111).describe("The HTTP port. 0 picks a free port."),
    certificate: z
      .strictObject({
        file: filePath.describe("The TLS certificate as PEM, followed by its issuers."),
        key: filePath.describe("The certificate's private key, as PEM without a passphrase."),
      })
      .optional()
      .describe("Serves the console over HTTPS."),
  })
  .superRefine(({ host, certificate }, context) => {
    if (certificate || isLoopback(host)) return;
    complain(
      context,
      ["host"],
      "expected a loopback address such as 127.0.0.1; any other needs web.certificate for TLS",
    );
  });
export type WebSettings = z.output<typeof webSchema>;
