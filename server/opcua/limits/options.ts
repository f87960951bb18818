import { adjustLimitsWithParameters, type OPCUAServerOptions } from "node-opcua";
import type { LimitsSettings } from "../../config/schema/limits.js";
import { LOCALE, PROFILES } from "../capabilities.js";

/** Connections beyond one per session: discovery, reconnects, and those to be told that we are full. */
const SPARE_CONNECTIONS = 50;
const HANDSHAKE_MS = 30_000;
const SMALLEST_CHUNK = 8192;
const LARGEST_CHUNK = 512 * 1024;
/** The longest string that node-opcua decodes. */
const LONGEST_TEXT = 16 * 1024 * 1024;

export function limitOptions(limits: LimitsSettings): OPCUAServerOptions {
  const { operationsPerCall, messageSize } = limits;
  const mostChunks = Math.ceil(messageSize / SMALLEST_CHUNK) + 1;
  const transport = {
    minBufferSize: SMALLEST_CHUNK,
    maxBufferSize: LARGEST_CHUNK,
    minMaxMessageSize: messageSize,
    defaultMaxMessageSize: messageSize,
    maxMaxMessageSize: messageSize,
    minMaxChunkCount: 1,
    defaultMaxChunkCount: mostChunks,
    maxMaxChunkCount: mostChunks,
  };
  return {
    timeout: HANDSHAKE_MS,
    maxConnectionsPerEndpoint: limits.sessions + SPARE_CONNECTIONS,
    transportSettings: {
      adjustTransportLimits: (hello) => adjustLimitsWithParameters(hello, transport),
    },
    serverCapabilities: {
      serverProfileArray: [...PROFILES],
      localeIdArray: [LOCALE],
      maxStringLength: Math.min(messageSize, LONGEST_TEXT),
      maxByteStringLength: Math.min(messageSize, LONGEST_TEXT),
      maxSessions: limits.sessions,
      maxSubscriptions: limits.sessions * limits.subscriptionsPerSession,
      maxSubscriptionsPerSession: limits.subscriptionsPerSession,
      maxMonitoredItems: limits.items,
      maxMonitoredItemsPerSubscription: limits.itemsPerSession,
      maxMonitoredItemsQueueSize: limits.queueValues,
      maxBrowseContinuationPoints: 100,
      maxHistoryContinuationPoints: limits.historyContinuationPoints,
      minSupportedSampleRate: 0,
      operationLimits: {
        maxNodesPerRead: operationsPerCall,
        maxNodesPerWrite: operationsPerCall,
        maxNodesPerBrowse: operationsPerCall,
        maxNodesPerMethodCall: operationsPerCall,
        maxNodesPerRegisterNodes: operationsPerCall,
        maxNodesPerTranslateBrowsePathsToNodeIds: operationsPerCall,
        maxMonitoredItemsPerCall: operationsPerCall,
        maxNodesPerHistoryReadData: limits.nodesPerHistoryRead,
        maxNodesPerHistoryReadEvents: limits.nodesPerHistoryRead,
      },
    },
  };
}
