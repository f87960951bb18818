import type { Command } from "commander";
import { inDataFolder, withConfig, type ConfigOption } from "./options.js";

const actions = () => import("./cert-actions.js");

export function register(program: Command): void {
  const cert = program.command("cert").description("manage certificates");
  withConfig(cert.command("list"))
    .description("show the server's certificate, and those of clients that are trusted or refused")
    .action(async (options: ConfigOption) => {
      await inDataFolder(options, (await actions()).listCertificates);
    });
  withConfig(cert.command("trust <thumbprint-or-file>"))
    .description("trust a client or a certificate authority (CA), or add a revocation list (CRL)")
    .action(async (which: string, options: ConfigOption) => {
      const { trustCertificate } = await actions();
      await inDataFolder(options, (settings) => trustCertificate(settings, which));
    });
  withConfig(cert.command("reject <thumbprint-or-file>"))
    .description("block a client or a certificate authority (CA), and end its sessions")
    .action(async (which: string, options: ConfigOption) => {
      const { rejectCertificate } = await actions();
      await inDataFolder(options, (settings) => rejectCertificate(settings, which));
    });
  withConfig(cert.command("renew"))
    .description("make a new server certificate, for the server's current host names and addresses")
    .action(async (options: ConfigOption) => {
      await inDataFolder(options, (await actions()).renewCertificate);
    });
}
