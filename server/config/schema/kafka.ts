import { hostname } from "node:os";
import { z } from "zod";
import { complain, filePath } from "./values.js";

const plainName = z.string().regex(/^[\w.-]{1,100}$/, "expected letters, digits, _, . or -");

const tlsSchema = z
  .strictObject({
    ca: filePath
      .optional()
      .describe(
        "The brokers' certificate authority (CA) in PEM, if Node.js does not already trust it.",
      ),
    certificate: filePath.optional().describe("A client certificate in PEM."),
    key: filePath.optional().describe("The client certificate's private key in PEM."),
  })
  .superRefine(({ certificate, key }, context) => {
    if (!certificate !== !key)
      complain(context, [], "expected both certificate and key, or neither");
  });

const saslSchema = z
  .strictObject({
    mechanism: z
      .enum(["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"])
      .describe("The login mechanism that the brokers use."),
    username: z.string().min(1).describe("The account at the brokers."),
    passwordFile: filePath.optional().describe("A file whose first line is the password."),
    // Someone may write the password itself here.
    passwordVariable: z
      .string()
      .min(1)
      .optional()
      .describe(
        "The name of an environment variable that contains the password, instead of `passwordFile`.",
      )
      .meta({ isSecret: true }),
  })
  .superRefine(({ passwordFile, passwordVariable }, context) => {
    if (!passwordFile !== !passwordVariable) return;
    complain(context, [], "expected exactly one of passwordFile and passwordVariable");
  });

export const kafkaSchema = z
  .strictObject({
    brokers: z
      .array(z.string().regex(/^(\[[\da-fA-F:]+\]|[\w.-]+):\d{1,5}$/, "expected host:port"))
      .min(1)
      .describe("The bootstrap brokers, each as host:port."),
    site: plainName
      .optional()
      .describe("This PC's name in every record. By default the host name."),
    topicPrefix: plainName
      .default("pci9111")
      .describe("The start of the topic names, which end in .samples, .values and .events."),
    tls: tlsSchema
      .optional()
      .describe("Encrypts the connection. `tls: {}` trusts the usual public CAs."),
    sasl: saslSchema.optional().describe("Logs in to the brokers."),
    maxLagSeconds: z
      .number()
      .positive()
      .default(60)
      .describe("Raises an alarm when forwarding is further behind than this."),
  })
  .superRefine(({ sasl, tls }, context) => {
    if (sasl?.mechanism !== "PLAIN" || tls) return;
    const message = "PLAIN would send the password unencrypted; add tls, or use SCRAM";
    complain(context, ["sasl", "mechanism"], message);
  });
export type KafkaSettings = z.output<typeof kafkaSchema>;

export function siteOf(settings: KafkaSettings): string {
  return settings.site ?? hostname();
}
