import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.Security;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.*;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.sdk.client.*;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.client.subscriptions.*;
import org.eclipse.milo.opcua.stack.core.*;
import org.eclipse.milo.opcua.stack.core.security.*;
import org.eclipse.milo.opcua.stack.core.types.builtin.*;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.*;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;

/** Milo with every check of its certificate validator on. See ../secure-server.sh. */
public class MiloInterop {
  static final String URL = System.getenv("INTEROP_URL");
  static final Path FOLDER = Path.of(System.getenv("INTEROP_FOLDER"));
  /** One code of the HR's converter at gain 1. */
  static final double STEP = 20.0 / 65536;

  static int passed = 0;
  static int failed = 0;

  interface Check {
    void run() throws Exception;
  }

  public static void main(String[] args) throws Exception {
    // Milo asks for RSA-PSS by a name that only this provider knows.
    Security.addProvider(new BouncyCastleProvider());
    for (var policy :
        List.of(SecurityPolicy.Aes128_Sha256_RsaOaep, SecurityPolicy.Aes256_Sha256_RsaPss)) {
      test(policy + " connects", () -> connect(policy, "server.der").disconnect());
    }
    test("the validator refuses a server that it does not trust", MiloInterop::refusesStranger);
    var client = connect(SecurityPolicy.Basic256Sha256, "server.der");
    test("browses from Objects", () -> browses(client));
    test("reads", () -> expect("the value", read(client, "AI.01.Value"), 2.5));
    test("writes within its role", () -> writes(client));
    test("calls", () -> calls(client));
    test("gets every sample, live and in history", () -> getsEverySample(client));
    client.disconnect();
    System.out.printf("milo: %d passed, %d failed%n", passed, failed);
    System.exit(failed == 0 ? 0 : 1);
  }

  static OpcUaClient connect(SecurityPolicy policy, String trustedFile) throws Exception {
    var trustList = new MemoryTrustListManager();
    trustList.addTrustedCertificate(certificate(trustedFile));
    var validator =
        new DefaultClientCertificateValidator(
            trustList, ValidationCheck.ALL_OPTIONAL_CHECKS, new MemoryCertificateQuarantine());
    var own = certificate("client.pem");
    var keyText = Files.readString(FOLDER.resolve("client.key")).replaceAll("-----.*-----", "");
    var keySpec = new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(keyText));
    var key = KeyFactory.getInstance("RSA").generatePrivate(keySpec);
    var endpoints = DiscoveryClient.getEndpoints(URL).get();
    var offered = endpoints.stream().filter(e -> policy.getUri().equals(e.getSecurityPolicyUri()));
    var config =
        OpcUaClientConfig.builder()
            .setEndpoint(offered.findFirst().orElseThrow())
            .setDiscoveryEndpoints(endpoints)
            .setSessionEndpointValidationEnabled(true)
            .setApplicationName(LocalizedText.english("Milo"))
            .setApplicationUri("urn:interop")
            .setKeyPair(new KeyPair(own.getPublicKey(), key))
            .setCertificate(own)
            .setCertificateChain(new X509Certificate[] {own})
            .setCertificateValidator(validator)
            .setIdentityProvider(
                new UsernameProvider("interop", System.getenv("INTEROP_PASSWORD"), validator))
            .build();
    var client = OpcUaClient.create(config);
    try {
      return client.connect();
    } catch (UaException refusal) {
      client.disconnect();
      throw refusal;
    }
  }

  static void refusesStranger() throws Exception {
    try {
      connect(SecurityPolicy.Basic256Sha256, "client.pem");
    } catch (UaException refusal) {
      expect("the status", refusal.getStatusCode().getValue(), StatusCodes.Bad_SecurityChecksFailed);
      return;
    }
    throw new AssertionError("It connected");
  }

  static void browses(OpcUaClient client) throws Exception {
    UaNode at = client.getAddressSpace().getNode(NodeIds.ObjectsFolder);
    for (var name : List.of("DeviceSet", "Card0", "AI", "01", "Value")) {
      var children = client.getAddressSpace().browseNodes(at).stream();
      at = children.filter(c -> name.equals(c.getBrowseName().getName())).findFirst().orElseThrow();
    }
    expect("the NodeId", at.getNodeId(), node("AI.01.Value"));
  }

  static void writes(OpcUaClient client) throws Exception {
    // Ignition sends its tag's type, here a Float for a Double, and Milo adds both timestamps.
    var results =
        client.writeValues(
            List.of(node("AO.Value"), node("AI.Gain")),
            List.of(new DataValue(new Variant(5.0f)), DataValue.valueOnly(new Variant(2))));
    expect("writing an output", results.get(0), StatusCode.GOOD);
    expect("the output", read(client, "AO.Value"), 5.0);
    expect("writing the gain", results.get(1).getValue(), StatusCodes.Bad_UserAccessDenied);
  }

  static void calls(OpcUaClient client) throws Exception {
    var arguments = new Variant[] {new Variant(1)};
    var request = new CallMethodRequest(node("AI"), node("AI.ReadInput"), arguments);
    var result = client.call(List.of(request)).getResults()[0];
    expect("the status", result.getStatusCode(), StatusCode.GOOD);
    expect("the reading", result.getOutputArguments()[0].getValue(), 2.5);
  }

  static void getsEverySample(OpcUaClient client) throws Exception {
    var arrivals = new LinkedBlockingQueue<DataValue>();
    var subscription = new OpcUaSubscription(client);
    subscription.setPublishingInterval(100.0);
    subscription.create();
    var item = OpcUaMonitoredItem.newDataItem(node("AI.00.Sample"));
    item.setSamplingInterval(0);
    item.setQueueSize(uint(50_000));
    item.setDataValueListener((_item, value) -> arrivals.add(value));
    subscription.addMonitoredItem(item);
    subscription.synchronizeMonitoredItems();
    var live = new ArrayList<DataValue>();
    while (live.size() <= 2000) live.add(Objects.requireNonNull(arrivals.poll(1, TimeUnit.MINUTES)));
    subscription.delete();
    expectRamp(live);

    var stored = history(client, live.get(0).getSourceTime(), live.get(2000).getSourceTime());
    expect("the count", stored.size(), 2000);
    expect("the first value", stored.get(0).getValue(), live.get(0).getValue());
    expectRamp(stored);
  }

  static List<DataValue> history(OpcUaClient client, DateTime from, DateTime to) throws Exception {
    var details = new ReadRawModifiedDetails(false, from, to, uint(300), false);
    var values = new ArrayList<DataValue>();
    var next = ByteString.NULL_VALUE;
    do {
      var target = new HistoryReadValueId(node("AI.00.Sample"), null, QualifiedName.NULL_VALUE, next);
      var response = client.historyRead(details, TimestampsToReturn.Source, false, List.of(target));
      var page = response.getResults()[0];
      expect("the page's status", page.getStatusCode(), StatusCode.GOOD);
      var data = (HistoryData) page.getHistoryData().decode(client.getStaticEncodingContext());
      values.addAll(List.of(data.getDataValues()));
      next = page.getContinuationPoint();
    } while (next.length() > 0);
    return values;
  }

  /** The counter signal rises by one code at each conversion, and input 0 is converted every 1 ms. */
  static void expectRamp(List<DataValue> values) {
    for (int at = 1; at < values.size(); at++) {
      DataValue before = values.get(at - 1), after = values.get(at);
      double rise = (Double) after.getValue().getValue() - (Double) before.getValue().getValue();
      expect("the rise in codes", Math.floorMod(Math.round(rise / STEP), 65536), 1);
      long ticks = after.getSourceTime().getUtcTime() - before.getSourceTime().getUtcTime();
      expect("the gap, in tens of microseconds", Math.round(ticks / 100.0), 100L);
    }
  }

  static NodeId node(String path) {
    return new NodeId(2, "Card0." + path);
  }

  static Object read(OpcUaClient client, String path) throws Exception {
    return client.readValue(0, TimestampsToReturn.Both, node(path)).getValue().getValue();
  }

  static X509Certificate certificate(String file) throws Exception {
    try (var stream = Files.newInputStream(FOLDER.resolve(file))) {
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(stream);
    }
  }

  static void expect(String what, Object got, Object want) {
    if (!want.equals(got)) throw new AssertionError(what + ": got " + got + ", want " + want);
  }

  static void test(String name, Check check) {
    try {
      check.run();
      passed++;
      System.out.println("ok      " + name);
    } catch (Exception | AssertionError failure) {
      failed++;
      System.out.println("FAILED  " + name);
      failure.printStackTrace();
    }
  }
}
