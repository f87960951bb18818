package interop

import (
	"context"
	"crypto/rsa"
	"crypto/tls"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/gopcua/opcua"
	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"
)

// One code of the HR's converter at gain 1.
const step = 20.0 / 65536

var ctx = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func node(path string) *ua.NodeID { return ua.NewStringNodeID(2, "Card0."+path) }

func dial(t *testing.T, policy, password string) (*opcua.Client, error) {
	url, folder := os.Getenv("INTEROP_URL"), os.Getenv("INTEROP_FOLDER")
	endpoints := must(opcua.GetEndpoints(ctx, url))
	endpoint := must(opcua.SelectEndpoint(endpoints, policy, ua.MessageSecurityModeSignAndEncrypt))
	pair := must(tls.LoadX509KeyPair(filepath.Join(folder, "client.pem"), filepath.Join(folder, "client.key")))
	client := must(opcua.NewClient(url,
		opcua.Certificate(pair.Certificate[0]),
		opcua.PrivateKey(pair.PrivateKey.(*rsa.PrivateKey)),
		opcua.AuthUsername("interop", password),
		opcua.SecurityFromEndpoint(endpoint, ua.UserTokenTypeUserName),
		opcua.RequestTimeout(time.Minute),
	))
	t.Cleanup(func() { client.Close(ctx) })
	return client, client.Connect(ctx)
}

func connect(t *testing.T) *opcua.Client {
	return must(dial(t, ua.SecurityPolicyURIBasic256Sha256, os.Getenv("INTEROP_PASSWORD")))
}

func write(client *opcua.Client, path string, value any) ua.StatusCode {
	return must(client.Write(ctx, &ua.WriteRequest{NodesToWrite: []*ua.WriteValue{{
		NodeID:      node(path),
		AttributeID: ua.AttributeIDValue,
		Value:       &ua.DataValue{EncodingMask: ua.DataValueValue, Value: ua.MustVariant(value)},
	}}})).Results[0]
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// The counter signal rises by one code at each conversion, and input 0 is converted every 1 ms.
func expectRamp(t *testing.T, values []*ua.DataValue) {
	t.Helper()
	for at := 1; at < len(values); at++ {
		before, after := values[at-1], values[at]
		rise := int(math.Round((after.Value.Float() - before.Value.Float()) / step))
		expect(t, "the rise in codes", (rise+65536)%65536, 1)
		gap := after.SourceTimestamp.Sub(before.SourceTimestamp)
		expect(t, "the time between samples", gap.Round(10*time.Microsecond), time.Millisecond)
	}
}

func TestEachPolicyReads(t *testing.T) {
	for _, policy := range []string{
		ua.SecurityPolicyURIBasic256Sha256,
		ua.SecurityPolicyURIAes128Sha256RsaOaep,
		ua.SecurityPolicyURIAes256Sha256RsaPss,
	} {
		client := must(dial(t, policy, os.Getenv("INTEROP_PASSWORD")))
		expect(t, policy, must(client.Node(node("AI.Gain")).Value(ctx)).Int(), 1)
	}
}

func TestWrongPasswordIsRefused(t *testing.T) {
	_, err := dial(t, ua.SecurityPolicyURIBasic256Sha256, "not the password")
	expect(t, "refused", errors.Is(err, ua.StatusBadUserAccessDenied), true)
}

func TestBrowseFromObjects(t *testing.T) {
	at := connect(t).Node(ua.NewNumericNodeID(0, id.ObjectsFolder))
	for _, name := range []string{"DeviceSet", "Card0", "AI", "01", "Value"} {
		children := must(at.Children(ctx, id.HierarchicalReferences, ua.NodeClassAll))
		found := slices.IndexFunc(children, func(child *opcua.Node) bool {
			return must(child.BrowseName(ctx)).Name == name
		})
		expect(t, name+" is found", found >= 0, true)
		at = children[found]
	}
	expect(t, "the NodeId", at.ID.String(), "ns=2;s=Card0.AI.01.Value")
}

// As Telegraf's poller does it. Telegraf drops a value whose status is not exactly 0.
func TestRegisteredRead(t *testing.T) {
	client := connect(t)
	request := &ua.RegisterNodesRequest{NodesToRegister: []*ua.NodeID{node("AI.01.Value")}}
	alias := must(client.RegisterNodes(ctx, request)).RegisteredNodeIDs[0]
	result := must(client.Read(ctx, &ua.ReadRequest{
		MaxAge:             2000,
		TimestampsToReturn: ua.TimestampsToReturnBoth,
		NodesToRead:        []*ua.ReadValueID{{NodeID: alias}},
	})).Results[0]
	expect(t, "the status", result.Status, ua.StatusOK)
	expect(t, "the value", result.Value.Float(), 2.5)
}

func TestWriteWithinTheRole(t *testing.T) {
	client := connect(t)
	expect(t, "writing an output", write(client, "DO.Word", int32(0x1234)), ua.StatusOK)
	expect(t, "the output", must(client.Node(node("DO.Word")).Value(ctx)).Int(), 0x1234)
	expect(t, "writing the gain", write(client, "AI.Gain", int32(2)), ua.StatusBadUserAccessDenied)
}

func TestCall(t *testing.T) {
	result := must(connect(t).Call(ctx, &ua.CallMethodRequest{
		ObjectID:       node("AI"),
		MethodID:       node("AI.ReadInput"),
		InputArguments: []*ua.Variant{ua.MustVariant(int32(1))},
	}))
	expect(t, "the status", result.StatusCode, ua.StatusOK)
	expect(t, "the reading", result.OutputArguments[0].Float(), 2.5)
}

func TestEverySampleLiveAndInHistory(t *testing.T) {
	client := connect(t)
	notifications := make(chan *opcua.PublishNotificationData, 1000)
	parameters := &opcua.SubscriptionParameters{Interval: 100 * time.Millisecond}
	subscription := must(client.Subscribe(ctx, parameters, notifications))
	item := opcua.NewMonitoredItemCreateRequestWithDefaults(node("AI.00.Sample"), ua.AttributeIDValue, 1)
	item.RequestedParameters.QueueSize = 50_000
	created := must(subscription.Monitor(ctx, ua.TimestampsToReturnBoth, item))
	expect(t, "the item's status", created.Results[0].StatusCode, ua.StatusOK)

	var live []*ua.DataValue
	for len(live) <= 2000 {
		notification := <-notifications
		expect(t, "the error", notification.Error, nil)
		for _, change := range notification.Value.(*ua.DataChangeNotification).MonitoredItems {
			live = append(live, change.Value)
		}
	}
	expectRamp(t, live)

	var stored []*ua.DataValue
	details := &ua.ReadRawModifiedDetails{
		StartTime:        live[0].SourceTimestamp,
		EndTime:          live[2000].SourceTimestamp,
		NumValuesPerNode: 300,
	}
	target := &ua.HistoryReadValueID{NodeID: node("AI.00.Sample"), DataEncoding: &ua.QualifiedName{}}
	for more := true; more; more = len(target.ContinuationPoint) > 0 {
		page := must(client.HistoryReadRawModified(ctx, []*ua.HistoryReadValueID{target}, details)).Results[0]
		expect(t, "the page's status", page.StatusCode, ua.StatusOK)
		stored = append(stored, page.HistoryData.Value.(*ua.HistoryData).DataValues...)
		target.ContinuationPoint = page.ContinuationPoint
	}
	expect(t, "the count", len(stored), 2000)
	expect(t, "the first value", stored[0].Value.Float(), live[0].Value.Float())
	expectRamp(t, stored)
}
