// One PC with a PCI-9111HR, taken from first boot to a running service on each back end.
import { beforeAll, describe, expect, jest, test } from "@jest/globals";
import { waitFor } from "../support/wait.js";
import { CARD_ADDRESS, Guest, PACKAGE, PATIENCE_MS } from "./guest.js";
import { describeCases, followAdvice, useGuest } from "./steps.js";

jest.setTimeout(PATIENCE_MS);
const guest = useGuest(() => new Guest("HR", 3));
const run = (script: string) => guest().run(script);
const asService = (command: string) => `su -s /bin/sh pci9111 -c '${command}'`;
const probe = () => run(asService("pci9111 probe"));
const ask = async (request: string) => JSON.parse(await run(`ask ${request}`));
const SETTINGS = "/etc/pci9111/pci9111.yaml";

describe("the kernel's own driver, on the simulator", () => {
  const check = async (words: string) =>
    (await run(`comedi-check ${words}`)).split("\n").map(Number);

  test("reads known voltages at each range, as offset binary", async () => {
    await guest().pins("hold 4 0.3125");
    await guest().pins("hold 5 -5");
    for (const range of [0, 1, 2, 3, 4]) {
      expect(await check(`read 4 ${range}`)).toEqual([0x8000 + (1024 << range)]);
    }
    expect(await check("read 5 0")).toEqual([0x4000]);
  });

  test("sets the D/A and DO, and reads DI", async () => {
    await run("comedi-check analog 3072");
    expect(await check(`digital ${0xbeef}`)).toEqual([0xbeef]);
    expect(await guest().pins()).toMatchObject({ analogVolts: 5, digital: 0xbeef });
  });

  test("scans the counter signal by interrupts, with nothing missing", async () => {
    const scans = 2000;
    const expected = Array.from({ length: scans }, (_, scan) => [0x8000 + scan, 0xc000, 0x8000]);
    expect(await check(`scan 3 500000 ${scans}`)).toEqual(expected.flat());
    const handled = await run("awk '/adl_pci9111/ { print $2 }' /proc/interrupts");
    expect(Number(handled)).toBeGreaterThanOrEqual(Math.floor((3 * scans) / 512));
  });
});

describeCases("comedi", guest);

describe("setting up", () => {
  test("probe names the missing permission, and its commands grant it", async () => {
    await run("useradd --system --user-group pci9111");
    const report = await probe();
    expect(report).toContain("may not read and write /dev/comedi0");
    await followAdvice(guest(), report, "comedi");
  });

  test("probe then tells the model, and moves no output", async () => {
    const { outputChanges } = await guest().pins();
    expect(await probe()).toMatch(/at 0000:00:03.0\n[^]*probably HR[^]*backend comedi: ready/);
    expect(await guest().pins()).toMatchObject({ outputChanges });
  });

  test("init writes settings for the card, and an account can be added", async () => {
    expect(await run(`pci9111 init --config ${SETTINGS} --data-dir /var/lib/pci9111`)).toContain(
      `PCI-9111HR at ${CARD_ADDRESS}, through backend comedi`,
    );
    await run(`
      sed -i 's/lastInput: 15/lastInput: 4/; s/scanRateHz: 100/scanRateHz: 125/' ${SETTINGS}
      cp ${PACKAGE}/config/pci9111.service /etc/systemd/system/
      install -d -o pci9111 -g pci9111 -m 750 /var/lib/pci9111
      echo a-long-password | ${asService(`pci9111 user add ada --role operator --config ${SETTINGS}`)}
    `);
  });
});

async function startService(): Promise<void> {
  await run(`
    systemctl daemon-reload
    systemctl start pci9111
    until netstat -ltn | grep -q :4840; do
      systemctl is-active --quiet pci9111 || { journalctl -u pci9111 --no-pager; exit 1; }
      sleep 2
    done
  `);
}

/** The tests of the real server under the shipped unit, after `prepare` has chosen the back end. */
function describeService(title: string, capabilities: number, prepare: () => Promise<unknown>) {
  describe(`the service on ${title}`, () => {
    const connect = () => ask("connect ada a-long-password");

    beforeAll(async () => {
      await prepare();
      await startService();
      if (title !== "comedi") return;
      expect(await connect()).not.toBe("connected");
      const certificate = await run("ls /run/client-pki/own/certs/*.pem");
      await run(`install -m 644 ${certificate} /tmp/client.pem`);
      await run(asService(`pci9111 cert trust /tmp/client.pem --config ${SETTINGS}`));
    });

    test("a client reads a known voltage and sets the outputs", async () => {
      expect(await connect()).toBe("connected");
      await guest().pins("hold 4 2.5");
      const reads = async () => (await ask("read Card0.AI.04.Value")) === 2.5;
      await waitFor("2.5 V on input 4", reads, PATIENCE_MS / 4);
      await guest().pins("hold 4 0");
      expect(await ask("write Card0.AO.Value -2.5")).toBe("Good");
      expect(await ask("write Card0.DO.Word 4660")).toBe("Good");
      expect(await guest().pins()).toMatchObject({ analogVolts: -2.5, digital: 4660 });
      expect(await ask("read Card0.EDI.Word")).toEqual(
        title === "comedi" ? "BadNotSupported" : expect.any(Number),
      );
    });

    test("it has real-time priority, locked memory and only the capabilities named", async () => {
      const process = `/proc/${await run("systemctl show --value -p MainPID pci9111")}`;
      const status = await run(`cat ${process}/status`);
      expect(parseInt(/CapEff:\s+(\w+)/.exec(status)![1], 16)).toBe(capabilities);
      expect(status).toMatch(/VmLck:\s+[1-9]/);
      expect(await run(`grep -h policy ${process}/task/*/sched`)).toMatch(/: +1$/m);
    });

    test("stopping it leaves the safe outputs", async () => {
      await run("systemctl stop pci9111");
      expect(await run("systemctl show --value -p Result pci9111")).toBe("success");
      expect(await guest().pins()).toMatchObject({ analogVolts: 0, digital: 0 });
    });
  });
}

describeService("comedi", 0, async () => undefined);

describe("changing to pci", () => {
  test("probe's commands take the card from the kernel's driver", async () => {
    await followAdvice(guest(), await probe(), "pci");
    expect(await probe()).toMatch(/probably HR[^]*Driver: +none[^]*backend pci: ready/);
  });
});

describeCases("pci ports", guest);
describeCases("pci sysfs", guest);

describeService("pci through sysfs", 0, () =>
  run(`sed -i 's/backend: comedi/backend: pci/' ${SETTINGS}`),
);

const CAP_SYS_RAWIO = 1 << 17;
describeService("pci through ports", CAP_SYS_RAWIO, () =>
  run(`
    sed -i 's/^    backend:/    access: ports\\n&/' ${SETTINGS}
    install -D -t /etc/systemd/system/pci9111.service.d ${PACKAGE}/config/pci9111-ports.conf
  `),
);

describe("a locked-down kernel", () => {
  test("shuts out pci, and probe's commands lead to comedi", async () => {
    await run("echo integrity >/sys/kernel/security/lockdown");
    const { status, output } = await guest().attempt(`pci9111 probe --config ${SETTINGS}`);
    expect(output).toMatch(/backend pci: not ready\n +The kernel is locked down \(integrity\)/);
    expect(status).toBe(1);
    await followAdvice(guest(), output, "comedi");
    expect(await probe()).toMatch(/probably HR[^]*backend comedi: ready/);
  });
});
