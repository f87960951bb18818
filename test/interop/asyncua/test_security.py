"""asyncua against the default security, with certificates that OpenSSL made."""

import asyncio
import subprocess
from datetime import UTC, datetime, timedelta

import asyncua
import pytest
from asyncua import ua
from asyncua.crypto import security_policies as policies
from harness import ROOT, card, node

PASSWORD = "grüße aus der Warte"
SIGNALS = {0: {"kind": "counter"}, 1: {"kind": "dc", "volts": 2.5}}
DI_NODESET = ROOT / "node_modules/node-opcua-nodesets/nodesets/Opc.Ua.Di.NodeSet2.xml"
AUTHORITY = """
[ca]
default_ca = plant
[plant]
database = index.txt
default_md = sha256
default_crl_days = 30
"""


def openssl(server, command):
    subprocess.run(
        ["openssl", *command.split()], cwd=server.folder, check=True, capture_output=True
    )


def make_certificate(server, name, extra=""):
    files = f"-keyout {name}-key.pem -out {name}.pem"
    openssl(server, f"req -x509 -newkey rsa:2048 -nodes -subj /CN={name} {files} {extra}")
    return str(server.folder / f"{name}.pem")


def make_client_certificate(server, name, extra=""):
    return make_certificate(server, name, f"-addext subjectAltName=URI:urn:{name} {extra}")


async def client_for(
    server, name="scada", policy=policies.SecurityPolicyBasic256Sha256, user="hmi"
):
    client = asyncua.Client(server.url, timeout=60, watchdog_intervall=60)
    client.application_uri = f"urn:{name}"
    if user:
        client.set_user(user)
        client.set_password(PASSWORD)
    files = [str(server.folder / f"{name}{end}") for end in (".pem", "-key.pem")]
    await client.set_security(policy, *files)
    return client


def read_gain(server, *how):
    async def read():
        async with await client_for(server, *how) as client:
            return await node(client, "Card0.AI.Gain").read_value()

    return asyncio.run(read())


@pytest.fixture(scope="module")
def server(new_server):
    server = new_server(security={}, cards=[card(simulator={"signals": SIGNALS})]).start()
    server.run("user", "add", "hmi", "--role", "operator", stdin=PASSWORD)
    server.run("cert", "trust", make_client_certificate(server, "scada"))
    return server


@pytest.mark.parametrize(
    "policy",
    [
        policies.SecurityPolicyBasic256Sha256,
        policies.SecurityPolicyAes128Sha256RsaOaep,
        policies.SecurityPolicyAes256Sha256RsaPss,
    ],
)
def test_each_policy_connects(server, policy):
    assert read_gain(server, "scada", policy) == 1


def test_an_operator_browses_reads_writes_calls_subscribes_and_reads_history(server):
    class Collector(asyncio.Queue):
        def datachange_notification(self, _node, _value, data):
            self.put_nowait(data.monitored_item.Value)

    async def work():
        async with await client_for(server) as client:
            device_set = await client.nodes.objects.get_child("3:DeviceSet")
            assert node(client, "Card0") in await device_set.get_children()
            await node(client, "Card0.DO.03").write_value(True)
            assert await node(client, "Card0.DO.Word").read_value() == 8
            with pytest.raises(ua.uaerrors.BadUserAccessDenied):
                await node(client, "Card0.AI.Gain").write_value(2)
            method = node(client, "Card0.AI.ReadInput")
            one = ua.Variant(1, ua.VariantType.Int32)
            assert (await node(client, "Card0.AI").call_method(method, one))[0] == 2.5

            sample, arrivals = node(client, "Card0.AI.00.Sample"), Collector()
            subscription = await client.create_subscription(50, arrivals)
            await subscription.subscribe_data_change(sample, queuesize=50_000, sampling_interval=0)
            live = [await asyncio.wait_for(arrivals.get(), 60) for _ in range(500)]
            end = datetime.now(UTC) + timedelta(seconds=1)
            stored = await sample.read_raw_history(live[0].SourceTimestamp, end, 500, False)
            assert [each.Value.Value for each in stored] == [each.Value.Value for each in live]

    asyncio.run(work())


def test_a_user_certificate_logs_in(server):
    certificate = make_certificate(server, "alice")
    server.run("user", "add", "alice", "--role", "engineer", "--certificate", certificate)

    async def work():
        client = await client_for(server, user=None)
        await client.load_client_certificate(certificate)
        await client.load_private_key(server.folder / "alice-key.pem")
        async with client:
            access = await node(client, "Card0.AI.Gain").get_user_access_level()
            assert ua.AccessLevel.CurrentWrite in access

    asyncio.run(work())


def test_an_authority_admits_a_client_until_it_revokes_it(server):
    (server.folder / "ca.cnf").write_text(AUTHORITY)
    (server.folder / "index.txt").touch()
    authority = "ca -config ca.cnf -cert plant.pem -keyfile plant-key.pem"

    def publish_list():
        openssl(server, f"{authority} -gencrl -out plant.crl")
        server.run("cert", "trust", str(server.folder / "plant.crl"))

    added = server.run("cert", "trust", make_certificate(server, "plant"))
    assert "revocation list" in added.stdout
    make_client_certificate(server, "historian", "-CA plant.pem -CAkey plant-key.pem")
    with pytest.raises(ua.uaerrors.BadCertificateRevocationUnknown):
        read_gain(server, "historian")
    publish_list()
    assert read_gain(server, "historian") == 1
    openssl(server, f"{authority} -revoke historian.pem")
    publish_list()
    with pytest.raises(ua.uaerrors.BadSecurityChecksFailed):
        read_gain(server, "historian")


def test_asyncuas_server_imports_the_nodeset():
    async def work():
        other = asyncua.Server()
        await other.init()
        # DI has objects without a parent, which asyncua refuses. Ours is imported strictly.
        await other.import_xml(DI_NODESET, strict_mode=False)
        imported = await other.import_xml(ROOT / "nodesets/Pci9111.NodeSet2.xml")
        declared = (ROOT / "nodesets/Pci9111.NodeSet2.xml").read_text(encoding="utf-8")
        assert len(imported) == declared.count(" BrowseName=")
        di = await other.get_namespace_index("http://opcfoundation.org/UA/DI/")
        device_type = other.get_node(ua.NodeId(1002, di))
        subtypes = await device_type.get_children(ua.ObjectIds.HasSubtype)
        assert any(subtype.nodeid in imported for subtype in subtypes)

    asyncio.run(work())
